import { z } from "zod";
import type { Dimension } from "../engine/dimensions.js";
import type { Series } from "../engine/series.js";
import type { Span } from "../engine/time.js";
import type { WrittenFormula } from "../formulas/scope.js";
import { BOUND_FORMS, parseBound, resolveBounds } from "../tables/bounds.js";
import { isMoment, parseTime } from "../tables/cells.js";
import { suggest } from "../tables/nearest.js";
import type { Findings, Place, Problem } from "../tables/problems.js";
import type { InputReader } from "../tables/read-source.js";
import { series } from "../tables/series-schema.js";
import { SHAPES } from "../tables/shapes.js";
import { type KeyPath, scalars, texts } from "../tables/source-schema.js";
import { FROM_ZERO, reading, union } from "./bounds.js";
import { findCause } from "./deaths/causes.js";
import { covariateNames, findDimension, parseLevels } from "./levels.js";
import { MAX_SERIES_YEARS, stretchesOf, yearsSpanned } from "./multipliers-by-year.js";
import type { Adjustment, RateTable } from "./rate-table.js";
import { hasDuration, insteadOfDuration, type ReadFormula } from "./read-rate-rows.js";

/** A decimal year or an ISO date. */
export const moment = z
  .custom<number | string>(
    isMoment,
    "write a year below 10000, such as 2000 or 2000.5, or a real date, such as 2000-07-01",
  )
  .register(SHAPES, { shape: () => z.union([z.number(), z.string()]) });

export function timeOf(value: number | string): number {
  return parseTime(String(value)) as number;
}

export const adjustmentSettings = z.strictObject({
  rate: z.string(),
  multiply: z.union([series(z.number().min(0)), z.string()]),
  where: z.record(z.string(), scalars).optional(),
  from: scalars.optional(),
  to: scalars.optional(),
  cause: scalars.optional(),
  since: moment.optional(),
  until: moment.optional(),
  keepAverage: z.boolean().optional(),
});

const BESIDE_WHERE = new Map([
  ["year", "Use `since` and `until`, beside `where`."],
  ["cause", "Put `cause` beside `where`."],
]);

/** The ages or durations that a `where` names. A plain number is that one year. */
export function namedSpans(clock: "age" | "duration", values: string[], place: Place, findings: Findings): Span[] {
  const bounds = values.flatMap((text) => {
    const bound = parseBound(text, clock);
    if (!bound) findings.errors.push({ ...place, cause: `cannot read ${clock} "${text}"`, fix: BOUND_FORMS[clock] });
    return bound ?? [];
  });
  const { spans, unsettled } = resolveBounds(bounds.filter(({ form }) => form !== "plain"));
  for (const { text } of unsettled)
    findings.notes.push({ ...place, cause: reading(clock, text, spans.get(text) as Span) });
  return union(bounds.map(({ text, low }) => spans.get(text) ?? { low, high: low + 1 }));
}

/** A formula that is just a number becomes one. `isAlikeForAll` is false for any other, and for one that is at fault. */
function readMultiplier(
  given: Series | string,
  place: Place,
  findings: Findings,
  readFormula?: ReadFormula,
): { multiply: Series; formula?: WrittenFormula; isAlikeForAll: boolean } {
  if (typeof given !== "string") return { multiply: given, isAlikeForAll: true };
  const refuse = (cause: string, fix: string): unknown => findings.errors.push({ ...place, cause, fix });
  if (!readFormula) refuse("`multiply` is not a number", "Only a scenario's can be a formula.");
  const written = readFormula?.(given, place);
  if (written?.formula.op !== "number") return { multiply: 1, formula: written, isAlikeForAll: false };
  const { value } = written.formula;
  if (value < 0) refuse(`the formula \`${given}\` gives ${value}`, "A multiplier must be 0 or more.");
  return { multiply: value, isAlikeForAll: true };
}

