// The option `columns`, which renames columns or leaves them out.
import { suggest } from "../../nearest.js";
import { InputError } from "../../problems.js";
import { withoutColumns } from "../../reshape.js";
import type { Table } from "../../table.js";
import type { TableReading } from "../table-reading.js";
import { matchName } from "../words/labels.js";
import { refuseTwins } from "./name-columns.js";

/**
 * Applies the keys of `columns` that name a heading, or one row's part of a heading. The others may name a column that
 * appears only once the headings have been taken apart, so this is called before that and after.
 */
export function withGivenNames(table: Table, reading: TableReading): Table {
  const { request, frame } = reading;
  const parts = frame.levels?.parts;
  const names = new Map<string, string>();
  for (const [key, name] of Object.entries(request.options.columns ?? {})) {
    const heading = matchName(key, table.columns);
    const within = heading ? [heading] : table.columns.filter((one) => matchName(key, parts?.get(one) ?? []));
    if (within.length === 0 || request.used.has(`columns.${key}`)) continue;
    request.used.add(`columns.${key}`);
    reading.given.add(name);
    if (name !== "ignore") reading.rename(heading ?? key, name);
    for (const one of within) {
      if (heading || name === "ignore") names.set(one, name);
      else
        parts?.set(
          one,
          (parts.get(one) ?? []).map((part) => (matchName(key, [part]) ? name : part)),
        );
    }
  }
  const ignored = [...names.keys()].filter((heading) => names.get(heading) === "ignore");
  const kept = withoutColumns(table, ignored);
  const columns = kept.columns.map((heading) => names.get(heading) ?? heading);
  const twice = columns.findIndex((name, at) => columns.indexOf(name) < at);
  if (twice >= 0)
    refuseTwins(kept.columns[columns.indexOf(columns[twice])], kept.columns[twice], columns[twice], reading);
  return { ...kept, columns };
}

/** Refuses the keys of `columns` that have named nothing. */
export function checkGivenNames(table: Table, { request, frame }: TableReading): void {
  const problems = Object.keys(request.options.columns ?? {})
    .filter((key) => !request.used.has(`columns.${key}`))
    .map((key) => ({
      ...request.place(["columns", key]),
      cause: `${table.file} has no column "${key}"`,
      fix: suggest(key, [...new Set([...frame.columns, ...table.columns])]),
    }));
  if (problems.length > 0) throw new InputError(problems);
}
