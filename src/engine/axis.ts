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
  private readonly lastStep: number;
  /** Whether every break is a whole number that the guide reaches, so that the guide alone is exact. */
  private readonly isGuideExact: boolean;

  constructor(floor: number, spans: Iterable<Span>) {
    const cuts = new Set<number>();
    for (const { low, high } of spans) cuts.add(low).add(high);
    const inner = [...cuts].filter((cut) => cut > floor && cut < Infinity).sort((a, b) => a - b);
    this.breaks = Float64Array.from([floor, ...inner, Infinity]);
    this.length = inner.length + 1;
    this.guideStart = floor > -Infinity ? floor : Math.ceil(inner[0] ?? 1) - 1;
    const reach = Math.ceil(inner.at(-1) ?? 0) - this.guideStart + 1;
    this.guide = new Int32Array(Math.min(LONGEST_GUIDE, Math.max(SHORTEST_GUIDE, reach)));
    this.lastStep = this.guide.length - 1;
    // Subtracting a negative start could round a value up to the next whole number.
    this.isGuideExact =
      reach <= LONGEST_GUIDE && this.guideStart >= 0 && [this.guideStart, ...inner].every(Number.isInteger);
    for (let step = 1, interval = 0; step < this.guide.length; step++) {
      while (this.breaks[interval + 1] <= this.guideStart + step) interval++;
      this.guide[step] = interval;
    }
  }

  /** The interval that holds a finite value. Values below the floor count as in the first. */
  indexOf(value: number): number {
    if (this.length === 1) return 0;
    const step = this.guideStart === 0 ? value : value - this.guideStart;
    let interval = step < 0 ? 0 : this.guide[step < this.lastStep ? step | 0 : this.lastStep];
    while (!this.isGuideExact && this.breaks[interval + 1] <= value) interval++;
    return interval;
  }

  /** The first interval of a span that helped to cut this axis, and the one after its last. */
  cover({ low, high }: Span): [number, number] {
    const locate = (end: number): number => (end === Infinity ? this.length : this.indexOf(end));
    return [locate(low), locate(high)];
  }
}

compilable({ code: () => [Axis] });
