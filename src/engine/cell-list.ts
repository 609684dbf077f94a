/**
 * The cells of a table that are not zero, a row at a time. A row comes once, in any order, and its columns rise.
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
  private readonly rows: Int32Array;
  private readonly ends: Int32Array;
  private readonly columns: Int32Array;
  private readonly values: Float64Array;
  private rowCount = 0;
  private cellCount = 0;
  /** The cell in hand, whose sums so far are at `cellCount`. It is listed when another comes. */
  private row = -1;
  private column = -1;

  /** A cell has one value or three. There may be up to `most` cells. Room that is never written to costs nothing. */
  constructor(
    private readonly depth: 1 | 3,
    most: number,
  ) {
    this.rows = new Int32Array(most);
    this.ends = new Int32Array(most);
    this.columns = new Int32Array(most);
    this.values = new Float64Array(depth * most);
  }

  /** Adds the values that begin at `source[first]` to a cell. */
  add(row: number, column: number, source: Float64Array, first: number): void {
    const isNew = column !== this.column || row !== this.row;
    if (isNew) {
      if (this.row >= 0) this.listCell();
      this.row = row;
      this.column = column;
    }
    // A new cell is only written. Reading fresh memory first would make the system fetch each page twice.
    const { values, depth } = this;
    const at = this.cellCount * depth;
    values[at] = (isNew ? 0 : values[at]) + source[first];
    if (depth === 1) return;
    values[at + 1] = (isNew ? 0 : values[at + 1]) + source[first + 1];
    values[at + 2] = (isNew ? 0 : values[at + 2]) + source[first + 2];
  }

  /** Takes a whole row of `count` cells, which begins at `source[first]`. */
  addRow(row: number, count: number, source: Float64Array, first: number): void {
    for (let column = 0, at = first; column < count; column++, at += this.depth) {
      if (!this.isZero(source, at)) this.add(row, column, source, at);
    }
  }

  /** Ends the writing. */
  finish(): CellList {
    if (this.row >= 0) this.listCell();
    // Room to spare would be copied with the list between threads, so it is cut off unless there is little.
    const cut = 2 * this.cellCount < this.columns.length ? "slice" : "subarray";
    return {
      rows: this.rows.slice(0, this.rowCount),
      ends: this.ends.slice(0, this.rowCount),
      columns: this.columns[cut](0, this.cellCount),
      values: this.values[cut](0, this.cellCount * this.depth),
    };
  }

  private isZero(values: Float64Array, at: number): boolean {
    return values[at] === 0 && (this.depth === 1 || (values[at + 1] === 0 && values[at + 2] === 0));
  }

  private listCell(): void {
    if (this.isZero(this.values, this.cellCount * this.depth)) return;
    if (this.cellCount === this.columns.length) throw new RangeError("A list has more cells than it was made for");
    if (this.rowCount === 0 || this.rows[this.rowCount - 1] !== this.row) this.rows[this.rowCount++] = this.row;
    this.columns[this.cellCount++] = this.column;
    this.ends[this.rowCount - 1] = this.cellCount;
  }
}
