import { compilable } from "./compiler/compilable.js";
import { EMPTY, enlarged, IntList, ListStore } from "./lists.js";

/** What `pop` gives when nothing is due. */
export const NOTHING = -1;

function pastTime(time: number, now: number): RangeError {
  return new RangeError(`Cannot schedule at ${time}: the time is already ${now}`);
}

/** Items in order of time and then of number. It is our own because every event passes through it. */
class Heap {
  static readonly varying = ["size", "times", "items"];
  size = 0;
  times: Float64Array;
  items: Int32Array;

  constructor(room: number) {
    this.times = new Float64Array(room + 1);
    this.items = new Int32Array(room + 1);
  }

  /** The item's time is in `due`, so that no fraction crosses the call. */
  push(item: number, due: Float64Array): void {
    if (this.size + 1 === this.items.length) this.grow();
    const { times, items } = this;
    const time = due[item];
    let place = this.size++;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (times[parent] < time || (times[parent] === time && items[parent] <= item)) break;
      times[place] = times[parent];
      items[place] = items[parent];
      place = parent;
    }
    times[place] = time;
    items[place] = item;
  }

  dropFirst(): void {
    const { times, items } = this;
    const size = --this.size;
    const time = times[size];
    const item = items[size];
    let place = 0;
    // The last entry stays where it is until the end, so a missing right child compares as that entry.
    for (let child = 1; child < size; child = 2 * place + 1) {
      const left = times[child];
      const right = times[child + 1];
      // Sums of truths, since a branch here could not be predicted.
      child += +(right < left) | (+(right === left) & +(items[child + 1] < items[child]));
      if (time < times[child] || (time === times[child] && item <= items[child])) break;
      times[place] = times[child];
      items[place] = items[child];
      place = child;
    }
    times[place] = time;
    items[place] = item;
  }

  private grow(): void {
    this.times = enlarged(this.times, 2 * this.items.length);
    this.items = enlarged(this.items, 2 * this.items.length);
  }
}

export interface QueueOptions {
  readonly start: number;
  /** Items due at or after this never come up. */
  readonly end: number;
  readonly buckets: number;
  /** How many items to make room for. More can come, at some cost in speed. */
  readonly room: number;
  /** Told which items are about to come up. */
  readonly onApproach?: (items: IntList) => void;
}

/**
 * The next due time of each of many numbered items. Items wait unsorted in buckets of time, and only the current
 * bucket is a heap. Of items due at the same time, the lowest number goes first.
 *
 * Rescheduling leaves the old entry behind; it is known by its time, and dropped when its bucket opens or it is popped.
 */
export class EventQueue {
  static readonly varying = ["time", "limit", "due", "known", "current"];
  static readonly inlined = ["schedule"];
  /** When the item last popped was due. */
  time = Number.NaN;
  /** `pop` gives only what is due before this. */
  limit = Number.NaN;
  private due: Float64Array;
  /** Items from this number on have never been scheduled. */
  private known = 0;
  private readonly buckets: Int32Array;
  private readonly waiting: ListStore;
  private readonly opened = new IntList();
  private current = -1;
  private readonly heap: Heap;
  /** Held apart, so that a queue of any size runs the same compiled code. */
  private readonly scale: { readonly start: number; readonly end: number; readonly bucketsPerUnit: number };
  private readonly onApproach: QueueOptions["onApproach"];

  constructor({ start, end, buckets, room, onApproach }: QueueOptions) {
    this.time = start;
    this.limit = end;
    this.due = new Float64Array(room);
    this.buckets = new Int32Array(buckets + 1);
    this.waiting = new ListStore(16, 16 * buckets + 4 * room);
    this.heap = new Heap(room);
    this.scale = { start, end, bucketsPerUnit: buckets / (end - start) };
    this.onApproach = onApproach;
  }

  /** Replaces the item's due time. Infinity takes it out. */
  schedule(item: number, time: number): void {
    if (!(time >= this.time)) throw pastTime(time, this.time);
    if (item >= this.known) this.learnOf(item);
    if (this.due[item] === time) return;
    this.due[item] = time;
    if (time >= this.scale.end) return;
    const bucket = this.bucketOf(time);
    if (bucket <= this.current) this.heap.push(item, this.due);
    else this.buckets[bucket] = this.waiting.push(this.buckets[bucket], item);
  }

  /** Takes out the earliest item, if it is due before `limit`. */
  pop(): number {
    const { heap, limit } = this;
    for (;;) {
      if (heap.size === 0) {
        if (this.current >= this.bucketOf(Math.min(limit, this.scale.end))) return NOTHING;
        this.openNextBucket();
        continue;
      }
      const time = heap.times[0];
      if (time >= limit) return NOTHING;
      const item = heap.items[0];
      heap.dropFirst();
      if (this.due[item] !== time) continue;
      this.due[item] = Infinity;
      this.time = time;
      return item;
    }
  }

  private bucketOf(time: number): number {
    return ((time - this.scale.start) * this.scale.bucketsPerUnit) | 0;
  }

  private openNextBucket(): void {
    const { opened, due } = this;
    const list = this.buckets[++this.current];
    if (list === EMPTY) return;
    const { items, length } = this.waiting.read(list, opened);
    this.waiting.release(list);
    let kept = 0;
    for (let index = 0; index < length; index++) {
      const item = items[index];
      items[kept] = item;
      // A sum, not a branch, so that the reads from memory overlap.
      kept += +(due[item] < this.scale.end) & +(this.bucketOf(Math.min(due[item], this.scale.end)) === this.current);
    }
    opened.length = kept;
    this.onApproach?.(opened);
    // The list has the newest first, and ties go in faster from the oldest.
    for (let index = kept - 1; index >= 0; index--) this.heap.push(items[index], due);
  }

  private learnOf(item: number): void {
    if (item >= this.due.length) this.due = enlarged(this.due, 2 * item + 1);
    while (this.known <= item) this.due[this.known++] = Infinity;
  }
}

compilable({ code: () => [Heap, EventQueue], uses: () => [EMPTY, NOTHING, enlarged, pastTime] });
