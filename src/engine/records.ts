import { enlarged, type Fetchable, type IntList } from "./lists.js";

const INTS_A_CACHE_LINE = 16;

/** A number for every record. */
export class FloatColumn {
  // Assigned when room is first reserved and not before, so that specialised code can fold them.
  data!: Float64Array;
  stride!: number;

  constructor(readonly offset: number) {}

  get(record: number): number {
    return this.data[record * this.stride + this.offset];
  }

  set(record: number, value: number): void {
    this.data[record * this.stride + this.offset] = value;
  }

  add(record: number, amount: number): void {
    this.data[record * this.stride + this.offset] += amount;
  }
}

/** A 32-bit whole number for every record. It shares no code with `FloatColumn`, so that each sees one array type. */
export class IntColumn {
  data!: Int32Array;
  stride!: number;

  constructor(readonly offset: number) {}

  get(record: number): number {
    return this.data[record * this.stride + this.offset];
  }

  set(record: number, value: number): void {
    this.data[record * this.stride + this.offset] = value;
  }

  add(record: number, amount: number): void {
    this.data[record * this.stride + this.offset] += amount;
  }
}

/**
 * A growable table of typed columns. The columns are interleaved, so that one record's values share a few cache lines.
 * Declare every column before adding the first record.
 */
export class Records implements Fetchable {
  count = 0;
  fetched = 0;
  /** The same memory as `ints`. Record `r` starts at `r * floatStride`. */
  floats!: Float64Array;
  floatStride!: number;
  private ints!: Int32Array;
  private intStride!: number;
  private capacity = 0;
  private readonly floatColumns: FloatColumn[] = [];
  private readonly intColumns: IntColumn[] = [];
  /** A new record. Its memory holds two whole numbers where it does not hold a float. */
  private blank = new Int32Array(0);
  /** The second half of a pair that is still free, or -1. */
  private spareInt = -1;

  float(initial = 0): FloatColumn {
    const column = new FloatColumn(this.widen() / 2);
    this.floatColumns.push(column);
    new Float64Array(this.blank.buffer)[column.offset] = initial;
    return column;
  }

  int(initial = 0): IntColumn {
    const isNewPair = this.spareInt < 0 || this.capacity > 0;
    const column = new IntColumn(isNewPair ? this.widen() : this.spareInt);
    this.spareInt = isNewPair ? column.offset + 1 : -1;
    this.intColumns.push(column);
    this.blank[column.offset] = initial;
    return column;
  }

  /** Returns the new record's number. */
  add(): number {
    const record = this.count++;
    if (record === this.capacity) this.reserve(Math.max(16, 3 * record));
    this.ints.set(this.blank, record * this.intStride);
    return record;
  }

  /** Room costs no memory until it is written to, whereas growing holds two copies for a moment. */
  reserve(capacity: number): void {
    if (capacity <= this.capacity) return;
    this.capacity = capacity;
    this.intStride ??= this.blank.length;
    this.floatStride ??= this.blank.length / 2;
    this.ints = enlarged(this.ints ?? new Int32Array(0), capacity * this.intStride);
    this.floats = new Float64Array(this.ints.buffer);
    for (const column of this.floatColumns) Object.assign(column, { data: this.floats, stride: this.floatStride });
    for (const column of this.intColumns) Object.assign(column, { data: this.ints, stride: this.intStride });
  }

  /** The memory that the records so far take. */
  get bytes(): number {
    return this.count * this.blank.byteLength;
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
    this.blank = enlarged(this.blank, this.blank.length + 2);
    return this.blank.length - 2;
  }
}
