import { IntList } from "../../kernel/lists.js";
import type { FloatColumn, IntColumn } from "../../kernel/records.js";

/** The seekers of one sex in one country: a heap by due time, from which anyone can be picked or taken out. */
export class Pool {
  private readonly heap = new IntList();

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
    this.heap.push(seeker);
    this.sift(seeker, this.size - 1);
  }

  remove(seeker: number): void {
    const last = this.at(--this.heap.length);
    if (last !== seeker) this.sift(last, this.position.get(seeker));
  }

  /** Follows a change in a seeker's due time. */
  reorder(seeker: number): void {
    this.sift(seeker, this.position.get(seeker));
  }

  /** Puts a seeker in the gap at `gap`, after moving the gap up or down to where they belong. */
  private sift(seeker: number, gap: number): void {
    let place = gap;
    while (place > 0 && this.precedes(seeker, this.at((place - 1) >> 1))) {
      this.put(this.at((place - 1) >> 1), place);
      place = (place - 1) >> 1;
    }
    for (let child = 2 * place + 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && this.precedes(this.at(child + 1), this.at(child))) child++;
      if (!this.precedes(this.at(child), seeker)) break;
      this.put(this.at(child), place);
      place = child;
    }
    this.put(seeker, place);
  }

  private precedes(one: number, other: number): boolean {
    return this.due.get(one) < this.due.get(other);
  }

  private put(seeker: number, place: number): void {
    this.heap.items[place] = seeker;
    this.position.set(seeker, place);
  }
}
