import { type Costs, MAX_SAFE_EXPONENT, type Routes, softmax } from "./routes.js";
import { decay, logarithm } from "./tabled.js";

/** Above this, weights that underflowed to 0 are too small to matter in a sum. */
const MIN_SUM = 1e-140;

/** One person's costs of moving in one year and legal status. */
export class MovingCosts {
  readonly internalEase: number;
  readonly entryEase: number;
  readonly returnEase: number;
  readonly isSafeToExponentiate: boolean;

  constructor(
    readonly internal: number,
    readonly entry: number,
    readonly back: number,
    readonly entryRoutes: Costs,
  ) {
    this.internalEase = Math.exp(-internal);
    this.entryEase = Math.exp(-entry);
    this.returnEase = Math.exp(-back);
    this.isSafeToExponentiate =
      entryRoutes.isSafeToExponentiate &&
      Math.max(Math.abs(internal), Math.abs(entry), Math.abs(back)) < MAX_SAFE_EXPONENT;
  }
}

/**
 * The logit choice of a place, from every place, in one year and one state of marriage and legal status. It multiplies
 * exponentials worked out beforehand, and falls back on logarithms wherever those would lose accuracy.
 */
export class LogitChoice {
  /** The value of each place before moving costs, or -Infinity if it is barred. Callers fill it and call `settle`. */
  readonly values: Float64Array;
  /** The expected value from each place (Lessem 2017, Eqs. 5 and 10), less Euler's constant, which alters no choice. */
  readonly expected: Float64Array;
  /** From each place, the chance of choosing to be abroad. */
  readonly abroad: Float64Array;
  private readonly weights: Float64Array;
  private movingCosts!: MovingCosts;

  /** `scratch` has a cell for each place, and may be shared. */
  constructor(
    private readonly routes: Routes,
    private readonly scratch: Float64Array,
  ) {
    const { places } = routes;
    const cells = new Float64Array(4 * places);
    [this.values, this.expected, this.abroad, this.weights] = [0, 1, 2, 3].map((part) =>
      cells.subarray(part * places, (part + 1) * places),
    );
  }

  /** Works out `expected` and `abroad` for the places from `first` up to `end`. */
  settle(movingCosts: MovingCosts, first: number, end: number): void {
    const { values, weights, expected, abroad, scratch } = this;
    const { places, origins, inward } = this.routes;
    this.movingCosts = movingCosts;
    let top = values[0];
    for (let to = 1; to < places; to++) if (values[to] > top) top = values[to];
    for (let to = 0; to < places; to++) weights[to] = decay(top - values[to]);
    multiply(inward.ease, weights, origins, first, end, expected);

    const isSafeToExponentiate = movingCosts.isSafeToExponentiate && inward.isSafeToExponentiate;
    const { ease } = movingCosts.entryRoutes;
    for (let from = first; from < end; from++) {
      let away = weights[from];
      let home = movingCosts.returnEase * expected[from];
      if (from < origins) {
        home = away + movingCosts.internalEase * expected[from];
        away = 0;
        for (let to = origins, at = from * (places - origins); to < places; to++) away += ease[at++] * weights[to];
        away *= movingCosts.entryEase;
      }
      const sum = home + away;
      if (isSafeToExponentiate && sum > MIN_SUM) {
        expected[from] = top + logarithm(sum);
        abroad[from] = away / sum;
      } else {
        expected[from] = softmax(this.netValues(from));
        abroad[from] = 0;
        for (let to = origins; to < places; to++) abroad[from] += scratch[to];
      }
    }
  }

  /** Lessem (2017), Eqs. 6 and 11, in the scratch array. */
  chances(from: number): Float64Array {
    const { weights, movingCosts, scratch } = this;
    const { places, origins, inward } = this.routes;
    const inwardEase = from < origins ? movingCosts.internalEase : movingCosts.returnEase;
    for (let to = 0; to < origins; to++) scratch[to] = inwardEase * inward.ease[from * origins + to] * weights[to];
    for (let to = origins, at = from * (places - origins); to < places; to++) {
      scratch[to] = from < origins ? movingCosts.entryEase * movingCosts.entryRoutes.ease[at++] * weights[to] : 0;
    }
    scratch[from] = weights[from];
    let sum = 0;
    for (let to = 0; to < places; to++) sum += scratch[to];
    if (movingCosts.isSafeToExponentiate && inward.isSafeToExponentiate && sum > MIN_SUM)
      for (let to = 0; to < places; to++) scratch[to] /= sum;
    else softmax(this.netValues(from));
    return scratch;
  }

  /** `settled` says whether `settle` covered `from`. */
  logChance(from: number, to: number, settled: boolean): number {
    const expected = settled ? this.expected[from] : softmax(this.netValues(from));
    return Math.min(0, this.values[to] - this.cost(from, to) - expected);
  }

  private cost(from: number, to: number): number {
    const { movingCosts } = this;
    const { places, origins, inward } = this.routes;
    if (to === from) return 0;
    if (to < origins)
      return (from < origins ? movingCosts.internal : movingCosts.back) + inward.cost[from * origins + to];
    return from < origins
      ? movingCosts.entry + movingCosts.entryRoutes.cost[from * (places - origins) + to - origins]
      : Infinity;
  }

  private netValues(from: number): Float64Array {
    const { values, scratch } = this;
    for (let to = 0; to < values.length; to++) scratch[to] = values[to] - this.cost(from, to);
    return scratch;
  }
}

/** Rows `first` up to `end` of a matrix, times a vector. Four rows at once keep the processor's adders busy. */
function multiply(
  matrix: Float64Array,
  vector: Float64Array,
  width: number,
  first: number,
  end: number,
  product: Float64Array,
): void {
  let row = first;
  for (; row + 4 <= end; row += 4) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let column = 0, at = row * width; column < width; column++, at++) {
      const weight = vector[column];
      a += matrix[at] * weight;
      b += matrix[at + width] * weight;
      c += matrix[at + 2 * width] * weight;
      d += matrix[at + 3 * width] * weight;
    }
    product[row] = a;
    product[row + 1] = b;
    product[row + 2] = c;
    product[row + 3] = d;
  }
  for (; row < end; row++) {
    let sum = 0;
    for (let column = 0; column < width; column++) sum += matrix[row * width + column] * vector[column];
    product[row] = sum;
  }
}
