import type { ClockOptions } from "../../engine/clock.js";
import { sumOf } from "../../engine/collections.js";
import { FEMALE, MALE, SEX } from "../../engine/dimensions.js";
import { BOTH, type Indicator } from "../../engine/indicators.js";
import type { IntList } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import type { Sequence } from "../../engine/random.js";
import type { Alignment } from "../../rates/rate-table.js";
import { brief, headcount } from "../../tables/cells.js";
import type { ProcessWorld } from "../world.js";
import type { Cohorts } from "./cohorts.js";
import { type Rates, ratesOf } from "./formula-rates.js";
import { drawByWeight } from "./weighted-draw.js";

/** A year is cut into this many steps, and the population's hazard is summed in the middle of each. */
const STEPS = 12;
/** In years. It keeps the oldest of a cohort under its ceiling on their very birthday. */
const HAIR = 1e-9;
const MAX_TRIES = 2000;
/** An event is turned down where all of a sex and age have a relative risk of zero, and is then offered to another. */
const MAX_REFUSALS = 50;
/** A factor above this, or below its inverse, gets a warning. */
const FAR = 2;

const years = (count: number): string => (count === 1 ? "1 year" : `${count} years`);

/** A year whose total was not met, in simulated events. */
export interface Shortfall {
  readonly year: number;
  /** The total of the whole run, with all its communities. */
  readonly target: number;
  readonly missed: number;
}

export interface AlignedSetting {
  readonly world: ProcessWorld;
  readonly cohorts: Cohorts;
  readonly clock: ClockOptions;
  /** Real people a simulated one stands for. */
  readonly weight: number;
  readonly factor: Indicator;
  /** Makes the event happen, and says whether it did. */
  readonly applyEvent: (person: number, to: number) => boolean;
}

/**
 * Holds one kind of event to yearly totals. In a year that has one, its events come at even intervals, and each goes
 * to one person in proportion to their rate at that moment. That is what a common factor on everyone's rate does,
 * given that it yields the total. The factor is the total over the hazard that people lived through.
 */
export class AlignedTotal {
  nextTime = Infinity;
  /** In order of year. */
  readonly shortfalls: Shortfall[] = [];
  private readonly world: ProcessWorld;
  /** The destinations whose events count, and the rates to each. Only a total of all causes of death has several. */
  private readonly destinations: readonly number[];
  private readonly rates: readonly Rates[];
  private readonly states: readonly { readonly dimension: number; readonly levels: readonly number[] }[];
  private readonly dimension: number;
  private readonly random: Sequence;
  private readonly lists: IntList[] = [];
  private readonly ceilings: number[] = [];
  /** The running sum of the lists' lengths times their ceilings. */
  private readonly shares: number[] = [];
  private readonly far: { year: number; factor: number }[] = [];
  private year = { start: 0, end: 0, target: 0, total: 0, even: 0, wanted: 0, done: 0, expected: 0, step: 0 };
  private eventTime = Infinity;
  private gap = 0;

  constructor(
    private readonly alignment: Alignment,
    private readonly setting: AlignedSetting,
  ) {
    const { world, clock } = setting;
    this.world = world;
    const { causes = [] } = world.hazards.table(alignment.rate);
    this.destinations = alignment.to === undefined ? [...causes.keys()] : [alignment.to];
    this.rates = this.destinations.map((to) => ratesOf(world, clock.hazard, clock.origin, to));
    this.states = Object.entries(alignment.states ?? {}).map(([name, levels]) => ({
      dimension: world.space.indexOf(name),
      levels,
    }));
    this.dimension = world.space.indexOf(alignment.rate);
    this.random = world.sequence(`aligned ${alignment.name} ${alignment.sex}`);
    world.on.census.listen(() => {
      this.closeYear();
      this.openYear();
    });
    world.on.ended.listen(() => {
      this.closeYear();
      this.warn();
    });
  }

  /** Whether the total, and not the person's own clock, decides on this event now. */
  governs(person: number, to: number): boolean {
    return this.year.end > this.year.start && to === (this.alignment.to ?? to) && this.covers(person);
  }

