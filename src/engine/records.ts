import { compilable } from "./compiler/compilable.js";
import { enlarged, type Fetchable, type IntList } from "./lists.js";

const INTS_A_CACHE_LINE = 16;

/** A number for every record. */
export class FloatColumn {
  constructor(
    private readonly records: Records,
    private readonly offset: number,
    readonly initial: number,
  ) {}

  get(record: number): number {
    return this.records.floats[record * this.records.floatStride + this.offset];
  }

  set(record: number, value: number): void {
    this.records.floats[record * this.records.floatStride + this.offset] = value;
  }

  add(record: number, amount: number): void {
    this.records.floats[record * this.records.floatStride + this.offset] += amount;
  }
}

/** A 32-bit whole number for every record. It shares no code with `FloatColumn`, so that each sees one array type. */
export class IntColumn {
  constructor(
    private readonly records: Records,
    private readonly offset: number,
    readonly initial: number,
  ) {}

  get(record: number): number {
    return this.records.ints[record * this.records.intStride + this.offset];
  }

  set(record: number, value: number): void {
    this.records.ints[record * this.records.intStride + this.offset] = value;
  }

  add(record: number, amount: number): void {
    this.records.ints[record * this.records.intStride + this.offset] += amount;
  }
}

/**
 * A growable table of typed columns. The columns are interleaved, so that one record's values share a few cache lines.
 * Declare every column before adding the first record.
 */
export class Records implements Fetchable {
  static readonly varying = ["count", "fetched", "floats", "ints", "capacity"];
  count = 0;
  fetched = 0;
  // These two share their memory. They are first assigned when room is reserved, so that V8 takes them for constants.
  floats!: Float64Array;
  ints!: Int32Array;
  floatStride = 0;
  intStride = 0;
  private capacity = 0;
  private readonly floatColumns: FloatColumn[] = [];
  private readonly intColumns: IntColumn[] = [];
  /** The second half of a pair that is still free, or -1. */
  private spareInt = -1;

  float(initial = 0): FloatColumn {
    const column = new FloatColumn(this, this.widen() / 2, initial);
    this.floatColumns.push(column);
    return column;
  }

  int(initial = 0): IntColumn {
    const isNewPair = this.spareInt < 0 || this.capacity > 0;
    const offset = isNewPair ? this.widen() : this.spareInt;
    const column = new IntColumn(this, offset, initial);
    this.spareInt = isNewPair ? offset + 1 : -1;
    this.intColumns.push(column);
    return column;
  }

  /** Returns the new record's number. */
  add(): number {
    const record = this.count++;
    if (record === this.capacity) this.reserve(Math.max(16, 3 * record));
    for (const column of this.floatColumns) column.set(record, column.initial);
    for (const column of this.intColumns) column.set(record, column.initial);
    return record;
  }

  /** Room costs no memory until it is written to, whereas growing holds two copies for a moment. */
  reserve(capacity: number): void {
    if (capacity <= this.capacity) return;
    this.ints = enlarged(this.capacity > 0 ? this.ints : new Int32Array(0), capacity * this.intStride);
    this.floats = new Float64Array(this.ints.buffer);
    this.capacity = capacity;
  }

  /** The memory that the records so far take. */
  get bytes(): number {
    return this.count * this.intStride * Int32Array.BYTES_PER_ELEMENT;
  }

  clear(): void {
    this.count = 0;
  }

  fetch({ items, length }: IntList): void {
    const { ints, intStride } = this;
    let sum = 0;
    for (let at = 0; at < intStride + INTS_A_CACHE_LINE - 1; at += INTS_A_CACHE_LINE) {
      const offset = Math.min(at, intStride - 1);
      for (let index = 0; index < length; index++) sum ^= ints[items[index] * intStride + offset];
    }
    this.fetched = sum;
  }

  /** Adds two whole numbers' room to every record, and returns the place of the first. */
  private widen(): number {
    if (this.capacity > 0) throw new Error("Columns, alarms and streams must be made during set-up, before any record");
    this.floatStride++;
    this.intStride += 2;
    return this.intStride - 2;
  }
}

compilable({ code: () => [FloatColumn, IntColumn, Records], uses: () => [INTS_A_CACHE_LINE, enlarged] });
