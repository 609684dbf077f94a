import { compilable } from "./compiler/compilable.js";
import { Heap } from "./heap.js";
import { IntList, ListStore } from "./lists.js";
import type { FloatColumn } from "./records.js";

/** What `pop` gives when nothing is due. */
export const NOTHING = -1;

/** So many items at a time are announced to `onApproach`. */
const BATCH = 48;
/** More items than this that are due at nearly the same time are sorted by the heap, and not by insertion. */
const LONGEST_INSERTION = 16;

function pastTime(time: number, now: number): RangeError {
  return new RangeError(`Cannot schedule at ${time}: the time is already ${now}`);
}

export interface QueueOptions {
  /** Where the queue keeps each item's time. It starts at Infinity. */
  readonly due: FloatColumn;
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
 * The next due time of each of many numbered items. Items wait unsorted in buckets of time, and a bucket is sorted
 * when its turn comes. What is scheduled into it after that waits in a heap. Of items due at the same time, the lowest number goes first.
 *
 * Rescheduling leaves the old entry behind; it is known by its time, and dropped when its bucket opens or it is popped.
 */
export class EventQueue {
  static readonly varying = ["time", "limit", "current", "next", "announced", "count"];
  static readonly inlined = ["schedule", "slotOf"];
  /** When the item last popped was due. */
  time = Number.NaN;
  /** `pop` gives only what is due before this. */
  limit = Number.NaN;
  private readonly due: FloatColumn;
  private readonly buckets: Int32Array;
  private readonly waiting: ListStore;
  private readonly opened: IntList;
  private current = -1;
  /** The current bucket in order. It has `count` entries, of which `next` have been popped. */
  private readonly items: Int32Array;
  private readonly times: Float64Array;
  private count = 0;
  private next = 0;
  private announced = 0;
  /** For sorting: by slot of time within the bucket, where its entries end. */
  private readonly ends: Int32Array;
  private readonly batch = new IntList();
  private readonly heap: Heap;
  /** Held apart, so that a queue of any size runs the same compiled code. */
  private readonly scale: { readonly start: number; readonly end: number; readonly bucketsPerUnit: number };
  private readonly onApproach: QueueOptions["onApproach"];

  constructor({ due, start, end, buckets, room, onApproach }: QueueOptions) {
    this.time = start;
    this.limit = end;
    this.due = due;
    this.buckets = new Int32Array(buckets + 1);
    this.waiting = new ListStore(16, 16 * buckets + 4 * room);
    this.opened = new IntList(room);
    this.items = new Int32Array(room);
    this.times = new Float64Array(room);
    this.ends = new Int32Array(room + 1);
    this.heap = new Heap(due, room);
    this.scale = { start, end, bucketsPerUnit: buckets / (end - start) };
    this.onApproach = onApproach;
  }

  /** Replaces the item's due time. Infinity takes it out. */
  schedule(item: number, time: number): void {
    if (!(time >= this.time)) throw pastTime(time, this.time);
    if (this.due.get(item) === time) return;
    this.due.set(item, time);
    if (time >= this.scale.end) return;
    const bucket = this.bucketOf(time);
    if (bucket <= this.current) this.heap.push(item);
    else this.buckets[bucket] = this.waiting.push(this.buckets[bucket], item);
  }

  /** Takes out the earliest item, if it is due before `limit`. */
  pop(): number {
    const { heap, limit } = this;
    for (;;) {
      const { next } = this;
      if (next === this.announced && next < this.count) this.announce();
      let time = next < this.count ? this.times[next] : Infinity;
      let item = next < this.count ? this.items[next] : NOTHING;
      if (heap.size > 0 && (heap.times[0] < time || (heap.times[0] === time && heap.items[0] < item))) {
        time = heap.times[0];
        item = heap.items[0];
        if (time >= limit) return NOTHING;
        heap.dropFirst();
      } else if (item === NOTHING) {
        if (this.current >= this.bucketOf(Math.min(limit, this.scale.end))) return NOTHING;
        this.openNextBucket();
        continue;
      } else if (time >= limit) return NOTHING;
      else this.next++;
      if (this.due.get(item) !== time) continue;
      this.due.set(item, Infinity);
      this.time = time;
      return item;
    }
  }

  private bucketOf(time: number): number {
    return ((time - this.scale.start) * this.scale.bucketsPerUnit) | 0;
  }

  private announce(): void {
    const batch = this.batch.clear();
    const end = Math.min(this.count, this.announced + BATCH);
    while (this.announced < end) batch.push(this.items[this.announced++]);
    this.onApproach?.(batch);
  }

  private openNextBucket(): void {
    const { opened, due } = this;
    const list = this.buckets[++this.current];
    const { items, length } = this.waiting.read(list, opened);
    this.waiting.release(list);
    due.fetch(opened);
    let kept = 0;
    for (let index = 0; index < length; index++) {
      const item = items[index];
      items[kept] = item;
      // A sum, since a branch here could not be predicted.
      kept +=
        +(due.get(item) < this.scale.end) & +(this.bucketOf(Math.min(due.get(item), this.scale.end)) === this.current);
    }
    while (kept > this.items.length) this.heap.push(items[--kept]);
    this.next = 0;
    this.announced = 0;
    this.sort(items, kept);
  }

  /** Which of `slots` even parts of the current bucket an item is due in. */
  private slotOf(item: number, slots: number): number {
    return (((this.due.get(item) - this.scale.start) * this.scale.bucketsPerUnit - this.current) * slots) | 0;
  }

  /** Deals some items into as many slots, and inserts each in its place within its slot. */
  private sort(unsorted: Int32Array, length: number): void {
    const { items, times, ends, due } = this;
    for (let slot = 0; slot <= length; slot++) ends[slot] = 0;
    for (let index = 0; index < length; index++) ends[this.slotOf(unsorted[index], length)]++;
    let count = 0;
    for (let slot = 0; slot <= length; slot++) {
      const size = ends[slot];
      ends[slot] = size > LONGEST_INSERTION ? -1 : count;
      count += size > LONGEST_INSERTION ? 0 : size;
    }
    for (let index = length - 1; index >= 0; index--) {
      const slot = this.slotOf(unsorted[index], length);
      if (ends[slot] < 0) this.heap.push(unsorted[index]);
      else items[ends[slot]++] = unsorted[index];
    }
    for (let index = 0; index < count; index++) {
      const item = items[index];
      const time = due.get(item);
      let place = index;
      for (
        ;
        place > 0 && (times[place - 1] > time || (times[place - 1] === time && items[place - 1] > item));
        place--
      ) {
        times[place] = times[place - 1];
        items[place] = items[place - 1];
      }
      times[place] = time;
      items[place] = item;
    }
    this.count = count;
  }
}

compilable({ code: () => [EventQueue], uses: () => [BATCH, LONGEST_INSERTION, NOTHING, pastTime] });
