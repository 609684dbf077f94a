// The column `cause` of a table of death rates.
import { casesOf, keyColumns } from "./meaning/schedules.js";
import { mapColumn } from "./reshape.js";
import { column, type Table } from "./table.js";

/** Whether two rows differ only in their cause. If none do, `where` has chosen the pieces of one life table. */
export function causesMeet(table: Table, describing: ReadonlySet<string> = new Set()): boolean {
  const cause = column(table, "cause");
  const keys = keyColumns(table, describing).filter((key) => key !== "cause");
  return casesOf(table, keys).some((rows) => rows.some((row) => cause(row) !== cause(rows[0])));
}

/** Gives a cause to the rows that have none. */
export function withCause(table: Table, cause: string): Table {
  if (table.columns.includes("cause")) return mapColumn(table, "cause", (cell) => cell || cause);
  const rows = table.rows.map((row) => ({ ...row, cells: [...row.cells, cause] }));
  return { ...table, columns: [...table.columns, "cause"], rows };
}
