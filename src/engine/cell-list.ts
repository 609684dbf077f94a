import { enlarged } from "./lists.js";

/**
 * The cells of a table that are not zero, a row at a time. Rows rise, and so do the columns in each.
 * Every cell holds the same number of values.
 */
export interface CellList<Ints = Int32Array, Floats = Float64Array> {
  readonly rows: Ints;
  /** For each of `rows`, the position after its last cell. */
  readonly ends: Ints;
  readonly columns: Ints;
  readonly values: Floats;
}

/** Makes a `CellList` from cells that are given in its order. */
export class CellWriter {
  private rows = new Int32Array(64);
  private ends = new Int32Array(64);
  private columns: Int32Array;
  private values: Float64Array;
  private rowCount = 0;
  private cellCount = 0;

  /** A cell has `depth` values. Room is made for `expected` cells, and grows if there are more. */
  constructor(
    private readonly depth: number,
    expected: number,
  ) {
    this.columns = new Int32Array(Math.max(64, expected));
    this.values = new Float64Array(depth * this.columns.length);
  }

  /** Takes the cell whose values begin at `source[first]`, unless they are all zero. */
  add(row: number, column: number, source: Float64Array, first: number): void {
    const { depth } = this;
    let zeros = 0;
    while (zeros < depth && source[first + zeros] === 0) zeros++;
    if (zeros === depth) return;
    if (this.rowCount === 0 || this.rows[this.rowCount - 1] !== row) this.beginRow(row);
    if (this.cellCount === this.columns.length) {
      this.columns = enlarged(this.columns, 2 * this.cellCount);
      this.values = enlarged(this.values, 2 * this.cellCount * depth);
    }
    for (let part = 0; part < depth; part++) this.values[this.cellCount * depth + part] = source[first + part];
    this.columns[this.cellCount++] = column;
    this.ends[this.rowCount - 1] = this.cellCount;
  }

  /** Takes a whole row of `count` cells, which begins at `source[first]`. */
  addRow(row: number, count: number, source: Float64Array, first: number): void {
    for (let column = 0; column < count; column++) this.add(row, column, source, first + column * this.depth);
  }

  /** The list's arrays are its own, and have no room to spare. */
  finish(): CellList {
    return {
      rows: this.rows.slice(0, this.rowCount),
      ends: this.ends.slice(0, this.rowCount),
      columns: this.columns.slice(0, this.cellCount),
      values: this.values.slice(0, this.cellCount * this.depth),
    };
  }

  private beginRow(row: number): void {
    if (this.rowCount === this.rows.length) {
      this.rows = enlarged(this.rows, 2 * this.rowCount);
      this.ends = enlarged(this.ends, 2 * this.rowCount);
    }
    this.rows[this.rowCount++] = row;
  }
}