  happen(): void {
    const { world, year } = this;
    world.now = this.nextTime;
    if (this.nextTime === this.eventTime) this.placeEvent();
    else {
      year.expected += (this.sumOfRates() * (year.end - year.start)) / STEPS;
      year.step++;
      // Events that found nobody are tried again, over what is left of the year.
      if (this.eventTime === Infinity) this.spreadEvents();
    }
    this.findNextTime();
  }

  /** Adds what the same total has missed in another community. */
  absorb(others: readonly Shortfall[]): void {
    const { shortfalls } = this;
    for (const other of others) {
      const at = shortfalls.findIndex(({ year }) => year === other.year);
      if (at < 0) shortfalls.push(other);
      else shortfalls[at] = { ...other, missed: shortfalls[at].missed + other.missed };
    }
    shortfalls.sort((a, b) => a.year - b.year);
  }

  /** One warning if the total was ever missed, or else none. A run in communities must have absorbed them all. */
  shortfallWarnings(): string[] {
    const { shortfalls } = this;
    if (shortfalls.length === 0) return [];
    const [{ year, target, missed }] = shortfalls;
    const [done, wanted] = [target - missed, target].map((count) => headcount(count * this.setting.weight));
    const [where, advice] =
      this.world.community.count > 1
        ? [" in one community or more", " With few people at risk, use fewer communities."]
        : ["", ""];
    return [
      `${this.subject} the total was out of reach in ${years(shortfalls.length)}, because nobody was left at risk` +
        `${where}. The first was ${year}, with ${done} of ${wanted}. Check that the totals are real people a year.${advice}`,
    ];
  }

  private get subject(): string {
    const { name, sex } = this.alignment;
    return `align: for ${name}${sex === undefined ? "" : ` (${SEX.values[sex]})`},`;
  }

  private covers(person: number): boolean {
    const { sex, from, ages } = this.alignment;
    const { people } = this.world;
    if (sex !== undefined && people.sex(person) !== sex) return false;
    for (const { dimension, levels } of this.states)
      if (!levels.includes(people.value(person, dimension))) return false;
    if (ages !== undefined && !this.hasAges(this.world.age(person), this.world.age(person))) return false;
    return this.dimension < 0 || people.value(person, this.dimension) === from;
  }

  /** Whether the total covers any age from `youngest` to `oldest`. */
  private hasAges(youngest: number, oldest: number): boolean {
    return this.alignment.ages?.some(({ low, high }) => low <= oldest && youngest < high) ?? true;
  }

  /** One of the destinations, in proportion to the person's rates. */
  private destinationOf(person: number): number {
    if (this.destinations.length === 1) return this.destinations[0];
    const rates = this.rates.map((one) => one.of(person));
    let left = this.random.uniform() * sumOf(rates, (rate) => rate);
    const at = rates.findIndex((rate) => {
      left -= rate;
      return left < 0;
    });
    return this.destinations[at < 0 ? rates.findLastIndex((rate) => rate > 0) : at];
  }

  private readonly rateOf = (person: number): number => {
    let sum = 0;
    if (this.covers(person)) for (const rates of this.rates) sum += rates.of(person);
    return sum;
  };

  private openYear(): void {
    const { now, end: last, community } = this.world;
    const { name, sex } = this.alignment;
    const given: number | undefined = this.alignment.totals[Math.floor(now)];
    const end = given === undefined ? now : Math.min(last, Math.floor(now) + 1);
    const whole = ((given ?? 0) * (end - now)) / this.setting.weight;
    // The whole run's total is rounded before it is shared out, so that the communities' roundings cannot add up.
    const target = Math.round(whole);
    const wanted = community.deal(`aligned ${name} ${sex} ${now}`).shareOf(target);
    // Where the total is met, the communities' parts of it sum to the whole, even if some have nobody at risk.
    const isDealt = community.count > 1 && target > 0;
    const total = isDealt ? (wanted * whole) / target : whole / community.count;
    const even = whole / community.count;
    this.year = { start: now, end, target, total, even, wanted, done: 0, expected: 0, step: 0 };
    this.spreadEvents();
    this.findNextTime();
  }

