import { CellWriter } from "./cell-list.js";
import { highestOf } from "./counting-sort.js";
import { enlarged } from "./lists.js";

const FIRST_ROOM = 1024;
/** A shorter log grows without being merged, so that a small run sorts it only once, at the end. */
const LONGEST_UNMERGED = 2 ** 18;
/** A longer row is sorted by the built-in sort, which costs more to call and less for each entry. */
const LONGEST_INSERTED = 64;

/** The positions of a log's entries, grouped by row. Rows are in the order of their first entries. */
function groupByRow(rows: Int32Array, length: number): Int32Array {
  // A row's number is its count of entries, negated, until it is given its next free place.
  const next = new Int32Array(highestOf(rows, length) + 1);
  for (let entry = 0; entry < length; entry++) next[rows[entry]]--;
  const order = new Int32Array(length);
  for (let entry = 0, taken = 0; entry < length; entry++) {
    let place = next[rows[entry]];
    if (place < 0) {
      const count = -place;
      place = taken;
      taken += count;
    }
    order[place] = entry;
    next[rows[entry]] = place + 1;
  }
  return order;
}

/** Puts the positions from `first` up to `end` in rising order of their columns. */
function sortByColumn(order: Int32Array, first: number, end: number, columns: Int32Array): void {
  if (end - first > LONGEST_INSERTED) {
    const entries = order.slice(first, end);
    const keys = new Float64Array(entries.length);
    for (let at = 0; at < keys.length; at++) keys[at] = columns[entries[at]] * keys.length + at;
    keys.sort();
    for (let at = 0; at < keys.length; at++) {
      order[first + at] = entries[keys[at] - Math.floor(keys[at] / keys.length) * keys.length];
    }
    return;
  }
  for (let next = first + 1; next < end; next++) {
    const entry = order[next];
    const column = columns[entry];
    let place = next;
    for (; place > first && columns[order[place - 1]] > column; place--) order[place] = order[place - 1];
    order[place] = entry;
  }
}

/**
 * A table of sums that holds only the cells that have been added to. Additions are logged as they come, which is much
 * quicker than looking each up. A full log merges those of one cell, so it has room for at most four times the cells.
 */
export class SparseCells {
  length = 0;
  /** `depth` values an entry. The array is replaced as it fills, so read it after `append`. */
  values: Float64Array;
  private rows = new Int32Array(FIRST_ROOM);
  private columns = new Int32Array(FIRST_ROOM);

  constructor(private readonly depth: 1 | 3) {
    this.values = new Float64Array(depth * FIRST_ROOM);
  }

  get bytes(): number {
    return this.values.byteLength + this.rows.byteLength + this.columns.byteLength;
  }

  /** Begins an addition to a cell. The caller sets all its values, from the position that is returned. */
  append(row: number, column: number): number {
    if (this.length === this.rows.length) this.makeRoom();
    const at = this.length++;
    this.rows[at] = row;
    this.columns[at] = column;
    return at * this.depth;
  }

  /** Adds to a cell that has one value. */
  add(row: number, column: number, amount: number): void {
    const at = this.append(row, column);
    this.values[at] = amount;
  }

  /** Gives every entry to `writer`. Rows keep the order in which they came, so that the log is read nearly in order. */
  writeTo(writer: CellWriter): void {
    const { rows, columns, values, depth, length } = this;
    const order = groupByRow(rows, length);
    for (let first = 0, end = 0; first < length; first = end) {
      const row = rows[order[first]];
      while (end < length && rows[order[end]] === row) end++;
      sortByColumn(order, first, end, columns);
      for (let at = first; at < end; at++) writer.add(row, columns[order[at]], values, order[at] * depth);
    }
  }

  private makeRoom(): void {
    const room = this.rows.length;
    if (room > LONGEST_UNMERGED) this.merge();
    if (2 * this.length <= room) return;
    this.rows = enlarged(this.rows, 2 * room);
    this.columns = enlarged(this.columns, 2 * room);
    this.values = enlarged(this.values, 2 * room * this.depth);
  }

  /** Leaves one entry for each cell. */
  private merge(): void {
    const writer = new CellWriter(this.depth, this.length);
    this.writeTo(writer);
    const { rows, ends, columns, values } = writer.finish();
    for (let at = 0; at < rows.length; at++) this.rows.fill(rows[at], at > 0 ? ends[at - 1] : 0, ends[at]);
    this.columns.set(columns);
    this.values.set(values);
    this.length = columns.length;
  }
}
