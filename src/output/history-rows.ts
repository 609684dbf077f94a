import { getHeapStatistics } from "node:v8";
import { sumOf } from "../engine/collections.js";
import { gigabytes } from "../models/memory.js";
import { copyOf, rowsOf } from "../tables/batch-rows.js";
import { InputError } from "../tables/problems.js";
import type { Batch, ResultTable } from "../tables/results.js";

type Rows = ResultTable["rows"];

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
