import { COUNTRY, SEX } from "../../engine/dimensions.js";
import { totalCount } from "../../population/entrants.js";
import { weightOf } from "../../processes/world.js";
import { tabulate } from "../../rates/rate-grid.js";
import { highestRate, runawayCycle } from "../../rates/runaway.js";
import { headcount } from "../../tables/cells.js";
import { InputError, type Problem } from "../../tables/problems.js";
import type { Inputs } from "./inputs.js";

/** People are numbered with 32-bit integers. */
export const MAX_NUMBERED = 2_000_000_000;
/** Communities take people's numbers in turn, so this many leaves 20,000 numbers to each. */
export const MAX_COMMUNITIES = 100_000;
/** Hazards are summed over age, and after a higher rate than this the sum would round ordinary ones away. */
const HIGHEST_RATE = 1e9;
/** Assumed: far beyond any real population's growth, and reached in seconds by one that explodes. */
const USUAL_LIMIT = { anEntrant: 100, growth: 0.04, least: 2_000_000, most: 20_000_000 };

type Entrants = Pick<Inputs, "founders" | "immigrants" | "size" | "communities">;

export function simulatedImmigrants(inputs: Entrants): number {
  return totalCount(inputs.immigrants) / weightOf(inputs);
}

/** The founders and immigrants of one community, whom linked lives hold from the start. */
export function entrantsHeld(inputs: Entrants): number {
  return (inputs.size + simulatedImmigrants(inputs)) / (inputs.communities ?? 1);
}

/** The most simulated people that a table may add to the whole run. Each community is held to `maxPeople` by itself. */
function mostAdded({ maxPeople, communities = 1, size }: Inputs): number {
  return Math.max(maxPeople * communities, size);
}

export function usualMaxPeople(inputs: Entrants, years: number): number {
  const { anEntrant, growth, least, most } = USUAL_LIMIT;
  // Over centuries, even modest growth passes any fixed multiple.
  const multiple = Math.max(anEntrant, Math.round(Math.exp(growth * years)));
  return Math.min(most, Math.max(least, multiple * Math.round(entrantsHeld(inputs))));
}

/** `advice` is a further sentence for the fix. */
export function tooManyPeople(limit: number, year?: number, advice = ""): InputError {
  const when = year === undefined ? "" : ` by ${Math.floor(year)}`;
  return new InputError([
    {
      cause: `The run would hold more than ${limit.toLocaleString("en")} people in memory${when}.`,
      fix: `Check that the birth rates are per person-year, use a smaller --size or an earlier end, or raise maxPeople. ${advice}`.trim(),
    },
  ]);
}

export function tooManyToNumber(): InputError {
  const cause = `The run would simulate more than ${MAX_NUMBERED.toLocaleString("en")} people, the most that it can number.`;
  return new InputError([{ cause, fix: "Use a smaller --size, with --replicates for precision." }]);
}

export function immigrationProblem(inputs: Inputs): Problem | undefined {
  if (simulatedImmigrants(inputs) <= mostAdded(inputs)) return undefined;
  return {
    cause: `the immigrants would be more than maxPeople (${headcount(inputs.maxPeople)}) simulated people`,
    fix: "Check that their counts are people a year, on the scale of the population. Otherwise use a smaller --size, or raise maxPeople.",
  };
}

export function alignmentProblem(inputs: Inputs): Problem | undefined {
  const most = mostAdded(inputs) * weightOf(inputs);
  const flood = inputs.alignments?.find(({ totals }) => Object.values(totals).some((count) => count > most));
  if (!flood) return undefined;
  return {
    cause: `a year's total for ${flood.name} would be more than maxPeople (${headcount(inputs.maxPeople)}) simulated events`,
    fix: "Check that the totals are real people a year, on the scale of the population.",
  };
}

/** Why a rate is too high to simulate, if it is. This is worked out ahead, so that the event loop need not count. */
export function rateProblem(
  name: string,
  {
    dimensions,
    rates,
    adjustments,
    marriageMarket,
  }: Pick<Inputs, "dimensions" | "rates" | "adjustments" | "marriageMarket">,
  maxRate: number,
): Problem | undefined {
  const given = rates[name].cases.reduce(
    (most, { cells }) => cells.reduce((a, { rate }) => Math.max(a, rate), most),
    0,
  );
  const raised = adjustments.reduce(
    (rate, one) => (one.rate === name ? rate * Math.max(1, one.multiply) : rate),
    given,
  );
  // A rate that could not be read is NaN, and has been reported.
  if (!(raised > maxRate)) return undefined;

  const grid = tabulate(name, rates[name], adjustments, [SEX, COUNTRY, ...dimensions]);
  const withAdjust = raised > given ? ", with `adjust`," : "";
  if (!(highestRate(grid) <= HIGHEST_RATE)) {
    return {
      cause: `a ${name} rate${withAdjust} is above ${HIGHEST_RATE.toLocaleString("en")} a person-year, which is too high to compute with`,
      fix: "For an event that comes at once, 1e6 is enough: the wait is half a minute. See also `maxAge` and `atAge`.",
    };
  }
  const states = dimensions.find((dimension) => dimension.name === name)?.values;
  if (!states && name !== "birth") return undefined;
  // In a market, a married man's weddings end at `maxWives`.
  const cycle = runawayCycle(name, grid, maxRate, !(name === "marital" && marriageMarket));
  if (!cycle) return undefined;
  const what = states ? `the ${name} rates round ${cycle.map((state) => states[state]).join(" → ")}` : "birth rates";
  return {
    cause: `${what}${withAdjust} are above ${maxRate} a person-year, so one life could have a flood of events`,
    fix: "Check that the rates are per person-year (see `per`), or raise maxRate.",
  };
}
