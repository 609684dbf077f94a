import { z } from "zod";
import type { Dimension } from "../engine/dimensions.js";
import type { Span } from "../engine/time.js";
import { BOUND_FORMS, parseBound, resolveBounds } from "../tables/bounds.js";
import { isMoment, parseTime } from "../tables/cells.js";
import { suggest } from "../tables/nearest.js";
import type { Problem } from "../tables/problems.js";
import type { InputReader } from "../tables/read-source.js";
import { SHAPES } from "../tables/shapes.js";
import { type KeyPath, scalars, texts } from "../tables/source-schema.js";
import { FROM_ZERO, reading, union } from "./bounds.js";
import { covariateNames, findDimension, parseLevels } from "./levels.js";
import type { Adjustment } from "./rate-table.js";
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
  multiply: z.union([z.number().min(0), z.string()]),
  where: z.record(z.string(), scalars).optional(),
  from: scalars.optional(),
  to: scalars.optional(),
  since: moment.optional(),
  until: moment.optional(),
  keepAverage: z.boolean().optional(),
});

/** One entry of `adjust`, as one adjustment for each separate span of age and duration that it names. */
export function readAdjustment(
  entry: z.infer<typeof adjustmentSettings>,
  path: KeyPath,
  rates: readonly string[],
  dimensions: readonly Dimension[],
  reader: Pick<InputReader, "findings" | "place">,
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
  const clockSpans = (clock: "age" | "duration", values: string[]): Span[] => {
    const key = ["where", clock];
    const bounds = values.flatMap(
      (text) =>
        parseBound(text, clock) ?? refuse(key, { cause: `cannot read ${clock} "${text}"`, fix: BOUND_FORMS[clock] }),
    );
    const { spans, unsettled } = resolveBounds(bounds.filter(({ form }) => form !== "plain"));
    for (const { text } of unsettled) {
      reader.findings.notes.push({
        ...reader.place([...path, ...key]),
        cause: reading(clock, text, spans.get(text) as Span),
      });
    }
    return union(bounds.map(({ text, low }) => spans.get(text) ?? { low, high: low + 1 }));
  };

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
    } else if (name === "age" || name === "duration") clocks[name] = clockSpans(name, texts(given));
    else if (names.includes(name)) when[name] = levels(key, name, texts(given));
    else {
      const fix =
        name === "year" ? "Use `since` and `until`, beside `where`." : suggest(name, [...names, "age", "duration"]);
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
  const to = states("to")?.flatMap(({ low, high }) => Array.from({ length: high - low }, (_, step) => low + step));

  const year = {
    low: entry.since === undefined ? -Infinity : timeOf(entry.since),
    high: entry.until === undefined ? Infinity : timeOf(entry.until),
  };
  if (year.high <= year.low) {
    const fix = "Make `until` later. It is the moment when the adjustment stops: 2030 is 1 January 2030.";
    refuse(["until"], { cause: `\`until\` (${entry.until}) is not after \`since\` (${entry.since})`, fix });
  }
  const text = typeof entry.multiply === "string" ? entry.multiply : undefined;
  const written = text === undefined ? undefined : readFormula?.(text, reader.place([...path, "multiply"]));
  const formula = written?.formula.op === "number" ? undefined : written;
  const multiply =
    written?.formula.op === "number" ? written.formula.value : text === undefined ? Number(entry.multiply) : 1;
  if (multiply < 0)
    refuse(["multiply"], {
      cause: `the formula \`${text}\` gives ${multiply}`,
      fix: "A multiplier must be 0 or more.",
    });
  if (text !== undefined && !readFormula)
    refuse(["multiply"], { cause: "`multiply` is not a number", fix: "Only a scenario's can be a formula." });
  const shared = ["sex", "age", rate];
  if (
    entry.keepAverage &&
    (text === undefined || (written && !formula)) &&
    Object.keys(entry.where ?? {}).every((name) => shared.includes(name))
  ) {
    refuse(["keepAverage"], {
      cause: "the entry treats everyone at risk of one sex and age alike, so keeping their average would undo it",
      fix: "Name a group under `where`, such as a state of another dimension, or remove `keepAverage`.",
    });
  }
  const kept = entry.keepAverage ? { keepAverage: true as const } : {};
  return clocks.age.flatMap((age) =>
    clocks.duration.map((duration) => ({
      rate,
      when,
      ...(to && { to }),
      age,
      year,
      duration,
      multiply,
      ...(formula && { formula }),
      ...kept,
    })),
  );
}
