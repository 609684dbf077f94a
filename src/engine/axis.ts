import { compilable } from "./compiler/compilable.js";
import type { Span } from "./time.js";

/** A guide that covers every age spares `indexOf` a branch that could not be predicted. */
const SHORTEST_GUIDE = 128;
const LONGEST_GUIDE = 4096;

/** A clock (age, year or duration) cut into intervals. The first starts at the floor, and the last is open. */
export class Axis {
  static readonly inlined = ["indexOf"];
  readonly length: number;
  /** Interval `i` runs from `breaks[i]` to `breaks[i + 1]`. */
  readonly breaks: Float64Array;
  /** The interval that holds each whole number from `guideStart` on, which spares a search. */
  private readonly guide: Int32Array;
  private readonly guideStart: number;

  constructor(floor: number, spans: Iterable<Span>) {
    const cuts = new Set<number>();
    for (const { low, high } of spans) cuts.add(low).add(high);
    const inner = [...cuts].filter((cut) => cut > floor && cut < Infinity).sort((a, b) => a - b);
    this.breaks = Float64Array.from([floor, ...inner, Infinity]);
    this.length = inner.length + 1;
    this.guideStart = floor > -Infinity ? floor : Math.ceil(inner[0] ?? 1) - 1;
    const reach = Math.ceil(inner.at(-1) ?? 0) - this.guideStart + 1;
    this.guide = new Int32Array(Math.min(LONGEST_GUIDE, Math.max(SHORTEST_GUIDE, reach)));
    for (let step = 1, interval = 0; step < this.guide.length; step++) {
      while (this.breaks[interval + 1] <= this.guideStart + step) interval++;
      this.guide[step] = interval;
    }
  }

  /** The interval that holds a finite value. Values below the floor count as in the first. */
  indexOf(value: number): number {
    if (this.length === 1) return 0;
    const step = value - this.guideStart;
    let interval = step < 0 ? 0 : this.guide[step < this.guide.length ? step | 0 : this.guide.length - 1];
    while (this.breaks[interval + 1] <= value) interval++;
    return interval;
  }

  /** The first interval of a span that helped to cut this axis, and the one after its last. */
  cover({ low, high }: Span): [number, number] {
    const locate = (end: number): number => (end === Infinity ? this.length : this.indexOf(end));
    return [locate(low), locate(high)];
  }
}

compilable({ code: () => [Axis] });
