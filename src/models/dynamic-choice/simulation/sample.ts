import { sumOf, total } from "../../../engine/collections.js";
import type { Key } from "../../../engine/random.js";
import { solveIncreasing } from "../../../rates/solve-increasing.js";
import { percent, whole } from "../../../tables/cells.js";
import { type HiddenType, type Household, hiddenTypes, type Person, withLikeSpouse } from "../household.js";
import type { Corridor } from "../inputs.js";
import { Draws } from "./draws.js";

/** The people with one kind of history. Their traits are drawn independently of each other. */
export interface SampleGroup {
  readonly male: number;
  /** Weights, by level. */
  readonly education: readonly number[];
  /** Weights for 0, 1, 2… years of choices. */
  readonly years: readonly number[];
}

export interface Sample {
  readonly size: number;
  /** Everyone reaches the first age in `start` or later, and is last seen before `end`. */
  readonly start: number;
  readonly end: number;
  /** The share with a full history, who can marry. */
  readonly fullShare: number;
  readonly full: SampleGroup;
  readonly partial: SampleGroup;
  readonly familyAbroad: number;
  /** Weights, by place in the country of origin. */
  readonly homes: readonly number[];
}

/** Someone drawn for the sample, before any choice. */
export interface Recruit {
  readonly draws: Draws;
  readonly person: Person;
  readonly hasFullHistory: boolean;
  readonly household: Household;
  readonly type: HiddenType;
  readonly lastYear: number;
}

/**
 * Weights for histories of 0 to `most` years, in a run with `span` years of choices. If every pair of a first and a last
 * year were as likely, k years would have the weight span + 1 − k. Tilting that by exp(θk) is the least change, in
 * relative entropy, that gives the `mean`.
 */
export function yearWeights(span: number, most: number, mean?: number): number[] {
  const tilted = (theta: number): number[] =>
    Array.from({ length: most + 1 }, (_, k) => (span + 1 - k) * Math.exp(theta * (theta > 0 ? k - most : k)));
  if (mean === undefined) return tilted(0);
  const meanAt = (theta: number): number => sumOf(tilted(theta), (weight, k) => weight * k) / total(tilted(theta));
  return tilted(solveIncreasing(meanAt, mean, -50, 50));
}

/** Person `number` is the same whatever the sample's size. */
export function recruit(corridor: Corridor, sample: Sample, key: Key, number: number): Recruit {
  const draws = new Draws(key, number);
  const hasFullHistory = draws.uniform("history") < sample.fullShare;
  const group = hasFullHistory ? sample.full : sample.partial;
  const years = draws.pick("years", 0, group.years);
  const firstYear = sample.start + Math.floor(draws.uniform("cohort") * (sample.end - sample.start - years));
  const person: Person = {
    sex: draws.uniform("sex") < group.male ? "male" : "female",
    born: firstYear - corridor.firstAge,
    education: draws.pick("education", 0, group.education),
    home: draws.pick("home", 0, sample.homes),
    familyAbroad: draws.uniform("family") < sample.familyAbroad,
  };
  const household = hasFullHistory ? withLikeSpouse(person) : { [person.sex]: person };
  const types = hiddenTypes(corridor.parameters, household);
  const priors = types.map(({ prior }) => prior);
  const type = types[draws.pick("type", 0, priors)];
  return { draws, person, hasFullHistory, household, type, lastYear: firstYear + years };
}

/** Lines for `check`. */
export function describeSample({ size, fullShare, full, partial }: Sample): string[] {
  const line = (name: string, share: number, { years }: SampleGroup): string[] => {
    const mean = sumOf(years, (weight, k) => weight * k) / total(years);
    return share > 0 ? [`  ${percent(share)} with a ${name} history, of ${mean.toFixed(1)} choices on average`] : [];
  };
  return [`A sample of ${whole(size)}:`, ...line("full", fullShare, full), ...line("partial", 1 - fullShare, partial)];
}
