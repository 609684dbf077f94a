import { compilable } from "./compiler/compilable.js";

/** A copy of `array` with room for `length` items. */
export function enlarged<Items extends Int16Array | Int32Array | Float64Array>(array: Items, length: number): Items {
  const larger = new (array.constructor as new (length: number) => Items)(length);
  larger.set(array);
  return larger;
}

/** The C library puts a large block 16 bytes past the start of a page, so this much more reaches a cache line. */
const BYTES_TO_A_LINE = 48;

/** An array that, if it is large, is likely to start where a cache line does. */
export function lineAlignedInts(length: number): Int32Array {
  return new Int32Array(new ArrayBuffer(4 * length + BYTES_TO_A_LINE), BYTES_TO_A_LINE);
}

/** A list of whole numbers that can be emptied and refilled without allocating. */
export class IntList {
  static readonly varying = ["items", "length"];
  items: Int32Array;
  length = 0;

  constructor(room = 64) {
    this.items = new Int32Array(room);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.grow();
    this.items[this.length++] = value;
  }

  append({ items, length }: IntList): void {
    while (this.items.length < this.length + length) this.grow();
    this.items.set(items.subarray(0, length), this.length);
    this.length += length;
  }

  /** Takes out the item at a place, and keeps the order of the others. */
  remove(place: number): void {
    this.items.copyWithin(place, place + 1, this.length--);
  }

  includes(value: number): boolean {
    for (let index = 0; index < this.length; index++) if (this.items[index] === value) return true;
    return false;
  }

  clear(): this {
    this.length = 0;
    return this;
  }

  copy(): Int32Array {
    return this.items.slice(0, this.length);
  }

  grow(): void {
    this.items = enlarged(this.items, 2 * this.items.length + 16);
  }
}

/** As `IntList`, for any numbers. */
export class FloatList {
  static readonly varying = ["items", "length"];
  static readonly inlined = ["push"];
  items = new Float64Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) this.items = enlarged(this.items, 2 * this.length);
    this.items[this.length++] = value;
  }

  clear(): this {
    this.length = 0;
    return this;
  }

  copy(): Float64Array {
    return this.items.slice(0, this.length);
  }
}

/** The whole numbers from 0 up to, but not including, `limit`. */
export function numbersBelow(limit: number): Int32Array {
  const all = new Int32Array(limit);
  for (let number = 0; number < limit; number++) all[number] = number;
  return all;
}

/**
 * A large store whose parts can be read ahead. One read from main memory takes as long as a whole event, but many
 * reads that do not wait for each other take little longer than one. It changes no result.
 */
export interface Fetchable {
  fetch(parts: IntList): void;
}

/** The handle of a list with nothing in it. */
export const EMPTY = 0;

/**
 * Millions of short lists of whole numbers in one array. A list is a chain of chunks, newest first; a chunk's first
 * cell holds the handle of the rest. A handle is the position of the newest item, so a push touches one cache line.
 */
export class ListStore implements Fetchable {
  static readonly varying = ["cells", "used", "released"];
  private cells: Int32Array;
  private used: number;
  private released = EMPTY;
  private readonly mask: number;

  /** `chunk` is a power of two, up to 16. `room` is the cells to start with, which cost no memory until they are written to. */
  constructor(
    private readonly chunk: number,
    room = 0,
  ) {
    this.cells = lineAlignedInts(chunk * Math.ceil((room + 1024) / chunk));
    this.used = chunk;
    this.mask = chunk - 1;
  }

  /** The memory that the chunks so far take. */
  get bytes(): number {
    return this.used * Int32Array.BYTES_PER_ELEMENT;
  }

  /** Returns the list's new handle. */
  push(list: number, value: number): number {
    let end = list + 1;
    if (list === EMPTY || (end & this.mask) === 0) {
      const chunk = this.freeChunk();
      this.cells[chunk] = list;
      end = chunk + 1;
    }
    this.cells[end] = value;
    return end;
  }

  /** Fills `into` with the list, newest item first. */
  read(list: number, into: IntList): IntList {
    return this.append(list, into.clear());
  }

  /** As `read`, but after what `into` holds already. */
  append(list: number, into: IntList): IntList {
    const { cells, mask } = this;
    let { length } = into;
    for (let at = list; at !== EMPTY; at = cells[at]) {
      if (length + mask > into.items.length) into.grow();
      const { items } = into;
      while ((at & mask) !== 0) items[length++] = cells[at--];
    }
    into.length = length;
    return into;
  }

  /** Reads ahead the lists with these handles, a chunk of each at a time. It uses up `lists`. */
  fetch(lists: IntList): void {
    const { cells, mask } = this;
    const { items } = lists;
    for (let left = lists.length; left > 0; ) {
      for (let index = 0; index < left; index++) items[index] = cells[items[index] & ~mask];
      const read = left;
      left = 0;
      for (let index = 0; index < read; index++) {
        items[left] = items[index];
        left += +(items[index] !== EMPTY);
      }
    }
    lists.clear();
  }

  /** Gives a list's chunks back for reuse. */
  release(list: number): void {
    for (let at = list; at !== EMPTY; ) {
      const chunk = at & ~this.mask;
      at = this.cells[chunk];
      this.cells[chunk] = this.released;
      this.released = chunk;
    }
  }

  private freeChunk(): number {
    const reused = this.released;
    if (reused !== EMPTY) {
      this.released = this.cells[reused];
      return reused;
    }
    if (this.used === this.cells.length) this.grow();
    this.used += this.chunk;
    return this.used - this.chunk;
  }

  private grow(): void {
    const cells = lineAlignedInts(3 * this.used);
    cells.set(this.cells);
    this.cells = cells;
  }
}

compilable({ code: () => [IntList, FloatList, ListStore], uses: () => [EMPTY, enlarged] });
