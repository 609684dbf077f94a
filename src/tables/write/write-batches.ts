import { closeSync, openSync, writeSync } from "node:fs";
import { enlarged } from "../../engine/lists.js";
import { type Batch, type BatchColumn, NO_WHOLE } from "../results.js";
import { csvLine, csvNumber, csvText } from "./write-csv.js";
import { LONGEST_NUMBER, putWhole, putYears, sixDecimals } from "./write-digits.js";

/** A file that takes one table, a batch at a time. */
export interface BatchFile {
  write(batch: Batch): void;
  /** Writes what is still held back. */
  finish(): void;
  /** Lets go of the file, finished or not. */
  close(): void;
}

const BUFFER_BYTES = 1 << 18;
const COMMA = 0x2c;
const NEWLINE = 0x0a;
const ID = 0;
const TIME = 1;
const LABEL = 2;
const WHOLE = 3;
const PRECISE = 4;
/** The smallest double has 323 zeros before its digits. */
const LONGEST_PRECISE = 350;
const KINDS = { id: ID, time: TIME, number: TIME, precise: PRECISE, label: LABEL, whole: WHOLE };
const NO_INTEGERS = new Int32Array(0);
const NO_TIMES = new Float64Array(0);

/** One shape for every type of column, which keeps the loop over a row monomorphic. */
class Field {
  kind = ID;
  integers: Int32Array = NO_INTEGERS;
  /** The integer that is an empty cell. */
  empty = 0;
  times: Float64Array = NO_TIMES;
  /** Each label as a CSV field, padded so that it can be copied four bytes at a time. */
  words: Int32Array = NO_INTEGERS;
  firstWords: Int32Array = NO_INTEGERS;
  byteLengths: Int32Array = NO_INTEGERS;
  longest = LONGEST_NUMBER;
  labelCount = 0;
  private wordCount = 0;

  take(column: BatchColumn): void {
    this.kind = KINDS[column.type];
    this.empty = column.type === "whole" ? NO_WHOLE : 0;
    if (column.type === "precise") this.longest = LONGEST_PRECISE;
    if (column.type === "time" || column.type === "precise") this.times = column.values;
    else if (column.type === "number") this.times = column.values.map(sixDecimals);
    else this.integers = column.values;
    if (column.type === "label" && column.labels.length > this.labelCount) this.encode(column.labels);
  }

  /** Encodes the labels that are new. */
  private encode(labels: readonly string[]): void {
    if (labels.length > this.firstWords.length) {
      this.firstWords = enlarged(this.firstWords, labels.length + this.labelCount);
      this.byteLengths = enlarged(this.byteLengths, this.firstWords.length);
    }
    for (let index = this.labelCount; index < labels.length; index++) {
      // Kinds of event that follow each other often have the same words.
      if (index > 0 && labels[index] === labels[index - 1]) {
        this.firstWords[index] = this.firstWords[index - 1];
        this.byteLengths[index] = this.byteLengths[index - 1];
        continue;
      }
      const padded = Buffer.from(`${csvText(labels[index])}   `);
      const length = padded.length - 3;
      this.firstWords[index] = this.wordCount;
      this.byteLengths[index] = length;
      this.longest = Math.max(this.longest, length);
      if (this.wordCount + length > this.words.length) this.words = enlarged(this.words, 2 * (this.wordCount + length));
      for (let at = 0; at < length; at += 4) this.words[this.wordCount++] = padded.readInt32LE(at);
    }
    this.labelCount = labels.length;
  }
}

function putLabel(out: DataView, at: number, field: Field, label: number): number {
  if (label < 0 || label >= field.labelCount) throw new RangeError(`A column has no label ${label}`);
  const end = at + field.byteLengths[label];
  let word = field.firstWords[label];
  for (let next = at; next < end; next += 4) out.setInt32(next, field.words[word++], true);
  return end;
}

function putPrecise(out: DataView, at: number, value: number): number {
  const text = csvNumber(value);
  for (let index = 0; index < text.length; index++) out.setUint8(at + index, text.charCodeAt(index));
  return at + text.length;
}

function putRow(out: DataView, start: number, fields: readonly Field[], row: number): number {
  let at = start;
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    if (field.kind === TIME) at = putYears(out, at, field.times[row]);
    else if (field.kind === LABEL) at = putLabel(out, at, field, field.integers[row]);
    else if (field.kind === PRECISE) at = putPrecise(out, at, field.times[row]);
    else if (field.integers[row] !== field.empty) {
      if (field.integers[row] < 0) throw new RangeError(`Nobody has the number ${field.integers[row]}`);
      at = putWhole(out, at, field.integers[row]);
    }
    out.setUint8(at++, COMMA);
  }
  out.setUint8(at - 1, NEWLINE);
  return at;
}

/** Writes are synchronous, so that a fast simulation cannot pile up rows in memory ahead of a slow disk. */
export class CsvFile implements BatchFile {
  private descriptor: number | undefined;
  private fields: Field[] | undefined;
  private buffer = new DataView(new ArrayBuffer(2 * BUFFER_BYTES));
  private used = 0;

  constructor(path: string) {
    this.descriptor = openSync(path, "wx");
  }

  write({ columns, length }: Batch): void {
    if (this.fields === undefined) {
      this.fields = columns.map(() => new Field());
      const header = Buffer.from(csvLine(columns.map(({ name }) => name)));
      this.send(header, header.length);
    }
    const fields = this.fields;
    for (const [index, column] of columns.entries()) fields[index].take(column);
    this.makeRoom(fields.reduce((bytes, field) => bytes + field.longest + 4, 0));
    for (let row = 0; row < length; row++) {
      this.used = putRow(this.buffer, this.used, fields, row);
      if (this.used >= BUFFER_BYTES) this.finish();
    }
  }

  finish(): void {
    this.send(this.buffer, this.used);
    this.used = 0;
  }

  close(): void {
    const descriptor = this.descriptor;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private makeRoom(longestRow: number): void {
    if (BUFFER_BYTES + longestRow <= this.buffer.byteLength) return;
    this.finish();
    this.buffer = new DataView(new ArrayBuffer(BUFFER_BYTES + longestRow));
  }

  private send(bytes: NodeJS.ArrayBufferView, length: number): void {
    if (this.descriptor === undefined) throw new Error("The file is already closed");
    for (let sent = 0; sent < length; ) sent += writeSync(this.descriptor, bytes, sent, length - sent);
  }
}
