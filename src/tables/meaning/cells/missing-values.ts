// The gaps that publishers leave in their numbers. Any other gap is refused with its row.
import { brief } from "../../cells.js";
import { column, type Row, type Table } from "../../table.js";
import { casesOf, keyColumns, schedulesOf } from "../schedules.js";
import type { TableReading } from "../table-reading.js";
import { isMissing } from "../words/labels.js";

/** Assumed: from this age a missing death rate is a want of survivors, and not a fault of the file. */
const OLD = 80;

/** Leaves out the years for which a table has only marks such as "..", if other years have numbers. */
export function withoutEmptyYears(table: Table, value: string, reading: TableReading): Table {
  const [cell, year] = [column(table, value), column(table, "year")];
  const isEmpty = (row: Row): boolean => isMissing(cell(row)) && (cell(row) !== "" || reading.across.includes("year"));
  if (reading.frame.isInPlace || !table.columns.includes("year") || !table.rows.some(isEmpty)) return table;
  const empty = casesOf(table, ["year"]).filter((rows) => rows.every(isEmpty));
  const years = new Set(empty.map(([row]) => year(row)));
  const rows = table.rows.filter((row) => !years.has(year(row)));
  if (years.size === 0 || rows.length === 0) return table;
  const cause = `there are no numbers for ${[...years].slice(0, 12).join(", ")}${years.size > 12 ? " and others" : ""}, which are read as if the table did not list them`;
  reading.warn(cause, "Choose the years that you need with `where`.", empty[0][0]);
  return { ...table, rows };
}

/** Where death rates run out at the oldest ages, the last one goes on, as for the Human Mortality Database. */
export function withOldAgesCarried(table: Table, reading: TableReading): Table {
  const rate = column(table, "rate");
  if (!table.columns.includes("age") || reading.frame.isInPlace || !table.rows.some((row) => isMissing(rate(row))))
    return table;
  const carried = new Map<Row, string>();
  let youngest = Infinity;
  for (const schedule of schedulesOf(table, keyColumns(table, reading.describing))) {
    const lastGiven = schedule.findLastIndex(({ row }) => !isMissing(rate(row)));
    let last: string | undefined;
    for (const [at, { row, low }] of schedule.entries()) {
      if (Number(rate(row)) > 0) last = rate(row);
      // An empty cell at a young age is more likely a slip than a mark.
      const isOld = low >= OLD || (at > lastGiven && (rate(row) !== "" || reading.across.length > 0));
      if (!isMissing(rate(row)) || !isOld || last === undefined) continue;
      carried.set(row, last);
      youngest = Math.min(youngest, low);
    }
  }
  if (carried.size === 0) return table;
  const cause = `death rates are missing at the oldest ages (${carried.size} of them, from age ${brief(youngest)}), so the last positive rate is carried on`;
  reading.warn(cause, "For rates at those ages, use the publisher's life tables.", [...carried.keys()][0]);
  const index = table.columns.indexOf("rate");
  return {
    ...table,
    rows: table.rows.map((row) =>
      carried.has(row) ? { ...row, cells: row.cells.with(index, carried.get(row) as string) } : row,
    ),
  };
}
