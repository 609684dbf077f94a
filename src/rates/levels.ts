import { COUNTRY, type Covariate, type Dimension, SEX } from "../engine/dimensions.js";
import type { Span } from "../engine/time.js";
import { COUNTERS } from "../tables/counters.js";
import { suggest } from "../tables/nearest.js";
import type { Problem } from "../tables/problems.js";

/** Each count up to the highest one named is a case of its own, so a slip such as 2000 must not get through. */
const HIGHEST_COUNT = 50;

/** Everything but the clocks that a rate can depend on, in the order of a table's covariates. */
export function covariateNames(dimensions: readonly Dimension[]): string[] {
  return [SEX.name, COUNTRY.name, ...dimensions.map(({ name }) => name), ...COUNTERS];
}

/** Sex, country or one of the user's dimensions. A counter is none of these. */
export function findDimension(name: string, dimensions: readonly Dimension[]): Dimension | undefined {
  return [SEX, COUNTRY, ...dimensions].find((dimension) => dimension.name === name);
}

export function unknownState(text: string, { name, values }: Dimension): Problem {
  const fixed = name === SEX.name || name === COUNTRY.name;
  const other = fixed ? "" : ` Otherwise add it to \`states.${name}\`.`;
  return { cause: `unknown ${fixed ? name : `${name} state`} "${text}"`, fix: `${suggest(text, values)}${other}` };
}

function parseApart(text: string): Span | Problem {
  if (/^(0(\.0+)?|false|no)$/i.test(text)) return { low: 0, high: 1 };
  if (/^(1(\.0+)?|true|yes)$/i.test(text)) return { low: 1, high: Infinity };
  return { cause: `cannot read apart "${text}"`, fix: "Write 1 or 0, true or false, or yes or no." };
}

/** For each list of values, their positions. A search for each cell would make a matrix cost the cube of its states. */
const positions = new WeakMap<readonly string[], Map<string, number>>();

function positionIn({ values }: Dimension, text: string): number {
  if (!positions.has(values)) positions.set(values, new Map(values.map((value, at) => [value, at])));
  return positions.get(values)?.get(text) ?? -1;
}

/** The levels that a cell names: one state of a dimension, or counts such as `2`, `1-2` and `3+`. */
export function parseLevels(text: string, name: string, dimension: Dimension | undefined): Span | Problem {
  if (dimension) {
    const level = positionIn(dimension, text);
    return level < 0 ? unknownState(text, dimension) : { low: level, high: level + 1 };
  }
  if (name === "apart") return parseApart(text);
  const match = /^(\d+)(?:\.0+)?\s*(?:(\+)|[-–—]\s*(\d+))?$/.exec(text);
  const low = Number(match?.[1]);
  const last = Number(match?.[3] ?? low);
  if (low <= last && last <= HIGHEST_COUNT) return { low, high: match?.[2] ? Infinity : last + 1 };
  return { cause: `cannot read ${name} "${text}"`, fix: `Write a count up to ${HIGHEST_COUNT}, as in 2, 1-2 or 3+.` };
}

/** Every way to take one level from each span. */
export function combinations(spans: readonly Span[]): number[][] {
  if (spans.every(({ low, high }) => high === low + 1)) return [spans.map(({ low }) => low)];
  let found: number[][] = [[]];
  for (const { low, high } of spans) {
    found = found.flatMap((levels) => Array.from({ length: high - low }, (_, step) => [...levels, low + step]));
  }
  return found;
}

/** A case in words, as in `sex female, parity 3+`. */
export function describeCase(
  covariates: readonly Covariate[],
  levels: readonly number[],
  dimensions: readonly Dimension[],
): string {
  const words = covariates.map(({ name, levels: count }, index) => {
    const level = levels[index];
    return `${name} ${findDimension(name, dimensions)?.values[level] ?? `${level}${level === count - 1 && name !== "apart" ? "+" : ""}`}`;
  });
  return words.join(", ");
}

/** What a table's rows depend on. `always` is among them even if no row names it. */
export function covariatesNamed(
  rows: readonly { readonly when: Readonly<Partial<Record<string, Span>>> }[],
  dimensions: readonly Dimension[],
  always?: string,
): Covariate[] {
  // A counter's last level is the first count that no row tells from those above it.
  const top = (span?: Span): number => (span === undefined ? 0 : span.high === Infinity ? span.low : span.high);
  return covariateNames(dimensions)
    .filter((name) => name === always || rows.some(({ when }) => when[name]))
    .map((name) => {
      const dimension = findDimension(name, dimensions);
      if (dimension) return { name, levels: dimension.values.length };
      return { name, levels: rows.reduce((most, { when }) => Math.max(most, top(when[name])), 0) + 1 };
    });
}
