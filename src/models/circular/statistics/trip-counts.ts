// Trips against the Poisson and the negative binomial distribution: Klabunde (2014), sections 3.3 and 7.3.

import jStat from "jstat";
import { total } from "../../../engine/collections.js";

/** The people who made from `least` to `most` trips. The last class has no `most`, and takes the whole tail. */
export interface TripClass {
  readonly least: number;
  readonly most?: number;
  readonly people: number;
}

/** The test's `p` is too high for counts and for a fitted distribution, so a rejection is safe and a pass is weak. */
export interface KolmogorovSmirnov {
  readonly distance: number;
  readonly p: number;
}

export interface FittedCounts {
  /** The people expected with 0, 1, 2… trips, as far as the most that anybody made. */
  readonly expected: readonly number[];
  /** The people expected in each of the `classes`. */
  readonly expectedInClasses: readonly number[];
  /** Pearson's, on classes joined until each expects five people. Undefined if no degree of freedom is left. */
  readonly chiSquare?: { readonly statistic: number; readonly degrees: number; readonly p: number };
  /** On single counts, as for the survey (section 3.3). */
  readonly ks: KolmogorovSmirnov;
  /** On the classes, as for the model (section 7.3). */
  readonly ksInClasses: KolmogorovSmirnov;
}

export interface TripCounts {
  readonly people: number;
  readonly mean: number;
  readonly sd: number;
  /** The variance over the mean, which is 1 for a Poisson distribution. Undefined if nobody made a trip. */
  readonly dispersion?: number;
  /** The paper's: 0, 1–2, 3–4 and so on. */
  readonly classes: readonly TripClass[];
  readonly poisson: FittedCounts;
  /** The variance is mean + mean² / size. Without overdispersion the fit is the Poisson one, and has no `size`. */
  readonly negativeBinomial: FittedCounts & { readonly size?: number };
}

const MIN_EXPECTED = 5;

/** The maximum-likelihood size, by bisection on a log scale. It exists if the variance exceeds the mean. */
function likeliestSize(observed: readonly number[], people: number, mean: number): number {
  let [low, high] = [1e-9, 1e9];
  for (let round = 0; round < 50; round++) {
    const size = Math.sqrt(low * high);
    let slope = -people * Math.log1p(mean / size);
    let beyond = people;
    for (const [trips, count] of observed.entries()) {
      beyond -= count;
      slope += beyond / (size + trips);
    }
    if (slope > 0) low = size;
    else high = size;
  }
  return low;
}

/** The probabilities of 0 to `length` - 1 trips: negative binomial, or Poisson without a size. */
function probabilities(length: number, mean: number, size?: number): number[] {
  let log = size === undefined ? -mean : -size * Math.log1p(mean / size);
  return Array.from({ length }, (_, trips) => {
    if (trips > 0) log += Math.log((mean / trips) * (size === undefined ? 1 : (size + trips - 1) / (size + mean)));
    return Math.exp(log);
  });
}

function inClasses(byTrips: readonly number[], people: number): number[] {
  const classes = new Array<number>(Math.floor(byTrips.length / 2) + 1).fill(0);
  for (const [trips, count] of byTrips.entries()) classes[Math.ceil(trips / 2)] += count;
  classes[classes.length - 1] += Math.max(0, people - total(classes));
  return classes;
}

function chiSquare(
  observed: readonly number[],
  expected: readonly number[],
  fitted: number,
): FittedCounts["chiSquare"] {
  const cells = [{ found: 0, wanted: 0 }];
  for (const [at, wanted] of expected.entries()) {
    const cell = cells[cells.length - 1];
    if (cell.wanted >= MIN_EXPECTED && total(expected.slice(at)) >= MIN_EXPECTED) {
      cells.push({ found: observed[at], wanted });
    } else {
      cell.found += observed[at];
      cell.wanted += wanted;
    }
  }
  const degrees = cells.length - 1 - fitted;
  if (degrees < 1) return undefined;
  const statistic = total(cells.map(({ found, wanted }) => (found - wanted) ** 2 / wanted));
  return { statistic, degrees, p: Math.max(0, 1 - jStat.chisquare.cdf(statistic, degrees)) };
}

function kolmogorovSmirnov(observed: readonly number[], expected: readonly number[]): KolmogorovSmirnov {
  const people = total(observed);
  let [lead, distance] = [0, 0];
  for (const [at, count] of observed.entries()) {
    lead += count - expected[at];
    distance = Math.max(distance, Math.abs(lead) / people);
  }
  const scaled = distance * Math.sqrt(people);
  // Kolmogorov's series, which is 1 to twelve digits below 0.2.
  if (scaled < 0.2) return { distance, p: 1 };
  const terms = Array.from({ length: 30 }, (_, k) => (k % 2 ? -2 : 2) * Math.exp(-2 * ((k + 1) * scaled) ** 2));
  return { distance, p: Math.min(1, total(terms)) };
}

/** `frequencies[k]` people made k trips. Both fits are by maximum likelihood. Undefined if there is nobody. */
export function fitTripCounts(frequencies: readonly number[]): TripCounts | undefined {
  const observed = Array.from(frequencies, (count) => count ?? 0);
  while (observed.at(-1) === 0) observed.pop();
  const people = total(observed);
  if (people === 0) return undefined;
  const mean = total(observed.map((count, trips) => count * trips)) / people;
  const squares = total(observed.map((count, trips) => count * (trips - mean) ** 2));
  const variance = people > 1 ? squares / (people - 1) : 0;
  const classes = inClasses(observed, people);

  const fitted = (parameters: number, size?: number): FittedCounts => {
    const expected = probabilities(observed.length, mean, size).map((probability) => probability * people);
    const expectedInClasses = inClasses(expected, people);
    return {
      expected,
      expectedInClasses,
      chiSquare: chiSquare(classes, expectedInClasses, parameters),
      ks: kolmogorovSmirnov(observed, expected),
      ksInClasses: kolmogorovSmirnov(classes, expectedInClasses),
    };
  };
  const size = squares / people > mean * (1 + 1e-9) ? likeliestSize(observed, people, mean) : undefined;
  return {
    people,
    mean,
    sd: Math.sqrt(variance),
    dispersion: mean > 0 ? variance / mean : undefined,
    classes: classes.map((count, at) => ({
      least: Math.max(0, 2 * at - 1),
      most: at < classes.length - 1 ? 2 * at : undefined,
      people: count,
    })),
    poisson: fitted(1),
    negativeBinomial: { ...fitted(2, size), size },
  };
}
