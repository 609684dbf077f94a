import type { CellWriter } from "./cell-list.js";
import { orderBy } from "./counting-sort.js";
import { enlarged } from "./lists.js";

const FIRST_ROOM = 256;

/** A table of sums that holds only the cells that have been added to. They lie in the order of their first use. */
export class HashedCells {
  length = 0;
  /** `depth` values a cell. The array is replaced as it fills, so read it after `find`. */
  values: Float64Array;
  private rows = new Int32Array(FIRST_ROOM);
  private columns = new Int32Array(FIRST_ROOM);
  /** Open addressing, at most half full. A slot holds a cell's position plus 1, or 0 if it is free. */
  private slots = new Int32Array(2 * FIRST_ROOM);

  constructor(private readonly depth: number) {
    this.values = new Float64Array(depth * FIRST_ROOM);
  }

  get bytes(): number {
    return this.values.byteLength + this.rows.byteLength + this.columns.byteLength + this.slots.byteLength;
  }

  /** Where a cell's values begin. A cell that is new is made, with zeros. */
  find(row: number, column: number): number {
    if (this.length === this.rows.length) this.grow();
    const slot = this.slotOf(row, column);
    if (this.slots[slot] === 0) {
      this.rows[this.length] = row;
      this.columns[this.length] = column;
      this.slots[slot] = ++this.length;
    }
    return (this.slots[slot] - 1) * this.depth;
  }

  /** Adds to a cell's first value. */
  add(row: number, column: number, amount: number): void {
    const at = this.find(row, column);
    this.values[at] += amount;
  }

  /** Gives every cell to `writer`, by row and then by column. */
  writeTo(writer: CellWriter): void {
    const { rows, columns, values, depth } = this;
    const order = orderBy(this.length, rows, columns);
    for (let at = 0; at < order.length; at++)
      writer.add(rows[order[at]], columns[order[at]], values, order[at] * depth);
  }

  /** The slot that holds a cell, or the free one that would. */
  private slotOf(row: number, column: number): number {
    const { slots, rows, columns } = this;
    const mask = slots.length - 1;
    const mixed = Math.imul(row, 0x9e3779b1) ^ Math.imul(column, 0x85ebca6b);
    let slot = Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> Math.clz32(mask);
    while (slots[slot] !== 0 && (rows[slots[slot] - 1] !== row || columns[slots[slot] - 1] !== column)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private grow(): void {
    const room = 2 * this.length;
    this.rows = enlarged(this.rows, room);
    this.columns = enlarged(this.columns, room);
    this.values = enlarged(this.values, room * this.depth);
    this.slots = new Int32Array(2 * room);
    for (let cell = 0; cell < this.length; cell++)
      this.slots[this.slotOf(this.rows[cell], this.columns[cell])] = cell + 1;
  }
}
