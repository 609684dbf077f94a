import { UNNAMED } from "../../frame/unnamed-columns.js";
import type { Table } from "../../table.js";
import type { TableReading } from "../table-reading.js";
import { isFigure, isMissing } from "../words/labels.js";

const KEYS = /^(age|sex|year|duration|parity|children|wives|apart|yearsAbroad|from|to)$/;

/**
 * Printed tables write a label once, for the rows below it too, but in a tidy table an empty cell means any. So labels
 * are filled down only where the rows could not otherwise be told apart, or under a header of several rows.
 */
export function filledDown(table: Table, reading: TableReading): Table {
  const { columns, rows } = table;
  const isKey = (heading: string, at: number): boolean =>
    UNNAMED.test(heading) ||
    KEYS.test(reading.nameOf(heading) ?? "") ||
    reading.statesOf(reading.nameOf(heading) ?? "") !== undefined ||
    !rows.some(({ cells }) => isFigure(cells[at]) || cells[at].startsWith("⟦"));
  const width = columns.findIndex((heading, at) => !isKey(heading, at));
  const gappy = [...columns.keys()].filter(
    (at) => at < width - 1 && !isMissing(rows[0]?.cells[at] ?? "") && rows.some(({ cells }) => cells[at] === ""),
  );
  const hasLaterKeys = columns.some(
    (heading, at) => at > width && (KEYS.test(reading.nameOf(heading) ?? "") || reading.statesOf(heading)),
  );
  if (gappy.length === 0 || hasLaterKeys || reading.frame.isInPlace) return table;

  const above = [...rows[0].cells];
  const filled = rows.map((row) => ({
    ...row,
    cells: row.cells.map((cell, at) => {
      if (cell !== "" || !gappy.includes(at)) above[at] = cell;
      return above[at];
    }),
  }));
  const distinct = (all: typeof rows): number => new Set(all.map(({ cells }) => cells.slice(0, width).join("\n"))).size;
  const isHeaded = gappy.every((at) => rows.slice(1).every(({ cells }) => cells[at] === ""));
  if (distinct(filled) === rows.length && (distinct(rows) < rows.length || (isHeaded && reading.frame.levels))) {
    reading.note(`an empty cell under "${columns[gappy[0]]}" repeats the one above it`);
    return { ...table, rows: filled };
  }
  if (isHeaded && rows.length > 2) {
    const cause = `only the first row has a "${columns[gappy[0]]}", so the others hold for any`;
    reading.warn(cause, "If it is meant for them too, write it in every row.", rows[0]);
  }
  return table;
}
