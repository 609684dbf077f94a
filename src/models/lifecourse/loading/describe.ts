import { COUNTRY, FEMALE, HOME, MALE, SEX } from "../../../engine/dimensions.js";
import { totalCount } from "../../../population/entrants.js";
import { allCauses, lifelong } from "../../../rates/deaths/sum-cells.js";
import { hasFormulas } from "../../../rates/formula-cells.js";
import { combinations } from "../../../rates/levels.js";
import { cumulativeRate, lifeExpectancy, type RateStep } from "../../../rates/life-table.js";
import type { RateCell, RateTable } from "../../../rates/rate-table.js";
import { brief, headcount } from "../../../tables/cells.js";
import { COUNTERS } from "../../../tables/counters.js";
import type { Inputs } from "../inputs.js";
import { blocks } from "./schema.js";

/** The rates of one moment by age, with zeros where the cells leave a gap. */
function schedule(cells: readonly RateCell[], time: number): RateStep[] {
  const current = cells
    .filter(({ year }) => year.low <= time && time < year.high)
    .sort((a, b) => a.age.low - b.age.low);
  const steps = current.flatMap(({ age, rate }) => [
    { age: age.low, rate },
    { age: age.high, rate: 0 },
  ]);
  return [{ age: 0, rate: 0 }, ...steps].filter(({ age }, at, all) => age < (all[at + 1]?.age ?? Infinity));
}

/** The cells of each case that someone of this sex can be in. A case that the table lacks has none. */
function casesOf({ covariates, cases }: RateTable, sex: number, inputs: Inputs): (readonly RateCell[])[] {
  const listed = new Map(cases.map(({ levels, cells }) => [String(levels), cells]));
  const spans = covariates.map(({ name, levels }) => {
    const only = name === SEX.name ? sex : name === COUNTRY.name && !inputs.migration ? HOME : undefined;
    return only === undefined ? { low: 0, high: levels } : { low: only, high: only + 1 };
  });
  return [...new Set(combinations(spans).map((levels) => listed.get(String(levels)) ?? []))];
}

function dependsOn({ covariates, cases }: RateTable, inputs: Inputs): string[] {
  const names = covariates.map(({ name }) => name);
  const timed = cases.some(({ cells }) => cells.some(({ duration }) => duration.low > 0 || duration.high < Infinity));
  const states = names.filter((name) => name !== SEX.name && (name !== COUNTRY.name || inputs.migration));
  return timed ? [...states, "duration"] : states;
}

/** One line of a measure at the start, the middle and the end of the run, or once if it does not change. */
function overTheRun(
  title: string,
  cases: readonly (readonly RateCell[])[],
  measure: (steps: RateStep[]) => number,
  digits: number,
  { start, end }: Inputs,
): string {
  const years = [
    ...new Set([start, Math.floor((start + end) / 2), Math.ceil(end) - 1].filter((year) => year >= start)),
  ];
  const figures = years.map((year) => {
    const values = cases.map((cells) => measure(schedule(cells, year))).sort((a, b) => (a === b ? 0 : a - b));
    const ends = [values[0], values[values.length - 1]].map((value) =>
      value < Infinity ? value.toFixed(digits) : "unbounded",
    );
    return [...new Set(ends)].join(" to ");
  });
  const constant = cases.every((cells) => cells.every(({ year }) => year.low <= start && year.high >= end));
  return `${title}: ${constant ? figures[0] : figures.map((figure, at) => `${figure} in ${brief(years[at])}`).join(", ")}`;
}

function caveats(name: string, states: readonly string[], inputs: Inputs): string[] {
  const lines: string[] = [];
  if (states.length > 0) {
    lines.push(`  The ${name} rates depend on ${states.join(" and ")}: a range spans lives spent wholly in one state.`);
  }
  if (hasFormulas(inputs.rates[name])) {
    lines.push(
      `  The ${name} rates have formulas, so this is rough: it is for mean attributes, and no known relatives.`,
    );
  }
  if (inputs.adjustments.some(({ rate, formula }) => rate === name && !formula)) {
    lines.push(`  This leaves out \`adjust\`, which changes the ${name} rates in a run.`);
  }
  return lines;
}

