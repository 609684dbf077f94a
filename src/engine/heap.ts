import { compilable } from "./compiler/compilable.js";
import { enlarged } from "./lists.js";
import type { FloatColumn } from "./records.js";

/** Items in order of time and then of number. */
export class Heap {
  static readonly varying = ["size", "times", "items"];
  size = 0;
  times: Float64Array;
  items: Int32Array;

  /** `due` has each item's time at the moment when it is pushed. */
  constructor(
    private readonly due: FloatColumn,
    room: number,
  ) {
    this.times = new Float64Array(room + 1);
    this.items = new Int32Array(room + 1);
  }

  push(item: number): void {
    if (this.size + 1 === this.items.length) this.grow();
    const { times, items } = this;
    const time = this.due.get(item);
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

compilable({ code: () => [Heap], uses: () => [enlarged] });
