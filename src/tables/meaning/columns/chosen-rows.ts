import { chosenCell, chosenColumn } from "../../apply-options.js";
import { suggest } from "../../nearest.js";
import { InputError } from "../../problems.js";
import { texts } from "../../source-schema.js";
import { column, type Table } from "../../table.js";
import type { TableReading } from "../table-reading.js";
import { isMissing } from "../words/labels.js";

/** The cells of these columns are rewritten later, so a value that matches none yet may still do so. */
const REWRITTEN = /^(sex|age|year|duration|from|to|born)$/;

/** The columns that `where` chooses rows by. */
export function chosenColumns(table: Table, { request }: TableReading): string[] {
  return Object.keys(request.options.where ?? {}).flatMap((key) => chosenColumn(key, table, request) ?? []);
}

/** Drops early the rows that `where` will not keep, so that nothing in them is blamed or taken as evidence. */
export function withChosenRows(whole: Table, reading: TableReading): Table {
  const { request } = reading;
  let table = whole;
  for (const [key, given] of Object.entries(request.options.where ?? {})) {
    const heading = chosenColumn(key, table, request);
    if (heading === undefined) continue;
    const name = reading.nameOf(heading) ?? heading;
    // The chance of one move depends on those of the moves that compete with it.
    if ((name === "to" || name === "from") && reading.statesOf(name) && !table.columns.includes("rate")) continue;
    const cell = column(table, heading);
    const present = [...new Set(table.rows.map(cell))];
    const absent = texts(given).find((value) => chosenCell(value, name, present, request) === undefined);
    if (absent !== undefined) {
      if (REWRITTEN.test(name) || reading.statesOf(name) || present.some(isMissing)) continue;
      const cause = `no chosen row of ${table.file} has ${heading} "${absent}"`;
      throw new InputError([{ ...request.place(["where", key]), cause, fix: suggest(absent, present) }]);
    }
    const wanted = texts(given).map((value) => chosenCell(value, name, present, request) ?? "");
    const kept = new Set(
      present.filter((text) => isMissing(text) || wanted.some((one) => chosenCell(one, name, [text], request))),
    );
    table = { ...table, rows: table.rows.filter((row) => kept.has(cell(row))) };
  }
  return table;
}
