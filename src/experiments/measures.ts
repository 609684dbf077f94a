import { sumOf } from "../engine/collections.js";
import type { Scenario } from "../scenario/scenario.js";
import { suggest } from "../tables/nearest.js";
import { InputError } from "../tables/problems.js";
import { cellFault, readCell } from "./cell-measures.js";
import { type CellName, parseCell, splitRatio } from "./cell-names.js";
import type { JobResult } from "./job.js";
import type { TableValues } from "./table-values.js";

/** An indicator for one sex, in the calendar years `from` to `to`, both included. They are infinite if not given. */
export interface Term {
  readonly indicator: string;
  readonly sex: string;
  readonly from: number;
  readonly to: number;
  /** Set if the name has the form of a table's cell. Any sex and years are then among its labels too. */
  readonly cell?: CellName;
}

/** One figure from a run: a term's mean over its years, or the ratio of two such means. */
export interface Measure {
  /** As it was typed. */
  readonly name: string;
  readonly top: Term;
  readonly bottom?: Term;
}

const TERM = /^([^:@/\s]+?(?:\s*\[.*\])?)(?::([^:@/\s\]]+))?(?:@(-?\d{1,15})(?:-(-?\d{1,15}))?)?$/s;
const SEXES = ["female", "male", "all"];
const NO_CELL = [
  "this is not TABLE.MEASURE[COLUMN=LABEL,…], or a ratio of two",
  "Write it as in health.incidence[sex=female,age=65], in quotes for the shell.",
] as const;

function refusal(name: string, cause: string, fix: string): InputError {
  return new InputError([{ file: `--measure ${name}`, cause, fix }]);
}

/**
 * Reads `INDICATOR[:SEX][@YEAR or @FROM-TO]`, or two of those as `A/B`. Years given on one side only hold for both.
 * A table's cell can stand for an indicator.
 */
export function parseMeasure(text: string): Measure {
  const name = text.trim();
  const parts = splitRatio(name).map((part) => TERM.exec(part.trim()));
  const dated = parts.find((part) => part?.[3] !== undefined);
  const [top, bottom] = parts.map((part): Term => {
    if (part === null || parts.length > 2) {
      const fix = "Write it as in tfr, population@2050, deaths:female@2020-2029 or migrations/residents.";
      if (name.includes("[")) throw refusal(name, ...NO_CELL);
      throw refusal(name, "this is not INDICATOR[:SEX][@YEAR or @FROM-TO], or a ratio of two", fix);
    }
    const [, indicator, sex = "all"] = part;
    if (!SEXES.includes(sex)) throw refusal(name, `"${sex}" is not a sex`, suggest(sex, SEXES));
    const years = part[3] === undefined ? dated : part;
    const [from, to] = years ? [Number(years[3]), Number(years[4] ?? years[3])] : [-Infinity, Infinity];
    if (from > to) throw refusal(name, `${from} is after ${to}`, "Give the earlier year first, and both in full.");
    const cell = parseCell(indicator);
    if (!cell && /\..*\[|\[.*=/s.test(indicator)) throw refusal(name, ...NO_CELL);
    if (!cell) return { indicator, sex, from, to };
    const labels = [...cell.labels];
    if (sex !== "all") labels.push(["sex", sex]);
    if (years) labels.push(["year", from === to ? String(from) : `${from}-${to}`]);
    return { indicator, sex, from, to, cell: { ...cell, labels } };
  });
  return { name, top, bottom };
}

export const termsOf = ({ top, bottom }: Measure): Term[] => (bottom ? [top, bottom] : [top]);

/** The run's table that the term is a cell of, if any. The indicator of a user's process may have a dot in its name. */
export function tableOf({ cell }: Term, { tables }: JobResult): TableValues | undefined {
  return cell && tables?.find(({ name }) => name === cell.table);
}

/** Those of a measure's terms that are cells of the run's tables. */
export function cellsOf(measure: Measure, result: JobResult): { cell: CellName; table: TableValues }[] {
  return termsOf(measure).flatMap((term) => {
    const table = tableOf(term, result);
    return table && term.cell ? { cell: term.cell, table } : [];
  });
}

/** Throws an InputError, with the nearest name, if the scenario does not declare a cell that the measure names. */
export function checkCells(measure: Measure, { inputs, processes = [] }: Pick<Scenario, "inputs" | "processes">): void {
  for (const { indicator, cell } of termsOf(measure)) {
    const isDeclared = inputs.tables?.some(({ name }) => name === cell?.table);
    const mayBeIndicator = processes.length > 0 && !isDeclared && !indicator.includes("[");
    const fault = cell && !mayBeIndicator && cellFault(cell, inputs.tables);
    if (fault) throw refusal(measure.name, fault.cause, fault.fix);
  }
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

function termValue(term: Term, result: JobResult): number {
  const table = tableOf(term, result);
  return table && term.cell ? (readCell(term.cell, table).value ?? Number.NaN) : mean(valuesByYear(term, result));
}

/** The measure over those of its years that have a value. Undefined if none has, or if a ratio's divisor is zero. */
export function measureOrNone({ top, bottom }: Measure, result: JobResult): number | undefined {
  let value = termValue(top, result);
  if (bottom) {
    const [above, below] = [valuesByYear(top, result), valuesByYear(bottom, result)];
    // A stock has one more year than a flow, which must not enter their ratio.
    const isSameYears = top.from === bottom.from && top.to === bottom.to;
    const hasCell = tableOf(top, result) || tableOf(bottom, result);
    value = isSameYears && !hasCell ? mean(above, below) / mean(below, above) : value / termValue(bottom, result);
  }
  return Number.isFinite(value) ? value : undefined;
}

/** Throws an InputError that lists the choices, if the run lacks the measure's indicator, sex or years. */
export function checkMeasure(measure: Measure, result: JobResult): void {
  const { name } = measure;
  const calendar = [...new Set(result.indicators.map(({ year }) => Math.floor(year)))];
  const span = (years: readonly number[]): string => `${Math.min(...years)} to ${Math.max(...years)}`;
  for (const term of termsOf(measure).filter((one) => !tableOf(one, result))) {
    const { indicator, sex, from, to } = term;
    const rows = result.indicators.filter((row) => row.indicator === indicator);
    if (rows.length === 0) {
      const declared = (result.tables ?? []).flatMap((table) =>
        table.measures.map((one) => `${table.name}.${one.name}`),
      );
      const names = [...new Set(result.indicators.map((row) => row.indicator)), ...declared];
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
  if (cellsOf(measure, result).length > 0) {
    const cause = "the cell has no value in a run: nobody is in it, or its divisor is zero";
    throw refusal(measure.name, cause, "Take a wider cell, or a larger --size.");
  }
  const cause = "the ratio has no value: its divisor is zero, or its two parts share no year";
  throw refusal(measure.name, cause, "Take more years, or a larger --size.");
}
