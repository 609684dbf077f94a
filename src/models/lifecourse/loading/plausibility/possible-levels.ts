import { groupBy } from "../../../../engine/collections.js";
import { COUNTRY, type Dimension, FEMALE, SEX } from "../../../../engine/dimensions.js";
import { levelIn } from "../../../../rates/table-parts.js";
import type { Inputs } from "../../inputs.js";

/** Whether anyone in the run can have this level of sex, country, a dimension or a counter. */
export type IsPossible = (covariate: string, level: number) => boolean;

export function entrantsOf({ founders, immigrants }: Inputs): Inputs["founders"] {
  return [...founders, ...immigrants].filter(({ count }) => count > 0);
}

/** The lowest age at which anyone is observed. */
export function youngestAge(inputs: Inputs): number {
  return "birth" in inputs.rates ? 0 : entrantsOf(inputs).reduce((low, { age }) => Math.min(low, age.low), Infinity);
}

/** The pairs of states between which a rate, a delay or an entry of `atAge` moves people before the age `until`. */
export function movesOf({ name, values }: Dimension, inputs: Inputs, until = Infinity): [from: number, to: number][] {
  const table = inputs.rates[name];
  const atRates = (table?.cases ?? [])
    .filter(({ cells }) => cells.some(({ age, rate }) => rate > 0 && age.low < until))
    .map((one): [number, number] => [levelIn(table, one, name) ?? 0, one.to]);
  const atAges = (inputs.atAge ?? [])
    .filter(({ dimension, age }) => dimension === name && age < until)
    .flatMap(({ when, to }) => when.self[name].map((from): [number, number] => [values.indexOf(from), to]));
  const delayed = (inputs.delays ?? [])
    .filter(
      ({ dimension, after: { formula } }) => dimension === name && (formula.op !== "number" || formula.value < until),
    )
    .map(({ from, to }): [number, number] => [from, to]);
  // A death or a divorce ends the spouse's marriage, and retiring or migrating ends a job.
  const ends = (from: string, ...to: string[]): [number, number][] =>
    to.map((state) => [values.indexOf(from), values.indexOf(state)]);
  const linked = [
    ...(name === "marital" && inputs.marriageMarket ? ends("M", "D", "W") : []),
    ...(name === "employment" && (inputs.retirement || inputs.migration) ? ends("E", values[0]) : []),
  ];
  return [...atRates, ...atAges, ...delayed, ...linked];
}

function possibleStates(own: number, inputs: Inputs, until: number): Set<number> {
  const dimension = inputs.dimensions[own];
  const states = new Set<number>();
  for (const group of entrantsOf(inputs)) if (group.age.low < until) states.add(group.states[own]);
  const someAreImplied = states.delete(-1);
  if (someAreImplied || "birth" in inputs.rates) {
    const { cases = [], inherit = [] } = inputs.atBirth?.find((rule) => rule.dimension === dimension.name) ?? {};
    if (cases.length === 0) states.add(0);
    for (const { shares } of cases) for (const [state, share] of shares.entries()) if (share !== 0) states.add(state);
    const inherited = inherit.length > 0 && until < Infinity ? possibleStates(own, inputs, Infinity) : [];
    for (const state of inherited) states.add(state);
  }
  if (dimension.values.every((_, state) => states.has(state))) return states;
  const moves = groupBy(movesOf(dimension, inputs, until), ([from]) => from);
  // A set's iterator also reaches what is added on the way.
  for (const state of states) for (const [, to] of moves.get(state) ?? []) states.add(to);
  return states;
}

/** What people can be. Given `childAge`, it is what children below that age can be. Each covariate is judged alone. */
export function possibleLevels(inputs: Inputs, childAge = Infinity): IsPossible {
  const entrants = entrantsOf(inputs);
  const hasBirths = "birth" in inputs.rates;
  const ratios = typeof inputs.sexRatio === "number" ? [inputs.sexRatio] : Object.values(inputs.sexRatio);
  const sexes = new Set(entrants.map(({ sex }) => sex));
  const hasSons = hasBirths && sexes.has(FEMALE) && ratios.some((boys) => boys > 0);
  const positions = new Map(inputs.dimensions.map(({ name }, own) => [name, own]));
  // Most rates name few of the dimensions, so each is looked into only when it is asked about.
  const states: Set<number>[] = [];
  const hasFamilies = Boolean(inputs.households || inputs.marriageMarket);
  const hasParity = hasBirths || hasFamilies || entrants.some(({ parity }) => parity);
  return (covariate, level) => {
    if (covariate === SEX.name) return sexes.has(level) || (level !== FEMALE && hasSons);
    const own = positions.get(covariate);
    if (own !== undefined) {
      states[own] ??= possibleStates(own, inputs, childAge);
      return states[own].has(level);
    }
    if (level === 0) return true;
    if (covariate === COUNTRY.name || covariate === "yearsAbroad") return inputs.migration !== undefined;
    if (childAge < Infinity) return false;
    if (covariate === "apart") return inputs.migration !== undefined;
    if (covariate === "wives") return level <= (inputs.marriageMarket?.maxWives ?? 0);
    return covariate === "children" || hasParity;
  };
}
