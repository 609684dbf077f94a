import { compilable } from "./compiler/compilable.js";
import { type Fetchable, type IntList, lineAlignedInts } from "./lists.js";
import { INTS_A_CACHE_LINE, layOut, USUAL } from "./record-layout.js";

/** A number for every record. */
export class FloatColumn {
  static readonly inlined = ["place"];
  readonly width = 2;
  /** It is set when room is first reserved. */
  offset = 0;

  constructor(
    private readonly records: Records,
    readonly initial: number,
    public group: string,
  ) {}

  get(record: number): number {
    return this.records.floats[this.place(record)];
  }

  set(record: number, value: number): void {
    this.records.floats[this.place(record)] = value;
  }

  add(record: number, amount: number): void {
    this.records.floats[this.place(record)] += amount;
  }

  private place(record: number): number {
    return this.records.holdsOne ? this.offset : (record * this.records.floatStride + this.offset) >>> 0;
  }

  /** As `IntColumn.fetch`. */
  fetch({ items, length }: IntList): void {
    const { ints, intStride } = this.records;
    let sum = 0;
    for (let index = 0; index < length; index++) sum ^= ints[items[index] * intStride + 2 * this.offset];
    this.records.fetched = sum;
  }
}

/** A 32-bit whole number for every record. It shares no code with `FloatColumn`, so that each sees one array type. */
export class IntColumn {
  static readonly inlined = ["place"];
  readonly width = 1;
  offset = 0;

  constructor(
    private readonly records: Records,
    readonly initial: number,
    public group: string,
  ) {}

  get(record: number): number {
    return this.records.ints[this.place(record)];
  }

  set(record: number, value: number): void {
    this.records.ints[this.place(record)] = value;
  }

  add(record: number, amount: number): void {
    this.records.ints[this.place(record)] += amount;
  }

  /** The shift spares V8 a check for overflow. */
  private place(record: number): number {
    return this.records.holdsOne ? this.offset : (record * this.records.intStride + this.offset) >>> 0;
  }

  /** Reads ahead this column of some records, and with it those that share its cache line. */
  fetch({ items, length }: IntList): void {
    let sum = 0;
    for (let index = 0; index < length; index++) sum ^= this.get(items[index]);
    this.records.fetched = sum;
  }
}

/**
 * A growable table of typed columns. The columns are interleaved, so that one record's values share a few cache lines.
 * Declare every column before adding the first record.
 */
export class Records implements Fetchable {
  static readonly varying = ["count", "fetched", "floats", "ints", "capacity"];
  count = 0;
  /** Something made of what was read ahead, so that V8 cannot drop the reads. */
  fetched = 0;
  // These two share their memory. They are first assigned when room is reserved, so that V8 takes them for constants.
  floats!: Float64Array;
  ints!: Int32Array;
  /** Whether each record takes the place of the one before. Compiled code then needs no arithmetic to find a value. */
  holdsOne = false;
  floatStride = 0;
  intStride = 0;
  private capacity = 0;
  /** How much of a record is read ahead, in whole numbers. */
  private usualLength = 0;
  private readonly floatColumns: FloatColumn[] = [];
  private readonly intColumns: IntColumn[] = [];

  /** `group` says which columns it is read with, as `layOut` describes. */
  float(initial = 0, group = USUAL): FloatColumn {
    this.needNoRecords();
    const column = new FloatColumn(this, initial, group);
    this.floatColumns.push(column);
    return column;
  }

  int(initial = 0, group = USUAL): IntColumn {
    this.needNoRecords();
    const column = new IntColumn(this, initial, group);
    this.intColumns.push(column);
    return column;
  }

  /** Returns the new record's number. */
  add(): number {
    const record = this.count++;
    if (!this.holdsOne && record === this.capacity) this.reserve(Math.max(16, 3 * record));
    for (const column of this.floatColumns) column.set(record, column.initial);
    for (const column of this.intColumns) column.set(record, column.initial);
    return record;
  }

  /** Room costs no memory until it is written to, whereas growing holds two copies for a moment. */
  reserve(capacity: number): void {
    if (capacity <= this.capacity) return;
    if (this.capacity === 0) this.placeColumns();
    const ints = lineAlignedInts(capacity * this.intStride);
    if (this.capacity > 0) ints.set(this.ints);
    this.ints = ints;
    this.floats = new Float64Array(ints.buffer, ints.byteOffset);
    this.capacity = capacity;
  }

  /** In place of `reserve`, where only the latest record is ever read. */
  reserveOne(): void {
    this.holdsOne = true;
    this.reserve(1);
  }

  /** The memory that the records so far take. */
  get bytes(): number {
    return Math.min(this.count, this.capacity) * this.intStride * Int32Array.BYTES_PER_ELEMENT;
  }

  clear(): void {
    this.count = 0;
  }

  fetch({ items, length }: IntList): void {
    const { ints, intStride, usualLength } = this;
    const overhang = intStride % INTS_A_CACHE_LINE === 0 ? 0 : INTS_A_CACHE_LINE - 1;
    let sum = 0;
    for (let at = 0; at < usualLength + overhang; at += INTS_A_CACHE_LINE) {
      const offset = Math.min(at, usualLength - 1);
      for (let index = 0; index < length; index++) sum ^= ints[items[index] * intStride + offset];
    }
    this.fetched = sum;
  }

  private placeColumns(): void {
    const columns = [...this.intColumns, ...this.floatColumns];
    const { places, length, usualLength } = layOut(columns);
    for (const [index, column] of columns.entries()) column.offset = places[index] / column.width;
    this.intStride = length;
    this.floatStride = length / 2;
    this.usualLength = usualLength;
  }

  private needNoRecords(): void {
    if (this.capacity > 0) throw new Error("Columns, alarms and streams must be made during set-up, before any record");
  }
}

compilable({ code: () => [FloatColumn, IntColumn, Records], uses: () => [INTS_A_CACHE_LINE] });