/** One entry of `adjust`, as an adjustment for each separate span of age and duration, and each value of a series. */
export function readAdjustment(
  entry: z.infer<typeof adjustmentSettings>,
  path: KeyPath,
  rates: readonly string[],
  dimensions: readonly Dimension[],
  reader: Pick<InputReader, "findings" | "place">,
  deaths?: RateTable,
  readFormula?: ReadFormula,
): Adjustment[] {
  const { rate } = entry;
  const refuse = (key: KeyPath, problem: Problem): [] => {
    reader.findings.errors.push({ ...reader.place([...path, ...key]), ...problem });
    return [];
  };
  const levels = (key: KeyPath, name: string, values: string[]): Span[] =>
    union(
      values.flatMap((text) => {
        const span = parseLevels(text, name, findDimension(name, dimensions));
        return "low" in span ? [span] : refuse(key, span);
      }),
    );

  const known = rates.includes(rate);
  if (!known) {
    const fix = `${rates.length > 0 ? suggest(rate, rates) : "Remove the entry."} Otherwise add it under \`rates\`.`;
    refuse(["rate"], { cause: `the scenario has no "${rate}" rates to adjust`, fix });
  }
  const when: Record<string, Span[]> = {};
  const clocks = { age: [FROM_ZERO], duration: [FROM_ZERO] };
  const names = covariateNames(dimensions);
  for (const [name, given] of Object.entries(entry.where ?? {})) {
    const key = ["where", name];
    if (name === "duration" && !hasDuration(rate)) {
      refuse(key, {
        cause: `${rate} rates have no duration`,
        fix: insteadOfDuration(rate),
      });
    } else if (name === "age" || name === "duration")
      clocks[name] = namedSpans(name, texts(given), reader.place([...path, ...key]), reader.findings);
    else if (names.includes(name)) when[name] = levels(key, name, texts(given));
    else {
      const fix = BESIDE_WHERE.get(name) ?? suggest(name, [...names, "age", "duration"]);
      refuse(key, { cause: `a rate cannot be adjusted by "${name}"`, fix });
    }
  }
  if (rate !== "return" && when.yearsAbroad?.[0]?.low === 0 && !when.country) {
    reader.findings.warnings.push({
      ...reader.place([...path, "where", "yearsAbroad"]),
      cause: "`yearsAbroad` is 0 for everyone at home, so this applies to them too",
      fix: "Add `country: abroad`, or `country: [home, abroad]` if that is meant.",
    });
  }

  const states = (key: "from" | "to"): Span[] | undefined => {
    const given = entry[key];
    if (given === undefined || !known) return undefined;
    if (dimensions.some(({ name }) => name === rate)) return levels([key], rate, texts(given));
    return refuse([key], {
      cause: `${rate} rates have no \`${key}\``,
      fix: "Name a state under `where`, by its dimension.",
    });
  };
  const from = states("from");
  if (from && when[rate])
    refuse(["from"], { cause: `\`from\` and \`where.${rate}\` say the same thing`, fix: "Keep one." });
  if (from) when[rate] = from;
  // Death rates that could not be read have been reported, and their causes are not known.
  const hasCauses = entry.cause !== undefined && known && !(rate === "death" && deaths?.cases.length === 0);
  const causes = texts(hasCauses ? (entry.cause ?? []) : []).flatMap((text) => {
    const found = findCause(text, rate, deaths);
    return typeof found === "number" ? found : refuse(["cause"], found);
  });
  const entered = states("to")?.flatMap(({ low, high }) => Array.from({ length: high - low }, (_, step) => low + step));
  const to = hasCauses ? causes : entered;

  const year = {
    low: entry.since === undefined ? -Infinity : timeOf(entry.since),
    high: entry.until === undefined ? Infinity : timeOf(entry.until),
  };
  if (year.high <= year.low) {
    const fix = "Make `until` later. It is the moment when the adjustment stops: 2030 is 1 January 2030.";
    refuse(["until"], { cause: `\`until\` (${entry.until}) is not after \`since\` (${entry.since})`, fix });
  }
  const { multiply, formula, isAlikeForAll } = readMultiplier(
    entry.multiply,
    reader.place([...path, "multiply"]),
    reader.findings,
    readFormula,
  );
  if (yearsSpanned(multiply) > MAX_SERIES_YEARS) {
    const cause = `the series spans ${yearsSpanned(multiply)} years; the limit is ${MAX_SERIES_YEARS}`;
    return refuse(["multiply"], { cause, fix: "Check its years. Its first and last values hold beyond them." });
  }
  const shared = ["sex", "age", rate];
  if (entry.keepAverage && isAlikeForAll && Object.keys(entry.where ?? {}).every((name) => shared.includes(name))) {
    refuse(["keepAverage"], {
      cause: "the entry treats everyone at risk of one sex and age alike, so keeping their average would undo it",
      fix: "Name a group under `where`, such as a state of another dimension, or remove `keepAverage`.",
    });
  }
  const kept = entry.keepAverage ? { keepAverage: true as const } : {};
  return clocks.age.flatMap((age) =>
    clocks.duration.flatMap((duration) =>
      stretchesOf(multiply, year).map((stretch) => ({
        rate,
        when,
        ...(to && { to }),
        age,
        year: stretch.year,
        duration,
        multiply: stretch.multiply,
        ...(formula && { formula }),
        ...kept,
      })),
    ),
  );
}
