import { groupBy } from "../../engine/collections.js";
import type { Span } from "../../engine/time.js";
import { type Clock, parseBound, resolveBounds } from "../bounds.js";
import { column, type Row, type Table } from "../table.js";
import { VALUE_COLUMNS } from "./words/measure-names.js";

/** Numbers that stand beside a table's values, and so do not tell its rows apart. */
export const COMPANIONS = ["ex", "low", "high", "occurrences", "events", "exposure"];

export interface AgedRow extends Span {
  readonly row: Row;
  /** The table's last plain age, which is open, or else as wide as the one before. */
  readonly lastWidth?: number;
}

/** The columns that tell a table's rows apart. */
export function keyColumns({ columns }: Table, describing: ReadonlySet<string>): string[] {
  return columns.filter((name) => !VALUE_COLUMNS.includes(name) && !COMPANIONS.includes(name) && !describing.has(name));
}

/** The rows that agree in each of these columns. */
export function casesOf(table: Table, names: readonly string[]): Row[][] {
  const cells = names.map((name) => column(table, name));
  return [...groupBy(table.rows, (row) => cells.map((cell) => cell(row)).join("\n")).values()];
}

/** The rows of each case in order of a clock, with their spans. Rows whose cell of it cannot be read are left out. */
export function schedulesOf(table: Table, keys: readonly string[], clock: Clock = "age"): AgedRow[][] {
  const cell = column(table, clock);
  const bounds = new Map([...new Set(table.rows.map(cell))].map((text) => [text, parseBound(text, clock)]));
  return casesOf(
    table,
    keys.filter((key) => key !== clock),
  ).map((rows) => {
    const { spans, last, widthBefore } = resolveBounds(rows.flatMap((row) => bounds.get(cell(row)) ?? []));
    const aged = rows.flatMap((row): AgedRow[] => {
      const span = spans.get(cell(row));
      const isLast = last.some(({ text }) => text === cell(row));
      return span ? [{ row, ...span, lastWidth: isLast ? widthBefore : undefined }] : [];
    });
    return aged.sort((a, b) => a.low - b.low);
  });
}

export const widthOf = ({ low, high, lastWidth }: AgedRow): number => lastWidth ?? high - low;