  private closeYear(): void {
    const { start, end, target, total, even, wanted, done, expected } = this.year;
    if (end === start) return;
    const year = Math.floor(start);
    this.year.end = start;
    if (done < wanted) this.shortfalls.push({ year, target, missed: wanted - done });
    // The total before rounding, so that a small run's factor does not jump.
    const met = done < wanted ? done : total;
    if (expected > 0 || this.world.community.count > 1)
      this.setting.factor.addAt(start, this.alignment.sex ?? BOTH, met, expected);
    const factor = (done < wanted ? done : even) / expected;
    if (expected > 0 && (factor > FAR || factor < 1 / FAR)) this.far.push({ year, factor });
  }

  private spreadEvents(): void {
    const { end, wanted, done } = this.year;
    this.gap = (end - this.world.now) / (wanted - done);
    this.eventTime = done < wanted ? this.world.now + this.gap / 2 : Infinity;
  }

  private findNextTime(): void {
    const { start, end, step } = this.year;
    const stepTime = end > start && step < STEPS ? start + ((step + 0.5) * (end - start)) / STEPS : Infinity;
    this.nextTime = Math.min(stepTime, this.eventTime);
  }

  private placeEvent(): void {
    const { year } = this;
    const next = this.eventTime + this.gap;
    this.eventTime = Infinity;
    for (let tries = 0; tries < MAX_REFUSALS; tries++) {
      const person = this.draw();
      if (person === NOBODY) return;
      if (!this.setting.applyEvent(person, this.destinationOf(person))) continue;
      if (++year.done < year.wanted) this.eventTime = next;
      return;
    }
  }

  /** Lists the cohorts in which anyone can have a rate. */
  private listCohorts(): void {
    const { lists, ceilings, shares, world } = this;
    const { cohorts } = this.setting;
    const { sex: only } = this.alignment;
    lists.length = ceilings.length = shares.length = 0;
    let total = 0;
    for (let born = cohorts.oldest; born <= world.now; born++) {
      const youngest = world.now - born - 1;
      const oldest = world.now - born + HAIR;
      let ceiling = 0;
      if (this.hasAges(youngest - HAIR, oldest))
        for (const rates of this.rates) ceiling += rates.ceiling(youngest, oldest);
      for (let sex = only ?? FEMALE; ceiling > 0 && sex <= (only ?? MALE); sex++) {
        const list = cohorts.of(sex, born);
        if (list.length === 0) continue;
        total += list.length * ceiling;
        lists.push(list);
        ceilings.push(ceiling);
        shares.push(total);
      }
    }
  }

  private draw(): number {
    const { lists, ceilings, shares, random } = this;
    this.listCohorts();
    for (let tries = 0; lists.length > 0 && tries < MAX_TRIES; tries++) {
      const point = random.uniform() * shares[shares.length - 1];
      let at = 0;
      while (shares[at] < point) at++;
      const person = lists[at].items[random.below(lists[at].length)];
      if (random.uniform() * ceilings[at] < this.rateOf(person)) return person;
    }
    return drawByWeight(lists, this.rateOf, random);
  }

  private sumOfRates(): number {
    this.listCohorts();
    let sum = 0;
    for (const { items, length } of this.lists) {
      for (let place = 0; place < length; place++) sum += this.rateOf(items[place]);
    }
    return sum;
  }

  private warn(): void {
    const { far, world } = this;
    // Communities' shortfalls are told together, once they have been summed.
    if (world.community.count === 1) world.warnings.push(...this.shortfallWarnings());
    if (far.length > 0) {
      world.warnings.push(
        `${this.subject} the rates were more than doubled or halved in ${years(far.length)}. The first was ${far[0].year}, ` +
          `with a factor of ${brief(far[0].factor)}. Check that the totals are real people a year, and belong to ` +
          "this population.",
      );
    }
  }
}
