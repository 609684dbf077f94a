import { sumOf } from "../engine/collections.js";
import { suggest } from "../tables/nearest.js";
import { InputError } from "../tables/problems.js";
import type { JobResult } from "./job.js";

/** An indicator for one sex, in the calendar years `from` to `to`, both included. They are infinite if not given. */
export interface Term {
  readonly indicator: string;
  readonly sex: string;
  readonly from: number;
  readonly to: number;
}

/** One figure from a run: a term's mean over its years, or the ratio of two such means. */
export interface Measure {
  /** As it was typed. */
  readonly name: string;
  readonly top: Term;
  readonly bottom?: Term;
}

const TERM = /^([^:@/\s]+)(?::([^:@/\s]+))?(?:@(-?\d{1,15})(?:-(-?\d{1,15}))?)?$/;
const SEXES = ["female", "male", "all"];

function refusal(name: string, cause: string, fix: string): InputError {
  return new InputError([{ file: `--measure ${name}`, cause, fix }]);
}

/** Reads `INDICATOR[:SEX][@YEAR or @FROM-TO]`, or two of those as `A/B`. Years given on one side only hold for both. */
export function parseMeasure(text: string): Measure {
  const name = text.trim();
  const parts = name.split("/").map((part) => TERM.exec(part.trim()));
  const dated = parts.find((part) => part?.[3] !== undefined);
  const [top, bottom] = parts.map((part): Term => {
    if (part === null || parts.length > 2) {
      const fix = "Write it as in tfr, population@2050, deaths:female@2020-2029 or migrations/residents.";
      throw refusal(name, "this is not INDICATOR[:SEX][@YEAR or @FROM-TO], or a ratio of two", fix);
    }
    const [, indicator, sex = "all"] = part;
    if (!SEXES.includes(sex)) throw refusal(name, `"${sex}" is not a sex`, suggest(sex, SEXES));
    const years = part[3] === undefined ? dated : part;
    const [from, to] = years ? [Number(years[3]), Number(years[4] ?? years[3])] : [-Infinity, Infinity];
    if (from > to) throw refusal(name, `${from} is after ${to}`, "Give the earlier year first, and both in full.");
    return { indicator, sex, from, to };
  });
  return { name, top, bottom };
}

function valuesByYear({ indicator, sex, from, to }: Term, { indicators }: JobResult): Map<number, number> {
  const rows = indicators.filter(
    (row) => row.indicator === indicator && row.sex === sex && row.year >= from && row.year < to + 1,
  );
  return new Map(rows.map(({ year, value }) => [year, value]));
}

function mean(values: ReadonlyMap<number, number>, within = values): number {
  const kept = [...values].filter(([year]) => within.has(year));
  return sumOf(kept, ([, value]) => value) / kept.length;
}

/** The measure over those of its years that have a value. Undefined if none has, or if a ratio's divisor is zero. */
export function measureOrNone({ top, bottom }: Measure, result: JobResult): number | undefined {
  const above = valuesByYear(top, result);
  let value = mean(above);
  if (bottom) {
    const below = valuesByYear(bottom, result);
    // A stock has one more year than a flow, which must not enter their ratio.
    const isSameYears = top.from === bottom.from && top.to === bottom.to;
    value = isSameYears ? mean(above, below) / mean(below, above) : value / mean(below);
  }
  return Number.isFinite(value) ? value : undefined;
}

/** Throws an InputError that lists the choices, if the run lacks the measure's indicator, sex or years. */
export function checkMeasure({ name, top, bottom }: Measure, result: JobResult): void {
  const calendar = [...new Set(result.indicators.map(({ year }) => Math.floor(year)))];
  const span = (years: readonly number[]): string => `${Math.min(...years)} to ${Math.max(...years)}`;
  for (const term of bottom ? [top, bottom] : [top]) {
    const { indicator, sex, from, to } = term;
    const rows = result.indicators.filter((row) => row.indicator === indicator);
    if (rows.length === 0) {
      const names = [...new Set(result.indicators.map((row) => row.indicator))];
      const hint = suggest(indicator, names);
      const fix = `${hint.endsWith("?") ? `${hint} ` : ""}The run has: ${names.join(", ")}.`;
      throw refusal(name, `the run has no indicator "${indicator}"`, fix);
    }
    const years = rows.filter((row) => row.sex === sex).map(({ year }) => Math.floor(year));
    if (years.length === 0) {
      const sexes = [...new Set(rows.map((row) => row.sex))];
      throw refusal(name, `${indicator} has no value for "${sex}"`, `Use one of: ${sexes.join(", ")}.`);
    }
    if (Number.isFinite(from) && (from < Math.min(...calendar) || to > Math.max(...calendar))) {
      throw refusal(name, `the run covers only ${span(calendar)}`, `${indicator} has values from ${span(years)}.`);
    }
    if (valuesByYear(term, result).size === 0) {
      const [before, after] = [years.filter((year) => year < from), years.filter((year) => year > to)];
      const fix =
        before.length > 0 && after.length > 0
          ? `The nearest years with a value are ${Math.max(...before)} and ${Math.min(...after)}.`
          : `It has values from ${span(years)}.`;
      throw refusal(name, `${indicator} has no value ${from === to ? `in ${from}` : `from ${from} to ${to}`}`, fix);
    }
  }
}

/** The measure, or an InputError that says why the run has none. */
export function readMeasure(measure: Measure, result: JobResult): number {
  checkMeasure(measure, result);
  const value = measureOrNone(measure, result);
  if (value !== undefined) return value;
  const cause = "the ratio has no value: its divisor is zero, or its two parts share no year";
  throw refusal(measure.name, cause, "Take more years, or a larger --size.");
}
