// The random functions of a formula.
import { compilable } from "../compiler/compilable.js";
import { exponential, streamOf, uniform } from "../random.js";
import { DISTRIBUTIONS } from "./formula.js";

const [NORMAL, LOGNORMAL, GAMMA, BETA] = DISTRIBUTIONS.keys();
/** Each occasion has this many draws to itself, so that one that takes more or fewer moves no other's. */
const DRAWS_AN_OCCASION = 1024;

/** Keyed random numbers for one purpose. They depend only on whose they are, and on which occasion. */
export class Draws {
  static readonly varying = ["high", "low", "count"];
  static readonly inlined = ["uniform", "normal"];
  private readonly stream: number;
  private high = 0;
  private low = 0;
  private count = 0;

  constructor(name: string) {
    this.stream = streamOf(name);
  }

  /** Call it before a formula is worked out, with the person's key. */
  restart(high: number, low: number, occasion: number): void {
    this.high = high;
    this.low = low;
    this.count = Math.imul(occasion, DRAWS_AN_OCCASION);
  }

  uniform(): number {
    return uniform(this.high, this.low, this.stream, this.count++ | 0);
  }

  /** Box and Muller's (1958), with the quicker logarithm of `exponential`. */
  normal(): number {
    return (
      Math.sqrt(2 * exponential(this.high, this.low, this.stream, this.count++ | 0)) *
      Math.cos(2 * Math.PI * this.uniform())
    );
  }

  /** With a scale of 1 (Marsaglia and Tsang 2000). The shape must be positive and finite. */
  gamma(shape: number): number {
    const d = (shape < 1 ? shape + 1 : shape) - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const x = this.normal();
      const root = 1 + c * x;
      const v = root * root * root;
      const u = this.uniform();
      if (v > 0 && (u < 1 - 0.0331 * x * x * x * x || Math.log(u) < 0.5 * x * x + d * (1 - v + Math.log(v))))
        return d * v;
    }
  }

  /** The logarithm of the factor that turns `gamma`'s draw, whose shape is at least 1, into one of this shape. */
  shrinkage(shape: number): number {
    return shape < 1 ? -exponential(this.high, this.low, this.stream, this.count++ | 0) / shape : 0;
  }
}

interface Argument {
  at(person: number, time: number): number;
}

/** A draw from one of `DISTRIBUTIONS`. It is NaN where the arguments are outside the distribution's range. */
export class Draw {
  static readonly inlined = ["at"];

  constructor(
    private readonly draws: Draws,
    private readonly distribution: number,
    private readonly first: Argument,
    private readonly second: Argument,
  ) {}

  at(person: number, time: number): number {
    const { draws, distribution } = this;
    const a = this.first.at(person, time);
    const b = this.second.at(person, time);
    if (!isInRange(distribution, a, b)) return Number.NaN;
    if (distribution === NORMAL) return a + b * draws.normal();
    if (distribution === LOGNORMAL) return Math.exp(a + b * draws.normal());
    if (distribution === GAMMA) return b * draws.gamma(a) * (a < 1 ? Math.exp(draws.shrinkage(a)) : 1);
    // Small shapes give draws that underflow, so their ratio is taken in logarithms.
    if (distribution === BETA)
      return 1 / (1 + (draws.gamma(b) / draws.gamma(a)) * Math.exp(draws.shrinkage(b) - draws.shrinkage(a)));
    return a + (b - a) * draws.uniform();
  }
}

/** Whether a distribution, by its position in `DISTRIBUTIONS`, can have these arguments. */
export function isInRange(distribution: number, a: number, b: number): boolean {
  if (!Number.isFinite(a + b)) return false;
  if (distribution === NORMAL || distribution === LOGNORMAL) return b >= 0;
  if (distribution === GAMMA || distribution === BETA) return a > 0 && b > 0;
  return a <= b;
}

compilable({
  code: () => [Draws, Draw, isInRange],
  uses: () => [NORMAL, LOGNORMAL, GAMMA, BETA, DRAWS_AN_OCCASION, exponential, uniform],
});
