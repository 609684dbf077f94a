import TinyQueue from "tinyqueue";
import { EMPTY, enlarged, IntList, ListStore } from "./lists.js";

/** What `pop` gives when nothing is due. */
export const NOTHING = -1;

/**
 * The next due time of each of many numbered items. Items wait unsorted in buckets of time, and only the current
 * bucket is a heap. Of items due at the same time, the lowest number goes first.
 *
 * Rescheduling leaves the old entry behind; it is known by its time, and dropped when its bucket opens or it is popped.
 */
export class EventQueue {
  /** When the item last popped was due. */
  time: number;
  private due = new Float64Array(0);
  private readonly buckets: Int32Array;
  private readonly bucketsPerUnit: number;
  private readonly waiting = new ListStore(16);
  private readonly opened = new IntList();
  private current = -1;
  private readonly entryItems = new IntList();
  private entryTimes = new Float64Array(64);
  private readonly heap = new TinyQueue<number>([], (a, b) => this.compare(a, b));

  /** Items due at or after `end` never come up. */
  constructor(
    private readonly start: number,
    private readonly end: number,
    buckets: number,
    /** Told which items are about to come up. */
    private readonly onApproach?: (items: IntList) => void,
  ) {
    this.time = start;
    this.buckets = new Int32Array(buckets + 1);
    this.bucketsPerUnit = buckets / (end - start);
  }

  /** Replaces the item's due time. Infinity takes it out. */
  schedule(item: number, time: number): void {
    if (!(time >= this.time)) throw new RangeError(`Cannot schedule at ${time}: the time is already ${this.time}`);
    if (item >= this.due.length) this.makeRoom(item);
    if (this.due[item] === time) return;
    this.due[item] = time;
    if (time >= this.end) return;
    const bucket = this.bucketOf(time);
    if (bucket <= this.current) this.addToHeap(item);
    else this.buckets[bucket] = this.waiting.push(this.buckets[bucket], item);
  }

  /** Takes out the earliest item, if it is due before `limit`. */
  pop(limit: number): number {
    for (;;) {
      const entry = this.heap.peek();
      if (entry === undefined) {
        if (this.current >= Math.min(this.bucketOf(limit), this.buckets.length - 1)) return NOTHING;
        this.openNextBucket();
        continue;
      }
      const time = this.entryTimes[entry];
      if (time >= limit) return NOTHING;
      this.heap.pop();
      const item = this.entryItems.items[entry];
      if (this.due[item] !== time) continue;
      this.due[item] = Infinity;
      this.time = time;
      return item;
    }
  }

  private bucketOf(time: number): number {
    return Math.floor((time - this.start) * this.bucketsPerUnit);
  }

  private openNextBucket(): void {
    const list = this.buckets[++this.current];
    this.entryItems.clear();
    if (list === EMPTY) return;
    const { items, length } = this.waiting.read(list, this.opened);
    this.waiting.release(list);
    for (let index = 0; index < length; index++) {
      const time = this.due[items[index]];
      if (time < this.end && this.bucketOf(time) === this.current) this.addToHeap(items[index]);
    }
    this.onApproach?.(this.entryItems);
  }

  private addToHeap(item: number): void {
    const entry = this.entryItems.length;
    if (entry === this.entryTimes.length) this.entryTimes = enlarged(this.entryTimes, 2 * entry);
    this.entryItems.push(item);
    this.entryTimes[entry] = this.due[item];
    this.heap.push(entry);
  }

  private compare(a: number, b: number): number {
    const gap = this.entryTimes[a] - this.entryTimes[b];
    if (gap === 0) return this.entryItems.items[a] - this.entryItems.items[b];
    return gap < 0 ? -1 : 1;
  }

  private makeRoom(item: number): void {
    const known = this.due.length;
    this.due = enlarged(this.due, Math.max(1024, 2 * item)).fill(Infinity, known);
  }
}
