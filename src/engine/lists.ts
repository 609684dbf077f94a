import { compilable } from "./compiler/compilable.js";

/** A copy of `array` with room for `length` items. */
export function enlarged<Items extends Int16Array | Int32Array | Float64Array>(array: Items, length: number): Items {
  const larger = new (array.constructor as new (length: number) => Items)(length);
  larger.set(array);
  return larger;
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

  includes(value: number): boolean {
    for (let index = 0; index < this.length; index++) if (this.items[index] === value) return true;
    return false;
  }

  clear(): this {
    this.length = 0;
    return this;
  }

  grow(): void {
    this.items = enlarged(this.items, 2 * this.items.length + 16);
  }
}

/**
 * A large store whose parts can be read ahead. One read from main memory takes as long as a whole event, but many
 * reads that do not wait for each other take little longer than one. It changes no result.
 */
export interface Fetchable {
  fetch(parts: IntList): void;
  /** Something made of what was read, so that the compiler cannot drop the reads. */
  fetched: number;
}

/** The handle of a list with nothing in it. */
export const EMPTY = 0;

/**
 * Millions of short lists of whole numbers in one array. A list is a chain of chunks, newest first; a chunk's first
 * cell holds the handle of the rest. A handle is the position of the newest item, so a push touches one cache line.
 */
export class ListStore implements Fetchable {
  static readonly varying = ["fetched", "cells", "used", "released"];
  fetched = 0;
  private cells: Int32Array;
  private used: number;
  private released = EMPTY;
  private readonly mask: number;

  /** `chunk` is a power of two, up to 16. `room` is the cells to start with, which cost no memory until they are written to. */
  constructor(
    private readonly chunk: number,
    room = 0,
  ) {
    this.cells = new Int32Array(chunk * Math.ceil((room + 1024) / chunk));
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
    const { cells, mask } = this;
    let length = 0;
    for (let at = list; at !== EMPTY; at = cells[at]) {
      if (length + mask > into.items.length) into.grow();
      const { items } = into;
      while ((at & mask) !== 0) items[length++] = cells[at--];
    }
    into.length = length;
    return into;
  }

  fetch({ items, length }: IntList): void {
    const { cells, mask } = this;
    let sum = 0;
    for (let index = 0; index < length; index++) sum ^= cells[cells[items[index] & ~mask]];
    this.fetched = sum;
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
    if (this.used === this.cells.length) this.cells = enlarged(this.cells, 3 * this.used);
    this.used += this.chunk;
    return this.used - this.chunk;
  }
}

compilable({ code: () => [IntList, ListStore], uses: () => [EMPTY, enlarged] });
