import { sumOf } from "../../../engine/collections.js";
import { compilable } from "../../../engine/compiler/compilable.js";
import type { People } from "../../../engine/people.js";
import { derivedHigh, derivedLow, type Key, streamOf, uniform } from "../../../engine/random.js";
import type { EntrantGroup } from "../../../population/entrants.js";
import { Community, type Deal } from "../../../processes/community.js";
import type { Hazards } from "../../../processes/hazards.js";
import type { Plan } from "../../../processes/plan.js";
import { weightOf } from "../../../processes/world.js";
import type { Inputs } from "../inputs.js";
import { ImputedHistory } from "./imputed-history.js";

const PLACE = streamOf("place in the table");
const ARRIVAL = streamOf("arrival");
/** An open age group reaches this age, or five years past its start if that is later. */
const OLDEST = 110;

/** Spreads each open age group over single years, in proportion to the survivors of each birth cohort. */
export function closeOpenAges(groups: readonly EntrantGroup[], inputs: Inputs, hazards: Hazards): EntrantGroup[] {
  return groups.flatMap((group) => {
    const { age, sex, time } = group;
    if (age.high < Infinity) return [group];
    const state = group.states.reduce(
      (known, value, own) => hazards.space.with(known, own + 1, Math.max(0, value)),
      sex,
    );
    const oldest = Math.min(inputs.maxAge, Math.max(hazards.has("death") ? OLDEST : 0, age.low + 5));
    const years = Array.from({ length: Math.ceil(oldest - age.low) }, (_, year) => {
      const span = { low: age.low + year, high: Math.min(oldest, age.low + year + 1) };
      const born = time.low - (span.low + span.high) / 2;
      const survivors = hazards.survival(state, born, time.low) / (hazards.survival(state, born, born + age.low) || 1);
      return { span, share: (span.high - span.low) * Math.max(survivors, Number.MIN_VALUE * 2 ** 52) };
    });
    const total = sumOf(years, ({ share }) => share);
    return years.map(({ span, share }) => ({ ...group, age: span, count: (group.count * share) / total }));
  });
}

/** V8 throws its machine code away when it meets a group whose fields were added in another way. */
function inOneShape({ sex, age, time, states, parity, duration, attributes, count }: EntrantGroup): EntrantGroup {
  return {
    sex,
    age: { low: age.low, high: age.high },
    time: { low: time.low, high: time.high },
    states,
    parity,
    duration,
    attributes,
    count,
  };
}

/**
 * A stratified sample of groups: its nth member stands at a random point of the nth slice of their counts. It is the
 * whole run's, and `deal` says which members are the community's.
 */
class Sample {
  static readonly inlined = ["pointOf", "shareAt", "groupAt"];
  readonly size: number;
  private readonly ends: Float64Array;
  private readonly stream: number;

  constructor(
    readonly groups: readonly EntrantGroup[],
    private readonly weight: number,
    private readonly key: Key,
    name: string,
    readonly deal: Deal,
    size?: number,
  ) {
    let total = 0;
    this.ends = Float64Array.from(groups, ({ count }) => (total += count));
    this.stream = streamOf(name);
    const whole = Math.floor(total / weight);
    this.size = size ?? (this.pointOf(whole, this.high(whole), this.low(whole)) < total ? whole + 1 : whole);
  }

  high(member: number): number {
    return derivedHigh(this.key.high, this.key.low, this.stream, member);
  }

  low(member: number): number {
    return derivedLow(this.key.high, this.key.low, this.stream, member);
  }

  /** `high` and `low` are the member's key. */
  pointOf(member: number, high: number, low: number): number {
    return (member + uniform(high, low, PLACE, 0)) * this.weight;
  }

  groupAt(point: number): number {
    let first = 0;
    for (let last = this.ends.length - 1; first < last; ) {
      const middle = (first + last) >> 1;
      if (this.ends[middle] > point) last = middle;
      else first = middle + 1;
    }
    return first;
  }

  /** How far through its group a point lies, from 0 to just under 1. */
  shareAt(point: number, group: number): number {
    return Math.max(0, Math.min(1 - 1e-12, 1 - (this.ends[group] - point) / this.groups[group].count));
  }
}

/**
 * Makes a community's founders, numbered from 0, and then its immigrants. Each depends only on the seed and their place
 * in the run's sample.
 */
export class Entry {
  /** `founders` is listed so that runs of any size share a program. */
  static readonly varying = ["group", "founders"];
  readonly founders: number;
  /** Founders and immigrants. */
  readonly count: number;
  readonly history: ImputedHistory;
  /** That of the entrant last made. */
  group!: EntrantGroup;
  private readonly samples: readonly [founders: Sample, immigrants: Sample];

  constructor(plan: Plan<Inputs>, key: Key, community = new Community(key)) {
    const { inputs, hazards } = plan;
    const sample = (groups: readonly EntrantGroup[], name: string, size?: number): Sample => {
      const closed = closeOpenAges(groups, inputs, hazards)
        .filter(({ count }) => count > 0)
        .map(inOneShape);
      return new Sample(closed, weightOf(inputs), key, name, community.deal(name), size);
    };
    this.samples = [sample(inputs.founders, "founder", inputs.size), sample(inputs.immigrants, "immigrant")];
    const [founders, immigrants] = this.samples.map(({ deal, size }) => deal.shareOf(size));
    this.founders = founders;
    this.count = founders + immigrants;
    this.history = new ImputedHistory(plan, key);
  }

  /** Adds an entrant to `people`, with the time at which they will enter in `entered`. */
  create(people: People, entrant: number): number {
    const sample = this.samples[entrant < this.founders ? 0 : 1];
    const member = sample.deal.itemAt(entrant < this.founders ? entrant : entrant - this.founders);
    const high = sample.high(member);
    const low = sample.low(member);
    const point = sample.pointOf(member, high, low);
    const position = sample.groupAt(point);
    const group = sample.groups[position];
    this.group = group;
    const span = group.time.high - group.time.low;
    const time = span === 0 ? group.time.low : group.time.low + span * uniform(high, low, ARRIVAL, 0);
    const age = group.age.low + (group.age.high - group.age.low) * sample.shareAt(point, position);
    // Where rounding would leave them a hair short of their age, they are born a hair earlier.
    const born = time - (time - age) < age ? time - age - Math.abs(time) * Number.EPSILON : time - age;
    const person = people.create(high, low, born, group.sex);
    people.entered.set(person, time);
    this.history.impute(people, person, group, time);
    return person;
  }
}

compilable({ code: () => [Sample, Entry], uses: () => [ARRIVAL, PLACE, derivedHigh, derivedLow, uniform] });
