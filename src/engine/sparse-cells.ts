import { CellWriter } from "./cell-list.js";
import { orderBy } from "./counting-sort.js";
import { enlarged } from "./lists.js";

const FIRST_ROOM = 1024;
/** A shorter log grows without being merged, so that a small run sorts it only once, at the end. */
const LONGEST_UNMERGED = 2 ** 18;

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

  constructor(private readonly depth: number) {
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

  /** Gives every cell's sums to `writer`, by row and then by column. */
  writeTo(writer: CellWriter): void {
    const { rows, columns, values, depth, length } = this;
    const order = orderBy(length, rows, columns);
    const sums = new Float64Array(depth);
    for (let place = 0; place < length; ) {
      const row = rows[order[place]];
      const column = columns[order[place]];
      for (let part = 0; part < depth; part++) sums[part] = 0;
      for (; place < length && rows[order[place]] === row && columns[order[place]] === column; place++) {
        for (let part = 0; part < depth; part++) sums[part] += values[order[place] * depth + part];
      }
      writer.add(row, column, sums, 0);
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
