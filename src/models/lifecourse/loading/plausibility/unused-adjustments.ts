import { COUNTRY, MALE, SEX } from "../../../../engine/dimensions.js";
import type { Span } from "../../../../engine/time.js";
import { findDimension } from "../../../../rates/levels.js";
import type { Adjustment, RateCase } from "../../../../rates/rate-table.js";
import { bySex, levelIn } from "../../../../rates/table-parts.js";
import { brief } from "../../../../tables/cells.js";
import { isMap } from "../../../../tables/source-schema.js";
import type { Inputs } from "../../inputs.js";
import type { Doubt, Loaded } from "./doubt.js";
import { entrantsOf, type IsPossible, possibleLevels, youngestAge } from "./possible-levels.js";

const NEED_MIGRATION = [COUNTRY.name, "apart", "yearsAbroad"];

const overlap = (...spans: Span[]): boolean =>
  Math.max(...spans.map(({ low }) => low)) < Math.min(...spans.map(({ high }) => high));

/** The ages and years in which a rate acts on anyone. */
function reachOf(rate: string, inputs: Inputs): { age: Span; year: Span } {
  const { start, end, maxAge } = inputs;
  const entrants = entrantsOf(inputs);
  const oldest = entrants.reduce((high, { age, time }) => Math.max(high, age.high + end - time.low), 0);
  // A dimension's rates also shape the implied past of those who enter without a state in it.
  const own = inputs.dimensions.findIndex(({ name }) => name === rate);
  const implied = own < 0 ? [] : entrants.filter(({ states }) => states[own] < 0);
  const earliest = implied.reduce((low, { age, time }) => Math.min(low, time.low - age.high), start);
  return {
    age: { low: implied.length > 0 ? 0 : youngestAge(inputs), high: Math.min(maxAge, oldest) },
    year: { low: earliest, high: end },
  };
}

/** The first covariate of which the entry names only levels that nobody can have. */
function emptyCovariate({ when }: Adjustment, inputs: Inputs, isPossible: IsPossible): string | undefined {
  const hasAnyone = (name: string, { low, high }: Span): boolean => {
    const length = findDimension(name, inputs.dimensions) ? high - low : 1;
    return Array.from({ length }, (_, step) => low + step).some((level) => isPossible(name, level));
  };
  return Object.keys(when).find((name) => !when[name].some((span) => hasAnyone(name, span)));
}

/** The cases of the table that the entry names, and that a run uses. */
function casesNamed({ rate, when, to }: Adjustment, inputs: Inputs, isPossible: IsPossible): RateCase[] {
  const table = bySex(inputs.rates[rate]);
  const marital = rate === "marital" && inputs.marriageMarket ? findDimension(rate, inputs.dimensions) : undefined;
  // In a market, only a death makes a widow, and only the wife's clock ends a marriage.
  const isLeftToSpouse = (one: RateCase): boolean => {
    const [left, entered] = [levelIn(table, one, rate) ?? 0, one.to].map((state) => marital?.values[state]);
    return entered === "W" || (left === "M" && entered !== "M" && levelIn(table, one, SEX.name) === MALE);
  };
  return table.cases.filter(
    (one) =>
      (to?.includes(one.to) ?? true) &&
      !isLeftToSpouse(one) &&
      table.covariates.every(({ name, levels }, at) => {
        const level = one.levels[at];
        // A counter's last level stands for all the counts above it too.
        const isOpen = level === levels - 1 && !findDimension(name, inputs.dimensions);
        const counts = { low: level, high: isOpen ? Infinity : level + 1 };
        return isPossible(name, level) && (when[name]?.some((span) => overlap(span, counts)) ?? true);
      }),
  );
}

/** Why an entry, which is one adjustment for each of its spans of age, duration and years, can change nothing. */
function reasonUnused(spans: readonly Adjustment[], inputs: Inputs, isPossible: IsPossible): string | undefined {
  const [entry] = spans;
  const { rate, when } = entry;
  const year = { low: entry.year.low, high: spans[spans.length - 1].year.high };
  if (!(rate in inputs.rates)) return `the ${rate} rates are unused`;
  if (rate === "birth" && when.sex?.every(({ low }) => low === MALE)) return "birth rates apply only to women";
  const empty = emptyCovariate(entry, inputs, isPossible);
  if (empty) return `nobody in the run can have the ${empty} that it names`;
  const reach = reachOf(rate, inputs);
  if (!overlap(year, reach.year))
    return `its years lie outside the run, ${brief(inputs.start)} to ${brief(inputs.end)}`;
  if (!spans.some(({ age }) => overlap(age, reach.age))) return "nobody in the run is of its ages";
  const cells = [...new Set(casesNamed(entry, inputs, isPossible).map((one) => one.cells))].flat();
  const positive = cells.filter((cell) => cell.rate > 0);
  if (positive.length === 0) return `no ${rate} rate is in use for the people or the move that it names`;
  const isCovered = positive.some(
    (cell) =>
      overlap(cell.year, year, reach.year) &&
      spans.some(({ age, duration }) => overlap(cell.age, age, reach.age) && overlap(cell.duration, duration)),
  );
  return isCovered ? undefined : `the ${rate} rates are 0 at the ages, years and durations that it names`;
}

/** Entries of `adjust` that can change nothing, whatever they multiply by. */
export function unusedAdjustmentDoubts({ inputs, adjustEntries, given, place }: Loaded): Doubt[] {
  if (adjustEntries.length === 0) return [];
  const isPossible = possibleLevels(inputs);
  // Return rates show that the scenario was written for `migration`, and that someone has switched it off.
  const isSwitchedOff = !inputs.migration && isMap(given.rates) && "return" in given.rates;
  return adjustEntries.flatMap(({ path, adjustments }): Doubt[] => {
    const reason = reasonUnused(adjustments, inputs, isPossible);
    if (reason === undefined) return [];
    const problem = { ...place(path), cause: `${path.join(".")} changes nothing: ${reason}` };
    const [{ rate, when }] = adjustments;
    if (isSwitchedOff && (rate === "return" || NEED_MIGRATION.some((name) => name in when))) return [problem];
    return [{ name: "unused-adjustment", ...problem, fix: "Correct what it names, or remove it." }];
  });
}
