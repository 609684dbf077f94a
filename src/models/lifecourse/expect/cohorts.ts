import { sumOf } from "../../../engine/collections.js";
import type { Span } from "../../../engine/time.js";
import type { EntrantGroup } from "../../../population/entrants.js";
import type { Hazards } from "../../../processes/hazards.js";
import { weightOf } from "../../../processes/world.js";
import type { Inputs } from "../inputs.js";
import { closeOpenAges } from "../simulation/entry.js";
import { INSTANT } from "./chain.js";

/** Founders with up to this many dates of birth are followed from those very dates. */
const MAX_BIRTHDAYS = 400;

/** The calendar cut into numbered slices, in the same way every year. */
export class Slices {
  private readonly cuts: number[];

  /** `dates` are cuts too, wherever they fall in the year. */
  constructor(ticksAYear: number, dates: readonly number[]) {
    const ticks = Array.from({ length: ticksAYear }, (_, tick) => tick / ticksAYear);
    this.cuts = ticks;
    for (const part of dates.map((date) => date - Math.floor(date))) {
      if ([...this.cuts, 1].every((cut) => Math.abs(cut - part) > 100 * INSTANT)) this.cuts.push(part);
    }
    this.cuts.sort((a, b) => a - b);
  }

  get perYear(): number {
    return this.cuts.length;
  }

  indexOf(time: number): number {
    const year = Math.floor(time);
    let cut = this.cuts.length - 1;
    while (this.cuts[cut] > time - year) cut--;
    return year * this.cuts.length + cut;
  }

  startOf(slice: number): number {
    const year = Math.floor(slice / this.cuts.length);
    return year + this.cuts[slice - year * this.cuts.length];
  }

  middleOf(slice: number): number {
    return (this.startOf(slice) + this.startOf(slice + 1)) / 2;
  }

  *across({ low, high }: Span): Generator<number> {
    const first = this.indexOf(low + INSTANT);
    for (let slice = first; slice <= Math.max(first, this.indexOf(high - INSTANT)); slice++) yield slice;
  }
}

/** Simulated people who enter evenly over `time`, or at once if its ends are equal. */
export interface Arrival {
  readonly group: EntrantGroup;
  readonly count: number;
  readonly time: Span;
}

/** People who are treated as born at one moment. */
export interface Cohort {
  readonly born: number;
  /** The slice whose newborns belong here, if any do. */
  readonly slice?: number;
  readonly founders: Map<EntrantGroup, number>;
  readonly immigrants: Arrival[];
}

/** The share of a group that was born before a time. Their dates of birth are one even spread less another. */
function bornBefore({ time, age }: EntrantGroup, date: number): number {
  const [short, long] = [time.high - time.low, age.high - age.low].sort((a, b) => a - b);
  const gone = Math.max(0, Math.min(short + long, date - (time.low - age.high)));
  if (long === 0) return date > time.low - age.high + INSTANT ? 1 : 0;
  if (gone < short) return gone ** 2 / (2 * short * long);
  return gone <= long ? (gone - short / 2) / long : 1 - (short + long - gone) ** 2 / (2 * short * long);
}

const birthDates = ({ time, age }: EntrantGroup): Span => ({ low: time.low - age.high, high: time.high - age.low });

/** Everyone who is ever observed, as cohorts from the oldest on. `isExact` if no date had to be moved. */
export function cohortsOf(inputs: Inputs, hazards: Hazards, slices: Slices): { cohorts: Cohort[]; isExact: boolean } {
  const { start, end } = inputs;
  const weight = weightOf(inputs);
  const closed = (groups: readonly EntrantGroup[]): EntrantGroup[] =>
    closeOpenAges(groups, inputs, hazards).filter(({ count }) => count > 0);
  const onGrid = new Map<number, Cohort>();
  const ofSlice = (slice: number): Cohort => {
    if (!onGrid.has(slice))
      onGrid.set(slice, { born: slices.middleOf(slice), slice, founders: new Map(), immigrants: [] });
    return onGrid.get(slice) as Cohort;
  };
  const alike = new Map<string, EntrantGroup>();
  const addFounders = ({ founders }: Cohort, group: EntrantGroup, count: number): void => {
    const traits = [group.sex, group.states, group.parity, group.duration].join();
    const first = alike.get(traits) ?? group;
    alike.set(traits, first);
    founders.set(first, (founders.get(first) ?? 0) + count);
  };

  const dated: { born: number; group: EntrantGroup; count: number }[] = [];
  let isSpread = false;
  for (const group of closed(inputs.founders)) {
    const { low, high } = birthDates(group);
    if (high - low <= 2 * INSTANT) {
      dated.push({ born: high, group, count: group.count / weight });
      continue;
    }
    isSpread = true;
    for (const slice of slices.across({ low, high })) {
      const [from, until] = [Math.max(low, slices.startOf(slice)), Math.min(high, slices.startOf(slice + 1))];
      const count = ((group.count / weight) * (until - from)) / (high - low);
      const born = (from + until) / 2;
      if (Math.abs(born - slices.middleOf(slice)) <= INSTANT) addFounders(ofSlice(slice), group, count);
      else dated.push({ born, group, count });
    }
  }

  // Pooled people stay on their side of every birthday and census. Those born on a cut itself are a pool of their own.
  const isPooled = new Set(dated.map(({ born }) => born)).size > MAX_BIRTHDAYS;
  const pools = new Map<number, typeof dated>();
  for (const one of dated) {
    const key = isPooled ? slices.indexOf(one.born - INSTANT) + slices.indexOf(one.born + INSTANT) : one.born;
    if (!pools.has(key)) pools.set(key, []);
    pools.get(key)?.push(one);
  }
  const offGrid = [...pools.values()].map((pool) => {
    const total = sumOf(pool, ({ count }) => count);
    const shift = sumOf(pool, ({ born, count }) => (born - pool[0].born) * count) / total;
    const cohort: Cohort = { born: pool[0].born + shift, founders: new Map(), immigrants: [] };
    for (const { group, count } of pool) addFounders(cohort, group, count);
    return cohort;
  });

  for (const group of closed(inputs.immigrants)) {
    const { time, age } = group;
    for (const slice of slices.across(birthDates(group))) {
      const share = bornBefore(group, slices.startOf(slice + 1)) - bornBefore(group, slices.startOf(slice));
      const { born, immigrants } = ofSlice(slice);
      // A slice can hold a corner of the group that its middle misses. Those people come at the nearest moment.
      const low = Math.max(born, time.low, Math.min(born + age.low, time.high - 100 * INSTANT));
      const high = Math.min(time.high, born + age.high);
      const count = (share * group.count) / weight;
      immigrants.push({ group, count, time: { low, high: high - low > 1000 * INSTANT ? high : low } });
    }
  }
  if (hazards.has("birth")) for (const slice of slices.across({ low: start, high: end })) ofSlice(slice);
  const cohorts = [...offGrid, ...onGrid.values()].sort((a, b) => a.born - b.born);
  return { cohorts, isExact: !isSpread && !isPooled && onGrid.size === 0 };
}
