import { getHeapStatistics } from "node:v8";
import { sumOf } from "../engine/collections.js";
import { gigabytes } from "../models/memory.js";
import { InputError } from "../tables/problems.js";
import type { Batch, BatchColumn, ResultTable, Value } from "../tables/results.js";

type Rows = ResultTable["rows"];

function cell(column: BatchColumn, row: number): Value {
  const value = column.values[row];
  if (column.type === "label") return column.labels[value] === "" ? null : column.labels[value];
  if (column.type === "id") return value === 0 ? null : value;
  return Number.isFinite(value) ? value : null;
}

function rowAt({ columns }: Batch, index: number): Rows[number] {
  const row: Record<string, Value> = {};
  for (const column of columns) row[column.name] = cell(column, index);
  return row;
}

function rowsOf(batch: Batch): Rows {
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

/** With arrays of its own, since the sender may reuse the batch's. */
export function copyOf({ table, length, columns }: Batch): Batch {
  const copy = (column: BatchColumn): BatchColumn =>
    ({ ...column, values: column.values.slice(0, length) }) as BatchColumn;
  return { table, length, columns: columns.map(copy) };
}

/** Measured on `events`. */
const BYTES_A_CELL = 20;

/** Node ends the whole process when its heap is full, and no caller can catch that. */
function checkRoom(table: string, batches: readonly Batch[]): void {
  const needed = BYTES_A_CELL * sumOf(batches, ({ length, columns }) => length * columns.length);
  const room = getHeapStatistics().total_available_size;
  if (needed <= room) return;
  throw new InputError([
    {
      cause: `The rows of \`${table}\` need about ${gigabytes(needed)} as objects, and Node's heap has ${gigabytes(room)} left.`,
      fix: "Use a smaller size, write them to a file with `lifecourse run`, or raise Node's --max-old-space-size.",
    },
  ]);
}

/** Keeps histories as typed columns, which are several times smaller than objects, until their rows are asked for. */
export class HistoryRows {
  private batches: Batch[] = [];
  private readonly built = new Map<string, Rows>();
  /** The size of all the columns that were kept. */
  bytes = 0;

  keep(batch: Batch): void {
    const copy = copyOf(batch);
    this.batches.push(copy);
    this.bytes += sumOf(copy.columns, ({ values }) => values.byteLength);
  }

  /** The tables whose rows have yet to be asked for. */
  get names(): string[] {
    return [...new Set(this.batches.map(({ table }) => table))];
  }

  rows(table: string): Rows {
    let rows = this.built.get(table);
    if (rows === undefined) {
      const batches = this.batches.filter((batch) => batch.table === table);
      checkRoom(table, batches);
      rows = batches.flatMap(rowsOf);
      this.built.set(table, rows);
      this.batches = this.batches.filter((batch) => batch.table !== table);
    }
    return rows;
  }
}
