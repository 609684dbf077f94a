import { sumOf } from "./collections.js";
import { compilable } from "./compiler/compilable.js";
import { type Fetchable, type IntList, lineAlignedInts } from "./lists.js";
import { INTS_A_CACHE_LINE, layOut, SELDOM, USUAL } from "./record-layout.js";

/** The memory of some columns of every record. */
class Block {
  static readonly varying = ["floats", "ints", "fetched"];
  static readonly inlined = ["place"];
  // These two share their memory. They are first assigned when room is reserved, so that V8 takes them for constants.
  floats!: Float64Array;
  ints!: Int32Array;
  /** Something made of what was read ahead, so that V8 cannot drop the reads. */
  fetched = 0;
  /** A record's length in whole numbers. */
  readonly length: number;

  /** With `holdsOne`, each record takes the place of the one before. Compiled code then finds a value with no arithmetic. */
  constructor(
    columns: readonly (FloatColumn | IntColumn)[],
    readonly holdsOne: boolean,
  ) {
    const { places, length } = layOut(columns);
    this.length = length;
    for (const [index, column] of columns.entries()) {
      column.block = this;
      column.offset = places[index] / column.width;
    }
  }

  /** Where a column's value is, in an array whose items are `width` whole numbers wide. */
  place(record: number, offset: number, width: number): number {
    // The shift spares V8 a check for overflow.
    return this.holdsOne ? offset : (record * (this.length / width) + offset) >>> 0;
  }

  enlarge(capacity: number): void {
    const ints = lineAlignedInts(capacity * this.length);
    if (this.ints !== undefined) ints.set(this.ints);
    this.ints = ints;
    this.floats = new Float64Array(ints.buffer, ints.byteOffset);
  }

  /** Reads ahead the cache line that holds one place in each of some records. */
  fetch({ items, length }: IntList, offset: number): void {
    const { ints } = this;
    let sum = 0;
    for (let index = 0; index < length; index++) sum ^= ints[this.place(items[index], offset, 1)];
    this.fetched = sum;
  }

  fetchWhole({ items, length }: IntList): void {
    const { ints } = this;
    let sum = 0;
    for (let index = 0; index < length; index++) {
      for (let offset = 0; offset < this.length; offset += INTS_A_CACHE_LINE)
        sum ^= ints[this.place(items[index], offset, 1)];
    }
    this.fetched = sum;
  }
}

/** A number for every record. */
export class FloatColumn {
  readonly width = 2;
  // These two are set when room is first reserved.
  block!: Block;
  offset = 0;

  constructor(
    readonly initial: number,
    public group: string,
  ) {}

  get(record: number): number {
    return this.block.floats[this.block.place(record, this.offset, 2)];
  }

  set(record: number, value: number): void {
    this.block.floats[this.block.place(record, this.offset, 2)] = value;
  }

  add(record: number, amount: number): void {
    this.block.floats[this.block.place(record, this.offset, 2)] += amount;
  }

  /** Reads ahead this column of some records, and with it those that share its cache line. */
  fetch(records: IntList): void {
    this.block.fetch(records, this.offset * this.width);
  }
}

/** A 32-bit whole number for every record. It shares no code with `FloatColumn`, so that each sees one array type. */
export class IntColumn {
  readonly width = 1;
  // These two are set when room is first reserved.
  block!: Block;
  offset = 0;

  constructor(
    readonly initial: number,
    public group: string,
  ) {}

  get(record: number): number {
    return this.block.ints[this.block.place(record, this.offset, 1)];
  }

  set(record: number, value: number): void {
    this.block.ints[this.block.place(record, this.offset, 1)] = value;
  }

  add(record: number, amount: number): void {
    this.block.ints[this.block.place(record, this.offset, 1)] += amount;
  }

  /** Reads ahead this column of some records, and with it those that share its cache line. */
  fetch(records: IntList): void {
    this.block.fetch(records, this.offset * this.width);
  }
}

/**
 * A growable table of typed columns. The columns are interleaved, so that one record's values share a few cache lines.
 * Declare every column before adding the first record.
 */
export class Records implements Fetchable {
  static readonly varying = ["count", "capacity"];
  count = 0;
  private capacity = 0;
  /** That of the columns that are read ahead, and that of the others. They are made when room is first reserved. */
  private readonly blocks: Block[] = [];
  private readonly floatColumns: FloatColumn[] = [];
  private readonly intColumns: IntColumn[] = [];

  /** `group` says which columns it is read with, as `layOut` describes. */
  float(initial = 0, group = USUAL): FloatColumn {
    this.needNoRecords();
    const column = new FloatColumn(initial, group);
    this.floatColumns.push(column);
    return column;
  }

  int(initial = 0, group = USUAL): IntColumn {
    this.needNoRecords();
    const column = new IntColumn(initial, group);
    this.intColumns.push(column);
    return column;
  }

  /** Returns the new record's number. */
  add(): number {
    const record = this.count++;
    if (!this.blocks[0]?.holdsOne && record === this.capacity) this.reserve(Math.max(16, 3 * record));
    for (const column of this.floatColumns) column.set(record, column.initial);
    for (const column of this.intColumns) column.set(record, column.initial);
    return record;
  }

  /** Room costs no memory until it is written to, whereas growing holds two copies for a moment. */
  reserve(capacity: number): void {
    if (capacity <= this.capacity) return;
    if (this.capacity === 0) this.makeBlocks(false);
    for (const block of this.blocks) block.enlarge(capacity);
    this.capacity = capacity;
  }

  /** In place of `reserve`, where only the latest record is ever read. */
  reserveOne(): void {
    this.makeBlocks(true);
    for (const block of this.blocks) block.enlarge(1);
    this.capacity = 1;
  }

  /** The memory that the records so far take. */
  get bytes(): number {
    return (
      Math.min(this.count, this.capacity) * sumOf(this.blocks, ({ length }) => length) * Int32Array.BYTES_PER_ELEMENT
    );
  }

  clear(): void {
    this.count = 0;
  }

  fetch(records: IntList): void {
    this.blocks[0].fetchWhole(records);
  }

  private makeBlocks(holdsOne: boolean): void {
    const columns = [...this.intColumns, ...this.floatColumns];
    for (const isSeldom of [false, true]) {
      this.blocks.push(
        new Block(
          columns.filter(({ group }) => (group === SELDOM) === isSeldom),
          holdsOne,
        ),
      );
    }
  }

  private needNoRecords(): void {
    if (this.capacity > 0) throw new Error("Columns, alarms and streams must be made during set-up, before any record");
  }
}

compilable({ code: () => [Block, FloatColumn, IntColumn, Records], uses: () => [INTS_A_CACHE_LINE] });
