// The discrete power law of Klabunde (2014), section 3.1, by the method of Clauset, Shalizi and Newman (2009).
import { hurwitzZeta } from "./zeta.js";

interface PowerLaw {
  /** The paper's gamma: a size x has a probability proportional to x^-exponent. */
  readonly exponent: number;
  /** The least size that follows the law, the paper's x_min. */
  readonly cutoff: number;
}

export interface PowerLawFit extends PowerLaw {
  /** Kolmogorov and Smirnov's, between the tail and the law. */
  readonly distance: number;
  /** How many counts reach the cutoff. */
  readonly tail: number;
}

/** The different sizes in rising order, and how many counts reach each. `reaching` ends with a 0. */
interface Sizes {
  readonly values: readonly number[];
  readonly reaching: readonly number[];
}

/** Almost any law passes close to a handful of points, so a shorter tail would win by chance. */
const MIN_TAIL = 10;

/** Eq. 2, summed: the share of the tail that is at least `size`. */
export function shareReaching({ exponent, cutoff }: PowerLaw, size: number): number {
  return hurwitzZeta(exponent, size, cutoff) / hurwitzZeta(exponent, cutoff, cutoff);
}

function sortedPositive(counts: ArrayLike<number>): Float64Array {
  return new Float64Array(counts).filter((count) => count >= 1).sort();
}

function sizesOf(sorted: Float64Array): Sizes {
  const values: number[] = [];
  const reaching: number[] = [];
  for (let at = 0; at < sorted.length; at++) {
    if (at > 0 && sorted[at] === sorted[at - 1]) continue;
    values.push(sorted[at]);
    reaching.push(sorted.length - at);
  }
  reaching.push(0);
  return { values, reaching };
}

/** Eq. 3 by Newton's method: the exponent at which the law's mean of ln(x / cutoff) is the tail's. */
function likeliestExponent(cutoff: number, meanLog: number): number {
  let exponent = 1 + 1 / (meanLog + Math.log(cutoff / (cutoff - 0.5)));
  for (let round = 0; round < 100; round++) {
    const width = 1e-4 * (exponent - 1);
    const below = Math.log(hurwitzZeta(exponent - width, cutoff, cutoff));
    const here = Math.log(hurwitzZeta(exponent, cutoff, cutoff));
    const above = Math.log(hurwitzZeta(exponent + width, cutoff, cutoff));
    const step = ((above - below) / (2 * width) + meanLog) / ((above - 2 * here + below) / (width * width));
    exponent = Math.max(exponent - step, (1 + exponent) / 2);
    // What remains is about the square of the last step.
    if (Math.abs(step) < width) break;
  }
  return exponent;
}

/** Eq. 4, given up once it passes `limit`. Between two sizes that occur, the gap is widest at one of the ends. */
function distanceFrom({ values, reaching }: Sizes, first: number, exponent: number, limit: number): number {
  const cutoff = values[first];
  const whole = hurwitzZeta(exponent, cutoff, cutoff);
  let distance = 0;
  for (let at = first; at < values.length && distance <= limit; at++) {
    const from = hurwitzZeta(exponent, values[at], cutoff) / whole;
    const beyond = from - Math.exp(-exponent * Math.log(values[at] / cutoff)) / whole;
    distance = Math.max(
      distance,
      Math.abs(reaching[at] / reaching[first] - from),
      Math.abs(reaching[at + 1] / reaching[first] - beyond),
    );
  }
  return distance;
}

function fitSorted(sorted: Float64Array): PowerLawFit | undefined {
  const sizes = sizesOf(sorted);
  const { values, reaching } = sizes;
  let best: PowerLawFit | undefined;
  let logs = 0;
  // The largest size is no cutoff, since a tail of equal counts has no finite exponent.
  for (let first = values.length - 2; first >= 0; first--) {
    const cutoff = values[first];
    const tail = reaching[first];
    logs += reaching[first + 1] * Math.log(values[first + 1] / cutoff);
    if (tail < MIN_TAIL) continue;
    const exponent = likeliestExponent(cutoff, logs / tail);
    const limit = best?.distance ?? Infinity;
    const distance = distanceFrom(sizes, first, exponent, limit);
    if (distance <= limit) best = { exponent, cutoff, distance, tail };
  }
  return best;
}

/** Fits whole numbers, leaving out zeros. There is no fit with fewer than ten counts, or if all are equal. */
export function fitPowerLaw(counts: ArrayLike<number>): PowerLawFit | undefined {
  return fitSorted(sortedPositive(counts));
}

/** The largest size from which the law's terms add up to at least `mass`, in units of the cutoff's own term. */
function sizeHolding({ exponent, cutoff }: PowerLaw, mass: number): number {
  // The integral in place of the sum lands within a step or two, and ever closer further out.
  let size = Math.max(cutoff, Math.floor(0.5 + cutoff * (((exponent - 1) * mass) / cutoff) ** (-1 / (exponent - 1))));
  if (size > 1e6) return Math.min(size, 1e300);
  while (size > cutoff && hurwitzZeta(exponent, size, cutoff) < mass) size--;
  while (hurwitzZeta(exponent, size + 1, cutoff) >= mass) size++;
  return size;
}

/**
 * `p` is the share of artificial samples that lie at least as far from their own fit, and the paper rules a power law
 * out below 0.1. `se` is the standard error of `p`. A sample follows the law above the cutoff and the counts below it,
 * and gets a cutoff of its own. `random` is uniform between 0 and 1.
 */
export function bootstrapPowerLaw(
  counts: ArrayLike<number>,
  fit: PowerLawFit,
  resamples: number,
  random: () => number,
): { p: number; se: number } {
  if (!(resamples >= 1)) throw new RangeError(`A bootstrap needs at least 1 resample, and got ${resamples}.`);
  const sorted = sortedPositive(counts);
  const body = sorted.length - fit.tail;
  const whole = hurwitzZeta(fit.exponent, fit.cutoff, fit.cutoff);
  const sample = new Float64Array(sorted.length);
  let farther = 0;
  for (let round = 0; round < resamples; round++) {
    for (let at = 0; at < sample.length; at++) {
      const pick = Math.floor(random() * sorted.length);
      sample[at] = pick < body ? sorted[pick] : sizeHolding(fit, whole * (1 - random()));
    }
    // A sample of equal counts is the limit of ever steeper laws, at no distance.
    if ((fitSorted(sample.sort())?.distance ?? 0) >= fit.distance) farther++;
  }
  const p = farther / resamples;
  return { p, se: Math.sqrt((p * (1 - p)) / resamples) };
}
