import { type Block, NEWBORN } from "./independent.js";

/**
 * Hands out the lives still to be simulated: founders and immigrants, then their children, and so on. Children are
 * numbered by mother and birth order, so the numbers do not depend on how the work is cut up.
 */
export class Generations {
  /** People known so far. */
  count: number;
  /** People handed out so far. */
  started = 0;
  /** People whose children are known. */
  private finished = 0;
  private readonly nurseries: Float64Array[] = [];

  constructor(private readonly entrants: number) {
    this.count = entrants;
  }

  /** People known, but not handed out. */
  get waiting(): number {
    return this.count - this.started;
  }

  /** Children known, whose own children are not. */
  get newbornsHeld(): number {
    return this.count - Math.max(this.finished, this.entrants);
  }

  /** Blocks must give their children in the order in which they were handed out. */
  add({ first, length }: Block, newborns: Float64Array): void {
    if (first !== this.finished)
      throw new Error(`The block from person ${first} came before that from ${this.finished}`);
    this.finished += length;
    if (newborns.length > 0) this.nurseries.push(newborns);
    this.count += newborns.length / NEWBORN;
  }

  /**
   * Up to `most` people, or undefined if nobody is waiting. A short block of children waits for the blocks that are
   * still out, which may fill it. So the blocks are the same however many are out at once.
   */
  next(most: number): Block | undefined {
    const first = this.started;
    const length = Math.min(most, (first < this.entrants ? this.entrants : this.count) - first);
    const mayFill = first >= this.entrants && length < most && this.finished < first;
    if (length === 0 || mayFill) return undefined;
    this.started += length;
    if (first < this.entrants) return { first, length };
    const newborns = new Float64Array(length * NEWBORN);
    for (let filled = 0; filled < newborns.length; ) {
      const taken = this.nurseries[0].subarray(0, newborns.length - filled);
      newborns.set(taken, filled);
      filled += taken.length;
      if (taken.length === this.nurseries[0].length) this.nurseries.shift();
      else this.nurseries[0] = this.nurseries[0].subarray(taken.length);
    }
    return { first, length, newborns };
  }
}
