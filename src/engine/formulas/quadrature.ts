import { compilable } from "../compiler/compilable.js";
import type { Term } from "./terms.js";

/** The positive nodes of the 15-point Kronrod rule, and its weights and the 7-point Gauss rule's, with the centre's last. */
const NODES = Float64Array.of(
  0.9914553711208126,
  0.9491079123427585,
  0.8648644233597691,
  0.7415311855993945,
  0.5860872354676911,
  0.4058451513773972,
  0.20778495500789848,
);
const KRONROD = Float64Array.of(
  0.022935322010529224,
  0.06309209262997856,
  0.10479001032225019,
  0.14065325971552592,
  0.1690047266392679,
  0.19035057806478542,
  0.20443294007529889,
  0.20948214108472782,
);
const GAUSS = Float64Array.of(
  0,
  0.1294849661688697,
  0,
  0.27970539148927664,
  0,
  0.3818300505051189,
  0,
  0.4179591836734694,
);

/** The two rules must agree this well. The better one is then far closer than that. */
const RELATIVE_TOLERANCE = 1e-8;
const ABSOLUTE_TOLERANCE = 1e-11;
/** In years: half a minute. A decimal year has too few digits for much less. */
const SHORTEST = 1e-6;
const WORST_ERROR = 1e-6;
const MAX_HALVINGS = 2000;

/** Integrates a smooth formula over time, by halving until Gauss's and Kronrod's rules agree (Piessens et al. 1983). */
export class Quadrature {
  static readonly varying = ["faultTime", "error", "halvings"];
  /** The earliest time at which the last integral met a value that is not finite, or is too low. Else Infinity. */
  faultTime = Infinity;
  private error = 0.5;
  private halvings = 0;

  constructor(
    private readonly term: Term,
    private readonly lowest: number,
  ) {}

  integral(person: number, from: number, to: number): number {
    this.faultTime = Infinity;
    this.halvings = 0;
    return this.refined(person, from, to, true);
  }

  private refined(person: number, from: number, to: number, isFirst: boolean): number {
    const sum = this.rule(person, from, to);
    if (this.error <= RELATIVE_TOLERANCE * Math.abs(sum) + ABSOLUTE_TOLERANCE || this.faultTime < Infinity) return sum;
    if (to - from < SHORTEST && isFirst) return this.fromSingularity(person, from, to);
    if (to - from < SHORTEST || this.halvings++ > MAX_HALVINGS) {
      // Rounding leaves a small error that no halving removes. A large one is a pole.
      if (this.error > WORST_ERROR * Math.max(1, Math.abs(sum))) this.faultTime = from;
      return sum;
    }
    const middle = (from + to) / 2;
    return this.refined(person, from, middle, isFirst) + this.refined(person, middle, to, false);
  }

  /** Near a pole a curve is a power, so its integrals over ever shorter halves form a geometric series. */
  private fromSingularity(person: number, from: number, to: number): number {
    const half = this.rule(person, from + (to - from) / 2, to);
    const ratio = this.rule(person, from + (to - from) / 4, from + (to - from) / 2) / half;
    if (!(ratio > 0)) return this.rule(person, from, to);
    if (ratio > 0.999) this.faultTime = from;
    return half / (1 - ratio);
  }

  private rule(person: number, from: number, to: number): number {
    const half = (to - from) / 2;
    const middle = from + half;
    const centre = this.sample(person, middle);
    let kronrod = KRONROD[7] * centre;
    let gauss = GAUSS[7] * centre;
    for (let node = 0; node < 7; node++) {
      const pair = this.sample(person, middle - half * NODES[node]) + this.sample(person, middle + half * NODES[node]);
      kronrod += KRONROD[node] * pair;
      gauss += GAUSS[node] * pair;
    }
    this.error = Math.abs(kronrod - gauss) * half;
    return kronrod * half;
  }

  private sample(person: number, time: number): number {
    const value = this.term.at(person, time);
    if (!(value >= this.lowest && value < Infinity)) this.faultTime = Math.min(this.faultTime, time);
    return value;
  }
}

compilable({
  code: () => [Quadrature],
  uses: () => [NODES, KRONROD, GAUSS, RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE, SHORTEST, MAX_HALVINGS, WORST_ERROR],
});
