import jStat from "jstat";
import { derivedHigh, derivedLow, type Key, streamOf, uniform } from "../../engine/random.js";

const SLICES = 4096;
/** The middles of equally likely slices of the standard normal. A look-up is several times faster than Box–Muller. */
const DEVIATES = Float64Array.from({ length: SLICES }, (_, slice) => jStat.normal.inv((slice + 0.5) / SLICES, 0, 1));

/** The draws for one purpose in one step. A person's draw depends on nothing else, so two scenarios share it. */
export class RandomStream {
  private readonly high: number;
  private readonly low: number;

  constructor({ high, low }: Key, purpose: string, step = 0) {
    this.high = derivedHigh(high, low, streamOf(purpose), step);
    this.low = derivedLow(high, low, streamOf(purpose), step);
  }

  uniform(who: number): number {
    return uniform(this.high, this.low, 0, who);
  }

  normal(who: number): number {
    return DEVIATES[(this.uniform(who) * SLICES) | 0];
  }
}
