import { type Batch, type BatchColumn, NO_WHOLE, type ResultTable, type Value } from "./results.js";

type Rows = ResultTable["rows"];

function cell(column: BatchColumn, row: number): Value {
  const value = column.values[row];
  if (column.type === "label") return column.labels[value] === "" ? null : column.labels[value];
  if (column.type === "id") return value === 0 ? null : value;
  if (column.type === "whole") return value === NO_WHOLE ? null : value;
  return Number.isFinite(value) ? value : null;
}

function rowAt({ columns }: Batch, index: number): Rows[number] {
  const row: Record<string, Value> = {};
  for (const column of columns) row[column.name] = cell(column, index);
  return row;
}

export function rowsOf(batch: Batch): Rows {
  return Array.from({ length: batch.length }, (_, index) => rowAt(batch, index));
}

/** The rows in which any of these columns has one of its values. */
export function rowsWith(batch: Batch, selection: Readonly<Record<string, readonly Value[]>>): Rows {
  const tested = batch.columns.filter(({ name }) => Object.hasOwn(selection, name));
  const wanted = tested.map(({ name }) => selection[name]);
  const rows: Rows[number][] = [];
  for (let index = 0; index < batch.length; index++) {
    if (tested.some((column, at) => wanted[at].includes(cell(column, index)))) rows.push(rowAt(batch, index));
  }
  return rows;
}

/** Copies a batch and its arrays, which the sender may reuse. */
export function copyOf({ table, length, columns }: Batch): Batch {
  const copy = (column: BatchColumn): BatchColumn =>
    ({ ...column, values: column.values.slice(0, length) }) as BatchColumn;
  return { table, length, columns: columns.map(copy) };
}
