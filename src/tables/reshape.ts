import { headingKey } from "./headings.js";
import { matchName } from "./labels.js";
import { suggest } from "./nearest.js";
import type { Findings } from "./problems.js";
import type { TableRequest } from "./request.js";
import { texts } from "./source-schema.js";
import { column, placeOfTable, type Row, type Table } from "./table.js";

export function withoutColumn(table: Table, name: string): Table {
  const index = table.columns.indexOf(name);
  if (index < 0) return table;
  const rows = table.rows.map((row) => ({ ...row, cells: row.cells.toSpliced(index, 1) }));
  return { ...table, columns: table.columns.toSpliced(index, 1), rows };
}

/** The table with each cell of one column changed, if it has that column. */
export function mapColumn(table: Table, name: string, change: (cell: string, row: Row) => string): Table {
  const index = table.columns.indexOf(name);
  if (index < 0) return table;
  const rows = table.rows.map((row) => {
    const cell = change(row.cells[index], row);
    return cell === row.cells[index] ? row : { ...row, cells: row.cells.with(index, cell) };
  });
  return { ...table, rows };
}

/** As `mapColumn`, for a column with few distinct cells: each is changed once, at the first row that has it. */
export function mapLabels(table: Table, name: string, change: (cell: string, row: Row) => string): Table {
  const known = new Map<string, string>();
  return mapColumn(table, name, (cell, row) => {
    if (!known.has(cell)) known.set(cell, change(cell, row));
    return known.get(cell) as string;
  });
}

/** A row for each cell under `headings`, with the heading's label in the column `into` and the cell in `value`. */
export function unpivot(
  table: Table,
  headings: readonly string[],
  into: string,
  value: string,
  label: (heading: string) => string = (heading) => heading,
): Table {
  const across = new Set(headings);
  const all = [...table.columns.keys()];
  const kept = all.filter((at) => !across.has(table.columns[at]));
  const turned = all
    .filter((at) => across.has(table.columns[at]))
    .map((at) => ({ at, text: label(table.columns[at]) }));
  const rows = table.rows.flatMap((row) => {
    const keys = kept.map((at) => row.cells[at]);
    return turned.map(({ at, text }) => ({ ...row, cells: [...keys, text, row.cells[at]] }));
  });
  return { ...table, columns: [...kept.map((at) => table.columns[at]), into, value], rows };
}

/**
 * Keeps the rows that `where` chooses in a column, under any of `keys`, and drops the column. If `where` is silent
 * and the column has several values, it reports them as the choices.
 */
export function chooseRows(
  table: Table,
  name: string,
  request: TableRequest,
  findings: Findings,
  keys: readonly string[] = [name],
): Table | undefined {
  const cell = column(table, name);
  const present = [...new Set(table.rows.map(cell))];
  const given = Object.entries(request.options.where ?? {}).find(([key]) =>
    keys.some((other) => headingKey(other) === headingKey(key)),
  );
  if (given === undefined) {
    if (present.length <= 1) return withoutColumn(table, name);
    return void findings.errors.push({
      ...placeOfTable(table),
      cause: `the file has ${present.length} values of ${keys[0]}`,
      fix: `Choose with \`where: { ${keys[0]}: ${present[0]} }\`. ${suggest("", present)}`,
    });
  }
  const chosen = new Set<string>();
  for (const value of texts(given[1])) {
    const found = matchName(value, present);
    if (found === undefined) {
      const cause = `no chosen row of ${table.file} has ${given[0]} "${value}"`;
      return void findings.errors.push({ ...request.place(["where", given[0]]), cause, fix: suggest(value, present) });
    }
    chosen.add(found);
  }
  request.used.add(`where.${given[0]}`);
  return withoutColumn({ ...table, rows: table.rows.filter((row) => chosen.has(cell(row))) }, name);
}
