import { CellWriter } from "./cell-list.js";
import { orderBy } from "./counting-sort.js";
import { enlarged } from "./lists.js";

const FIRST_ROOM = 1024;
/** A shorter log grows without being merged, so that a small run sorts it only once, at the end. */
const LONGEST_UNMERGED = 2 ** 18;
/** Entries are fetched this many at a time. Reads that do not wait for each other are several times quicker. */
const BLOCK = 512;

function gather(source: Int32Array, places: Int32Array, into: Int32Array): void {
  for (let at = 0; at < places.length; at++) into[at] = source[places[at]];
}

function gatherValues(source: Float64Array, places: Int32Array, into: Float64Array, depth: 1 | 3): void {
  for (let at = 0; at < places.length; at++) {
    into[at * depth] = source[places[at] * depth];
    if (depth === 1) continue;
    into[at * depth + 1] = source[places[at] * depth + 1];
    into[at * depth + 2] = source[places[at] * depth + 2];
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

  /** Gives every entry to `writer`, by row and then by column. */
  writeTo(writer: CellWriter): void {
    const { depth, length } = this;
    const order = orderBy(length, this.rows, this.columns);
    const [rows, columns] = [new Int32Array(BLOCK), new Int32Array(BLOCK)];
    const values = new Float64Array(BLOCK * depth);
    for (let first = 0; first < length; first += BLOCK) {
      const block = order.subarray(first, first + BLOCK);
      gather(this.rows, block, rows);
      gather(this.columns, block, columns);
      gatherValues(this.values, block, values, depth);
      for (let at = 0; at < block.length; at++) writer.add(rows[at], columns[at], values, at * depth);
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
