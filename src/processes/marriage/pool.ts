import { compilable } from "../../engine/compiler/compilable.js";
import { enlarged, IntList } from "../../engine/lists.js";
import type { FloatColumn, IntColumn } from "../../engine/records.js";

/** The seekers of one sex in one country: a heap by due time, from which anyone can be picked or taken out. */
export class Pool {
  static readonly varying = ["times"];
  static readonly inlined = ["put"];
  private readonly heap = new IntList();
  /** By place. A copy, so that sifting need not visit each seeker's record. */
  private times = new Float64Array(64);

  /** `position` is each seeker's place in their own pool, so all pools can share the column. */
  constructor(
    private readonly due: FloatColumn,
    private readonly position: IntColumn,
  ) {}

  get size(): number {
    return this.heap.length;
  }

  /** Place 0 holds the seeker due soonest, or most overdue. */
  at(place: number): number {
    return this.heap.items[place];
  }

  add(seeker: number): void {
    if (this.size === this.times.length) this.times = enlarged(this.times, 2 * this.size);
    this.heap.push(seeker);
    this.sift(seeker, this.due.get(seeker), this.size - 1);
  }

  remove(seeker: number): void {
    const last = this.at(--this.heap.length);
    if (last !== seeker) this.sift(last, this.times[this.size], this.position.get(seeker));
  }

  /** Follows a change in a seeker's due time. */
  reorder(seeker: number): void {
    this.sift(seeker, this.due.get(seeker), this.position.get(seeker));
  }

  /** Puts a seeker in the gap at `gap`, after moving the gap up or down to where they belong. */
  private sift(seeker: number, time: number, gap: number): void {
    const { times } = this;
    let place = gap;
    for (let parent = (place - 1) >> 1; place > 0 && time < times[parent]; parent = (place - 1) >> 1) {
      this.put(this.at(parent), times[parent], place);
      place = parent;
    }
    for (let child = 2 * place + 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && times[child + 1] < times[child]) child++;
      if (times[child] >= time) break;
      this.put(this.at(child), times[child], place);
      place = child;
    }
    this.put(seeker, time, place);
  }

  private put(seeker: number, time: number, place: number): void {
    this.heap.items[place] = seeker;
    this.times[place] = time;
    this.position.set(seeker, place);
  }
}

compilable({ code: () => [Pool], uses: () => [enlarged] });
