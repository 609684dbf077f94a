// A cell of a declared table, as a part of a measure.
import type { TableOutline } from "../models/user-tables.js";
import { suggest } from "../tables/nearest.js";
import { bracketed, type CellName } from "./cell-names.js";
import { ALL } from "./cell-order.js";
import { type Label, rowCount, type TableValues } from "./table-values.js";

export interface Fault {
  readonly cause: string;
  readonly fix: string;
}

type Column = TableOutline["by"][number];

const MAX_LISTED = 20;

/** A file gives 15 digits, so what is copied from one must match the bound that it was written from. */
const isNear = (one: number, other: number): boolean =>
  Number.isFinite(one) && Math.abs(one - other) <= 1e-13 * Math.abs(one);

/** The test of a column's labels against one that was typed. */
function matcher(typed: string): (label: Label) => boolean {
  const number = typed === "" ? Number.NaN : Number(typed);
  return (label) => (typeof label === "number" ? label === number || isNear(label, number) : (label ?? "") === typed);
}

/** A column that is left out means its total. */
const typedFor = ({ labels }: CellName, column: string): string => labels.find(([name]) => name === column)?.[1] ?? ALL;

function offer(typed: string, labels: readonly Label[]): string {
  const texts = [...new Set(labels.map((label) => String(label ?? "")))];
  const numbers = [...new Set(labels.filter(Number.isFinite).map(Number))].sort((a, b) => a - b);
  if (numbers.length === 0) return suggest(typed, texts, MAX_LISTED);
  const listed = numbers.length > MAX_LISTED ? `${numbers[0]} to ${numbers.at(-1)}` : numbers.join(", ");
  return `A group is named by its lower bound: ${listed}.`;
}

function labelFault(table: TableOutline, { name, isNumber, labels, width }: Column, typed: string): Fault | undefined {
  const cause = `the table ${table.name} has no ${name} "${typed}"`;
  if (typed === ALL && table.totals) return undefined;
  if (typed === ALL && !labels?.includes(ALL)) return { cause, fix: "Give the table `totals: true`." };
  if (labels) return labels.some(matcher(typed)) ? undefined : { cause, fix: offer(typed, labels) };
  if (!isNumber) return undefined;
  const number = typed === "" ? Number.NaN : Number(typed);
  if (!Number.isFinite(number)) return { cause, fix: "Give one number: the lower bound of a group." };
  if (width === undefined || isNear(number, Math.round(number / width) * width)) return undefined;
  const bound = Number((Math.floor(number / width) * width).toPrecision(15));
  return { cause, fix: `A group is named by its lower bound. Did you mean ${name}=${bound}?` };
}

/** What is wrong with a cell's name, as far as the scenario can tell before any run. */
export function cellFault(cell: CellName, tables: readonly TableOutline[] = []): Fault | undefined {
  const namesOf = (items: readonly { readonly name: string }[]): string[] => items.map(({ name }) => name);
  const table = tables.find(({ name }) => name === cell.table);
  if (!table) {
    const fix = tables.length > 0 ? suggest(cell.table, namesOf(tables)) : "Declare it under `tables`.";
    return { cause: `the scenario has no table "${cell.table}"`, fix };
  }
  const [measures, columns] = [namesOf(table.measures), namesOf(table.by)];
  if (!measures.includes(cell.measure)) {
    return { cause: `the table ${table.name} has no measure "${cell.measure}"`, fix: suggest(cell.measure, measures) };
  }
  const given = cell.labels.map(([column]) => column);
  for (const [at, column] of given.entries()) {
    if (given.indexOf(column) < at) return { cause: `${column} is given twice`, fix: "Keep one of them." };
    if (columns.includes(column)) continue;
    const fix = columns.length > 0 ? suggest(column, columns) : "Leave it out: the table has one row.";
    return { cause: `the table ${table.name} is not by "${column}"`, fix };
  }
  const lacking = table.totals ? [] : columns.filter((column) => !given.includes(column));
  if (lacking.length > 0) {
    const whole = bracketed(table.by.map(({ name }) => [name, given.includes(name) ? typedFor(cell, name) : "…"]));
    const fix = `Write ${table.name}.${cell.measure}${whole}, or give the table \`totals: true\`.`;
    return { cause: `the cell needs a value for ${lacking.join(" and ")}`, fix };
  }
  return table.by.map((column) => labelFault(table, column, typedFor(cell, column.name))).find(Boolean);
}

/** A cell in one run. Without a row, nobody was in it, and it has the measure's empty value. */
export function readCell(cell: CellName, table: TableValues): { value: number | null; hasRow: boolean } {
  const measure = table.measures.find(({ name }) => name === cell.measure);
  const tests = table.by.map(({ name }) => matcher(typedFor(cell, name)));
  for (let row = 0; row < rowCount(table); row++) {
    if (tests.every((matches, column) => matches(table.by[column].labels[row]))) {
      return { value: measure?.values[row] ?? null, hasRow: true };
    }
  }
  return { value: measure?.empty ?? null, hasRow: false };
}

/** The first of the cell's labels that no row of this run has, with what the rows have in its place. */
export function strangeLabel(cell: CellName, { by }: TableValues): { isNumber: boolean; fix: string } | undefined {
  for (const { name, isNumber, labels } of by) {
    const typed = typedFor(cell, name);
    if (labels.length === 0 || labels.some(matcher(typed))) continue;
    return { isNumber, fix: `No row has ${name}=${typed}. ${offer(typed, labels)}` };
  }
}
