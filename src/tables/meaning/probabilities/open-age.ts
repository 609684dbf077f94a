// The death rate of a life table's last, open age group, where the table gives only a probability of 1.
import { sumOf } from "../../../engine/collections.js";
import type { Span } from "../../../engine/time.js";

/**
 * The years of age below the open group that show how mortality rises. Fitted: of 10, 15 and 20, it gave the least bias
 * on the Human Mortality Database's Danish and US life tables, closed at 85.
 */
const FITTED_YEARS = 10;
/** Assumed: mortality rises in a straight line on a log scale only from about this age. */
const GOMPERTZ_FROM = 45;
/** So few reach this age that the rate before it will do: extrapolating adds under 0.02 years to life expectancy. */
const OLDEST_EXTRAPOLATED = 100;
/** Assumed: the rate levels off here, as in Kannisto's model (Thatcher, Kannisto and Vaupel 1998). */
const PLATEAU = 1;
const STEP = 0.01;

export interface AgeRate extends Span {
  readonly rate: number;
}

interface OpenRate {
  readonly rate: number;
  /** False where it is just the rate before. */
  readonly isExtrapolated: boolean;
}

/**
 * The constant rate from `age` on that leaves as many years to live as a Gompertz line through the oldest closed groups
 * would. `closed` are in order of age. Undefined if none of them has a positive rate.
 */
export function openGroupRate(closed: readonly AgeRate[], age: number): OpenRate | undefined {
  const positive = closed.filter(({ rate }) => rate > 0);
  const before = positive.at(-1)?.rate;
  if (before === undefined) return undefined;
  const points = positive
    .filter(({ low }) => low >= Math.max(GOMPERTZ_FROM, age - FITTED_YEARS))
    .map(({ low, high, rate }) => ({ x: (low + high) / 2 - age, y: Math.log(rate) }));
  const [meanX, meanY] = [sumOf(points, ({ x }) => x) / points.length, sumOf(points, ({ y }) => y) / points.length];
  const slope = sumOf(points, ({ x, y }) => (x - meanX) * (y - meanY)) / sumOf(points, ({ x }) => (x - meanX) ** 2);
  if (age >= OLDEST_EXTRAPOLATED || points.length < 2 || !(slope > 1e-3))
    return { rate: before, isExtrapolated: false };

  let [alive, years] = [1, 0];
  for (let x = STEP / 2; alive > 1e-9; x += STEP) {
    const rate = Math.min(Math.max(PLATEAU, before), Math.exp(meanY + slope * (x - meanX)));
    years += (alive * -Math.expm1(-rate * STEP)) / rate;
    alive *= Math.exp(-rate * STEP);
  }
  return { rate: 1 / years, isExtrapolated: true };
}
