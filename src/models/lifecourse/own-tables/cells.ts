import { compilable } from "../../../engine/compiler/compilable.js";
import { enlarged } from "../../../engine/lists.js";
import { InputError } from "../../../tables/problems.js";
import type { DeclaredTable, Sheet } from "./declared.js";

export const MAX_CELLS = 1_000_000;
/** A number beyond this cannot be summed. */
export const LARGEST = 1e250;

/** A sum is four numbers: a bound on what has been added, and three bins, each worth this many times the next. */
const SLOT = 4;
const BIN = 2 ** 20;
const LOWEST_BOUND = 2 ** -900;
/** Adding and removing a bound times this rounds a number to the units of the first bin. */
const ROUNDER = (3 * 2 ** 52) / BIN;
const FIRST_ROOM = 64;

/** The cells in use, in no useful order. */
export interface CellsData {
  readonly count: number;
  readonly keys: Float64Array;
  readonly sums: Float64Array;
}

export function tooManyCells({ name, place }: DeclaredTable): InputError {
  const cause = `the table "${name}" would have more than ${MAX_CELLS.toLocaleString("en")} cells`;
  return new InputError([{ ...place, cause, fix: "Use fewer items in `by`, or cut its numbers more widely." }]);
}

/** Moves a sum's bins up until they can take a number of this size. */
function raise(sums: Float64Array, at: number, size: number): void {
  if (sums[at] === 0) sums[at] = LOWEST_BOUND;
  while (size > sums[at]) {
    sums[at] *= BIN;
    sums[at + 3] = sums[at + 2];
    sums[at + 2] = sums[at + 1];
    sums[at + 1] = 0;
  }
}

/**
 * Sums in cells that are found by their keys. Only cells that are used take memory.
 *
 * No sum depends on the order of its terms (Demmel and Nguyen 2015). Each term is split at fixed powers of two, and the
 * pieces are summed exactly, in the three bins from the largest term's down. That keeps 12 digits of it, or more.
 */
export class Cells {
  static readonly varying = ["count", "keys", "sums", "places"];
  static readonly inlined = ["add"];
  count = 0;
  /** Set this before `find`. It must hold no NaN, and no negative zero. */
  readonly key: Float64Array;
  private readonly keyBits: Int32Array;
  private readonly depth: number;
  private readonly width: number;
  private keys: Float64Array;
  private sums: Float64Array;
  /** A hash table of cells, each plus 1. At most half of it is full. */
  private places = new Int32Array(2 * FIRST_ROOM);

  constructor(readonly sheet: Sheet) {
    this.depth = sheet.keys.length;
    this.width = SLOT * sheet.sums.length;
    this.key = new Float64Array(this.depth);
    this.keyBits = new Int32Array(this.key.buffer);
    this.keys = new Float64Array(FIRST_ROOM * this.depth);
    this.sums = new Float64Array(FIRST_ROOM * this.width);
  }

  get bytes(): number {
    return this.keys.byteLength + this.sums.byteLength + this.places.byteLength;
  }

  /** The cell that has `key`. It is made if there is none. */
  find(): number {
    const place = this.placeOfKey();
    const cell = this.places[place] - 1;
    return cell >= 0 ? cell : this.open(place);
  }

  /** `amount` must be smaller than `LARGEST`. */
  add(cell: number, column: number, amount: number): void {
    const { sums } = this;
    const at = (Math.imul(cell, this.width) + SLOT * column) | 0;
    if (Math.abs(amount) > sums[at]) raise(sums, at, Math.abs(amount));
    const first = sums[at] * ROUNDER;
    const second = first / BIN;
    const third = second / BIN;
    const high = amount + first - first;
    const middle = amount - high + second - second;
    sums[at + 1] += high;
    sums[at + 2] += middle;
    sums[at + 3] += amount - high - middle + third - third;
  }

  keysOf(cell: number): Float64Array {
    return this.keys.subarray(cell * this.depth, (cell + 1) * this.depth);
  }

  sumOf(cell: number, column: number): number {
    const at = cell * this.width + SLOT * column;
    return this.sums[at + 3] + this.sums[at + 2] + this.sums[at + 1];
  }

  data(): CellsData {
    const { count } = this;
    return { count, keys: this.keys.slice(0, count * this.depth), sums: this.sums.slice(0, count * this.width) };
  }

  /** Adds other cells of the same sheet. */
  absorb({ count, keys, sums }: CellsData): void {
    for (let cell = 0; cell < count; cell++) {
      for (let at = 0; at < this.depth; at++) this.key[at] = keys[cell * this.depth + at];
      const first = this.find() * this.width;
      for (let slot = 0; slot < this.width; slot += SLOT) this.absorbSum(first + slot, sums, cell * this.width + slot);
    }
  }

  private absorbSum(at: number, other: Float64Array, from: number): void {
    if (other[from] === 0) return;
    const { sums } = this;
    raise(sums, at, other[from]);
    const lower = Math.round(Math.log2(sums[at] / other[from]) / Math.log2(BIN));
    for (let bin = 1; bin + lower < SLOT; bin++) sums[at + bin + lower] += other[from + bin];
  }

  /** The place that holds the cell of `key`, or else the empty one that it would take. */
  private placeOfKey(): number {
    const { places, keyBits } = this;
    let hash = 0;
    for (let at = 0; at < this.depth; at++) {
      hash = Math.imul(hash ^ keyBits[2 * at] ^ keyBits[2 * at + 1], -0x61c88647);
      hash ^= hash >>> 15;
    }
    const last = places.length - 1;
    let place = (Math.imul(hash, -0x7a143595) >>> Math.clz32(last)) | 0;
    while (places[place] !== 0 && !this.hasKey(places[place] - 1)) place = (place + 1) & last;
    return place;
  }

  private hasKey(cell: number): boolean {
    const { keys, key, depth } = this;
    for (let at = 0; at < depth; at++) if (keys[Math.imul(cell, depth) + at] !== key[at]) return false;
    return true;
  }

  /** As a closure it stays out of compiled code, which V8 would otherwise throw away whenever the cells grow. */
  private readonly open = (place: number): number => {
    if (this.count === MAX_CELLS) throw tooManyCells(this.sheet.table);
    const cell = this.count++;
    this.keys.set(this.key, cell * this.depth);
    this.places[place] = cell + 1;
    if (2 * this.count === this.places.length) this.grow();
    return cell;
  };

  /** It leaves `key` as that of the last cell. */
  private grow(): void {
    this.keys = enlarged(this.keys, 2 * this.keys.length);
    this.sums = enlarged(this.sums, 2 * this.sums.length);
    this.places = new Int32Array(2 * this.places.length);
    for (let cell = 0; cell < this.count; cell++) {
      this.key.set(this.keysOf(cell));
      this.places[this.placeOfKey()] = cell + 1;
    }
  }
}

compilable({ code: () => [Cells], uses: () => [BIN, ROUNDER, SLOT, raise] });
