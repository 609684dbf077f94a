import { type Block, NEWBORN } from "./lives.js";

/**
 * Hands out the lives still to be simulated: founders and immigrants, then their children, and so on. Children are
 * numbered by mother and birth order, so the numbers do not depend on how the work is cut up.
 */
export class Generations {
  /** People known so far. */
  count: number;
  /** People handed out so far. */
  started = 0;
  private readonly waiting: Float64Array[] = [];

  constructor(private readonly entrants: number) {
    this.count = entrants;
  }

  get newbornsWaiting(): number {
    return this.count - Math.max(this.started, this.entrants);
  }

  /** Blocks must give their children in the order in which they were handed out. */
  add(newborns: Float64Array): void {
    if (newborns.length > 0) this.waiting.push(newborns);
    this.count += newborns.length / NEWBORN;
  }

  /** Up to `most` people, or undefined if nobody is waiting. */
  next(most: number): Block | undefined {
    const first = this.started;
    const length = Math.min(most, (first < this.entrants ? this.entrants : this.count) - first);
    if (length === 0) return undefined;
    this.started += length;
    if (first < this.entrants) return { first, length };
    const newborns = new Float64Array(length * NEWBORN);
    for (let filled = 0; filled < newborns.length; ) {
      const taken = this.waiting[0].subarray(0, newborns.length - filled);
      newborns.set(taken, filled);
      filled += taken.length;
      if (taken.length === this.waiting[0].length) this.waiting.shift();
      else this.waiting[0] = this.waiting[0].subarray(taken.length);
    }
    return { first, length, newborns };
  }
}
