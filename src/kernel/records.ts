import { enlarged } from "./lists.js";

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
export class Records {
  count = 0;
  /** Record `r` starts at `r * floatStride`. For the few loops that cannot afford a column. */
  floats!: Float64Array;
  floatStride!: number;
  ints!: Int32Array;
  intStride!: number;
  private capacity = 0;
  private readonly floatColumns: FloatColumn[] = [];
  private readonly intColumns: IntColumn[] = [];
  private firstFloats = new Float64Array(0);
  private firstInts = new Int32Array(0);

  float(initial = 0): FloatColumn {
    this.refuseLateColumn();
    const column = new FloatColumn(this.floatColumns.length);
    this.floatColumns.push(column);
    this.firstFloats = Float64Array.of(...this.firstFloats, initial);
    return column;
  }

  int(initial = 0): IntColumn {
    this.refuseLateColumn();
    const column = new IntColumn(this.intColumns.length);
    this.intColumns.push(column);
    this.firstInts = Int32Array.of(...this.firstInts, initial);
    return column;
  }

  /** Returns the new record's number. */
  add(): number {
    const record = this.count++;
    if (record === this.capacity) this.reserve(Math.max(16, 3 * record));
    const { floats, floatStride, firstFloats, ints, intStride, firstInts } = this;
    for (let at = 0; at < floatStride; at++) floats[record * floatStride + at] = firstFloats[at];
    for (let at = 0; at < intStride; at++) ints[record * intStride + at] = firstInts[at];
    return record;
  }

  /** Room costs no memory until it is written to, whereas growing holds two copies for a moment. */
  reserve(capacity: number): void {
    if (capacity <= this.capacity) return;
    this.capacity = capacity;
    this.floatStride ??= this.floatColumns.length;
    this.intStride ??= this.intColumns.length;
    this.floats = enlarged(this.floats ?? new Float64Array(0), capacity * this.floatStride);
    this.ints = enlarged(this.ints ?? new Int32Array(0), capacity * this.intStride);
    for (const column of this.floatColumns) Object.assign(column, { data: this.floats, stride: this.floatStride });
    for (const column of this.intColumns) Object.assign(column, { data: this.ints, stride: this.intStride });
  }

  clear(): void {
    this.count = 0;
  }

  private refuseLateColumn(): void {
    if (this.capacity > 0) throw new Error("Columns, alarms and streams must be made during set-up, before any record");
  }
}
