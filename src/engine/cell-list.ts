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

/** Makes a `CellList` from cells that are given in its order. A cell that is given several times running is summed. */
export class CellWriter {
  private rows = new Int32Array(64);
  private ends = new Int32Array(64);
  private columns: Int32Array;
  private values: Float64Array;
  private rowCount = 0;
  private cellCount = 0;
  /** The cell in hand, whose sums so far are at `cellCount`. It is listed when another comes. */
  private row = -1;
  private column = -1;

  /** A cell has one value or three. Room is made for `expected` cells, and grows if there are more. */
  constructor(
    private readonly depth: 1 | 3,
    expected: number,
  ) {
    this.columns = new Int32Array(expected + 1024);
    this.values = new Float64Array(depth * this.columns.length);
  }

  /** Adds the values that begin at `source[first]` to a cell. */
  add(row: number, column: number, source: Float64Array, first: number): void {
    if (column !== this.column || row !== this.row) {
      this.listCell();
      this.row = row;
      this.column = column;
    }
    const { values, depth } = this;
    const at = this.cellCount * depth;
    values[at] += source[first];
    if (depth === 1) return;
    values[at + 1] += source[first + 1];
    values[at + 2] += source[first + 2];
  }

  /** Takes a whole row of `count` cells, which begins at `source[first]`. */
  addRow(row: number, count: number, source: Float64Array, first: number): void {
    for (let column = 0, at = first; column < count; column++, at += this.depth) {
      if (!this.isZero(source, at)) this.add(row, column, source, at);
    }
  }

  /** The list's arrays are its own, and have no room to spare. */
  finish(): CellList {
    this.listCell();
    return {
      rows: this.rows.slice(0, this.rowCount),
      ends: this.ends.slice(0, this.rowCount),
      columns: this.columns.slice(0, this.cellCount),
      values: this.values.slice(0, this.cellCount * this.depth),
    };
  }

  private isZero(values: Float64Array, at: number): boolean {
    return values[at] === 0 && (this.depth === 1 || (values[at + 1] === 0 && values[at + 2] === 0));
  }

  private listCell(): void {
    if (this.isZero(this.values, this.cellCount * this.depth)) return;
    if (this.rowCount === 0 || this.rows[this.rowCount - 1] !== this.row) this.beginRow();
    this.columns[this.cellCount++] = this.column;
    this.ends[this.rowCount - 1] = this.cellCount;
    if (this.cellCount === this.columns.length) this.grow();
  }

  private beginRow(): void {
    if (this.rowCount === this.rows.length) {
      this.rows = enlarged(this.rows, 4 * this.rowCount);
      this.ends = enlarged(this.ends, 4 * this.rowCount);
    }
    this.rows[this.rowCount++] = this.row;
  }

  private grow(): void {
    this.columns = enlarged(this.columns, 4 * this.cellCount);
    this.values = enlarged(this.values, 4 * this.cellCount * this.depth);
  }
}