function describeDeaths(inputs: Inputs): string[] {
  const { death } = inputs.rates;
  if (death === undefined) return ["Nobody dies: there are no death rates."];
  const lifeTable = lifelong(allCauses(death));
  const lines = [FEMALE, MALE].flatMap((sex) => {
    const cases = casesOf(lifeTable, sex, inputs);
    if (cases.some((cells) => cells.length === 0)) return [];
    return overTheRun(`Life expectancy at birth, ${SEX.values[sex]}`, cases, lifeExpectancy, 2, inputs);
  });
  const causes = death.causes
    ? [`Causes of death: ${death.causes.map((cause) => cause || "(unnamed)").join("; ")}`]
    : [];
  return [...causes, ...lines, ...caveats("death", dependsOn(death, inputs), inputs)];
}

function describeBirths(inputs: Inputs): string[] {
  const { birth } = inputs.rates;
  if (birth === undefined) return ["Nobody gives birth: there are no birth rates."];
  const states = dependsOn(birth, inputs);
  if (states.some((name) => [...COUNTERS, "duration"].includes(name))) {
    return [`TFR: the birth rates depend on ${states.join(" and ")}, so only a run can give it.`];
  }
  return [
    overTheRun("TFR", casesOf(birth, FEMALE, inputs), cumulativeRate, 3, inputs),
    ...caveats("birth", states, inputs),
  ];
}

function describeAttributes({ attributes = [], founders, immigrants }: Inputs): string[] {
  return attributes.map(({ name, start, atBirth, on }, position) => {
    const given = [...founders, ...immigrants]
      .map((group) => group.attributes?.[position] ?? Number.NaN)
      .filter(Number.isFinite);
    const isGiven = given.length > 0;
    const [low, high] = [Math.min, Math.max].map((pick) => given.reduce((a, b) => pick(a, b), given[0]));
    const parts = [
      ...(isGiven ? [`given with the people, from ${low} to ${high}`] : []),
      ...(start ? [`${isGiven ? "otherwise " : ""}starts as ${start.text}`] : []),
      ...(atBirth ? [`at birth ${atBirth.text}`] : []),
      ...on.map(({ events, value }) => `on ${events.name} ${value.text}`),
    ];
    return `Attribute ${name}: ${parts.join("; ")}`;
  });
}

/** What a scenario's tables imply, as lines for `check`. */
export function describeInputs(inputs: Inputs): string[] {
  const { start, end, maxAge, founders, size, immigrants, dimensions, rates, communities } = inputs;
  const total = totalCount(founders);
  const women = totalCount(founders.filter(({ sex }) => sex === FEMALE));
  const weight = total / size;
  const arrivals = totalCount(immigrants);
  const departures = totalCount(inputs.netMigration?.departures ?? []);
  const simulated = (count: number): string =>
    `${headcount(count)}, about ${headcount(Math.round(count / weight))} simulated`;
  const on = Object.keys(blocks).filter((block) => inputs[block as keyof Inputs] !== undefined);
  return [
    `Years: ${brief(start)} to ${brief(end)}${maxAge < Infinity ? `, up to age ${brief(maxAge)}` : ""}`,
    `People at the start: ${headcount(total)}, ${((100 * women) / total).toFixed(1)}% female`,
    `Simulated at the start: ${headcount(size)}, each with a weight of ${Number(weight.toPrecision(6))}`,
    ...(communities
      ? [
          `Communities: ${headcount(communities)}, each a separate sample of about ${headcount(Math.round(size / communities))} of them`,
        ]
      : []),
    ...dimensions.map(
      ({ name, values }) => `States of ${name}: ${values.join(", ")}${name in rates ? "" : " (no rates)"}`,
    ),
    ...(inputs.parameters ?? []).map(({ name, value }) => `Parameter ${name}: ${value}`),
    ...describeAttributes(inputs),
    ...describeDeaths(inputs),
    ...describeBirths(inputs),
    ...(arrivals > 0 ? [`Immigrants over the run: ${simulated(arrivals)}`] : []),
    ...(departures > 0 ? [`Departures over the run, from net migration: ${simulated(departures)}`] : []),
    ...("emigration" in rates ? ["Emigration rates take people out of the population."] : []),
    ...("return" in rates ? ["Return rates bring people abroad back home."] : []),
    `Blocks that are on: ${on.length > 0 ? on.join(", ") : "none"}`,
  ];
}
