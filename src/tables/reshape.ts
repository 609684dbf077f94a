import type { Row, Table } from "./table.js";

export function withoutColumn(table: Table, name: string): Table {
  const index = table.columns.indexOf(name);
  if (index < 0) return table;
  const rows = table.rows.map((row) => ({ ...row, cells: row.cells.toSpliced(index, 1) }));
  return { ...table, columns: table.columns.toSpliced(index, 1), rows };
}

export function withoutColumns(table: Table, names: readonly string[]): Table {
  const kept = [...table.columns.keys()].filter((at) => !names.includes(table.columns[at]));
  if (kept.length === table.columns.length) return table;
  const rows = table.rows.map((row) => ({ ...row, cells: kept.map((at) => row.cells[at]) }));
  return { ...table, columns: kept.map((at) => table.columns[at]), rows };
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
