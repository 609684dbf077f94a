import { FEMALE, sexOf } from "../../../engine/dimensions.js";
import { Calendar } from "../../../engine/indicators.js";
import { weightOf } from "../../../processes/world.js";
import { InputError } from "../../../tables/problems.js";
import type { Pace } from "../../pace.js";
import type { Inputs } from "../inputs.js";
import type { Counts } from "../results/counts.js";
import { Chain, type EventCounter, INSTANT } from "./chain.js";
import type { Arrival, Cohort, Slices } from "./cohorts.js";
import { ImpliedStatuses } from "./implied.js";
import { Ledger } from "./ledger.js";
import { likeMothers, Newborns } from "./newborns.js";
import type { LifeRules } from "./rules.js";
import type { Statuses } from "./statuses.js";
import type { CohortWatcher } from "./watcher.js";

/** A cohort is dropped when it has shrunk to this share of its largest size. */
const EXTINCT = 1e-14;

/** A scenario laid out on one grid. */
export interface Layout {
  readonly inputs: Inputs;
  readonly rules: LifeRules;
  readonly statuses: Statuses;
  readonly slices: Slices;
  readonly cohorts: readonly Cohort[];
}

function total(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum;
}

/** Follows each cohort in turn. The oldest go first, so that a cohort's size is known when its turn comes. */
export class Projection {
  private readonly calendar: Calendar;
  private readonly ledger: Ledger;
  private readonly chain: Chain;
  private readonly implied: ImpliedStatuses;
  private readonly stateOf: Int32Array;
  /** Where women's births are among a ledger's events; negative with no birth rates. */
  private readonly birthSlot: number;
  /** By slice, then the mother's state. */
  private readonly births = new Map<number, Float64Array>();
  private readonly newborns: Newborns;
  private readonly likeMothers: readonly number[];
  private readonly people: Float64Array;
  private readonly entrants: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly watcher?: CohortWatcher,
  ) {
    const { inputs, rules, statuses } = layout;
    this.calendar = new Calendar(inputs.start, inputs.end);
    this.ledger = new Ledger(this.calendar, statuses.space.size, rules.kinds.length);
    this.chain = new Chain(statuses, rules.observed);
    this.newborns = new Newborns(inputs, statuses.space);
    this.likeMothers = likeMothers(inputs, statuses.space);
    this.implied = new ImpliedStatuses(statuses, new Chain(statuses, rules.past), rules.reachable, this.newborns);
    this.stateOf = Int32Array.from(statuses.all, ({ state }) => state);
    this.birthSlot = 2 * rules.kinds.findIndex(({ event }) => event === "birth") + FEMALE;
    this.people = new Float64Array(statuses.size);
    this.entrants = new Float64Array(statuses.size);
  }

  async run(pace: Pace): Promise<Counts> {
    const { inputs, rules, statuses, cohorts } = this.layout;
    for (const [done, cohort] of cohorts.entries()) {
      const births = this.birthsInto(cohort);
      if (this.watcher) this.watcher.born = cohort.born;
      // Children whose mothers give them different chances are followed apart. Entrants go with those of state 0.
      for (const mother of new Set(this.likeMothers)) {
        this.chain.mother = mother;
        this.people.fill(0);
        if (mother === 0) this.admitFounders(cohort);
        if (births) this.bear(this.people, births, cohort.born, true);
        this.follow(mother === 0 ? cohort : { ...cohort, immigrants: [] });
      }
      if (cohort.slice !== undefined) this.births.delete(cohort.slice);
      if (pace.isPauseDue) await pace.pause(done / cohorts.length);
    }
    const { calendar, ledger } = this;
    return {
      ...{ calendar, space: statuses.space, kinds: rules.kinds, weight: weightOf(inputs) },
      isSample: false,
      visit: (visitor) => ledger.visit(visitor),
    };
  }

  private follow({ born, immigrants }: Cohort): void {
    const { people, chain, ledger, birthSlot, watcher } = this;
    const { slices, inputs } = this.layout;
    const lastArrival = immigrants.reduce((last, { time }) => Math.max(last, time.high), -Infinity);
    const waiting = immigrants.toSorted((a, b) => b.time.low - a.time.low);
    let arriving: Arrival[] = [];
    let largest = 0;
    for (let time = Math.max(born, inputs.start); time < inputs.end; ) {
      const age = time - born + INSTANT;
      while ((waiting.at(-1)?.time.low ?? Infinity) <= time + INSTANT) {
        const arrival = waiting.pop() as Arrival;
        if (arrival.time.high > arrival.time.low) arriving.push(arrival);
        else this.admitImmigrants([arrival], undefined, born, time, time + INSTANT);
      }
      chain.reachAge(people, born, time, this.counter(time, age));
      const present = total(people);
      largest = Math.max(largest, present);
      if (present === Infinity || Number.isNaN(present)) throw explosion();
      if (present <= EXTINCT * largest && time >= lastArrival - INSTANT) return;

      const slice = slices.indexOf(time + INSTANT);
      const census = Math.floor(time + INSTANT) + 1;
      const last = Math.min(census, inputs.end);
      let until = Math.min(chain.nextChange(born, time), born + Math.floor(age) + 1, waiting.at(-1)?.time.low ?? last);
      if (birthSlot >= 0 || arriving.length > 0) until = Math.min(until, slices.startOf(slice + 1));
      for (const arrival of arriving) until = Math.min(until, arrival.time.high);
      if (until >= last - INSTANT) until = last;
      until = this.watcher?.endOfStep(time, until) ?? until;

      // A steady stream of immigrants comes half at each end of the step: the trapezoidal rule.
      const middle = (time + until) / 2;
      this.admitImmigrants(arriving, (until - time) / 2, born, time, middle);
      if (present > 0 || arriving.length > 0) {
        const { exposure, events } = ledger.at(middle, middle - born);
        chain.advance(people, born, time, until);
        chain.addEvents(events);
        this.addByState(exposure, chain.lived);
        this.tell("years", middle, chain.lived);
        if (watcher) chain.tellEvents((kind, state, count) => watcher.count(kind, middle, state, count));
        if (birthSlot >= 0) chain.addBirths(this.birthsIn(slice));
      }
      this.admitImmigrants(arriving, (until - time) / 2, born, until, middle);
      if (arriving.length > 0) arriving = arriving.filter((arrival) => arrival.time.high > until + INSTANT);
      if (until === census) this.addByState(ledger.at(until, until - born + INSTANT).stocks, people);
      if (until === census) this.tell("people", until, people);
      time = until;
    }
  }

  private admitFounders({ born, founders }: Cohort): void {
    if (founders.size === 0) return;
    const { start } = this.calendar;
    for (const [group, count] of founders) this.implied.add(this.entrants, group, count, born, start);
    this.addByState(this.ledger.at(start, start - born + INSTANT).stocks, this.entrants);
    this.tell("people", start, this.entrants);
    this.tell("entrants", start, this.entrants);
    this.admit(start - born, start, this.counter(start, start - born + INSTANT));
  }

  /** Those who come in `years`, or else all. They join at `time`, and count in the year and age of `countedAt`. */
  private admitImmigrants(
    arrivals: readonly Arrival[],
    years: number | undefined,
    born: number,
    time: number,
    countedAt: number,
  ): void {
    if (arrivals.length === 0) return;
    const counter = this.counter(countedAt, countedAt - born);
    const { immigration } = this.layout.rules;
    for (const { group, count, time: span } of arrivals) {
      const amount = years === undefined ? count : (count * years) / (span.high - span.low);
      // A past stops short of a milestone at its last moment, which those who come just after it have passed.
      const lag = years !== undefined && time < countedAt ? 4 * INSTANT : 0;
      this.implied.add(this.entrants, group, amount, born, time + lag);
      this.ledger.at(countedAt, countedAt - born).events[2 * immigration + group.sex] += amount;
    }
    this.tell("entrants", countedAt, this.entrants);
    for (let status = 0; this.watcher && status < this.entrants.length; status++) {
      this.watcher.count(immigration, countedAt, this.stateOf[status], this.entrants[status]);
    }
    this.admit(years === undefined ? time - born : countedAt - born, time, counter);
  }

  private birthsIn(slice: number): Float64Array {
    if (!this.births.has(slice)) this.births.set(slice, new Float64Array(this.layout.statuses.space.size));
    return this.births.get(slice) as Float64Array;
  }

  /** A cohort's newborns, by the mother's state. */
  private birthsInto({ born, slice }: Cohort): Float64Array | undefined {
    if (slice === undefined || !this.births.has(slice)) return undefined;
    const { chain } = this;
    const { statuses, slices } = this.layout;
    const births = this.birthsIn(slice).slice();

    // Where rates start at age 0, some are born to mothers of their own slice, and so on in a series that shrinks.
    for (let latest = births.slice(); total(latest) > Number.EPSILON * total(births); ) {
      const next = new Float64Array(births.length);
      for (const mother of new Set(this.likeMothers)) {
        const trial = new Float64Array(statuses.size);
        chain.mother = mother;
        this.bear(trial, latest, born, false);
        for (let time = born, last = slices.startOf(slice + 1); time < last - INSTANT; ) {
          const until = Math.min(last, chain.nextChange(born, time));
          chain.reachAge(trial, born, time);
          chain.advance(trial, born, time, until);
          chain.addBirths(next);
          time = until;
        }
      }
      if (total(next) > 0.5 * total(latest)) throw explosion();
      for (let state = 0; state < births.length; state++) births[state] += next[state];
      latest = next;
    }
    return births;
  }

  /** Adds the children of the mothers who are like the chain's. */
  private bear(people: Float64Array, births: Float64Array, born: number, isCounted: boolean): void {
    const { statuses, rules } = this.layout;
    for (let mother = 0; mother < births.length; mother++) {
      if (births[mother] === 0 || this.likeMothers[mother] !== this.chain.mother) continue;
      for (const [state, share] of this.newborns.of(mother, born)) {
        people[statuses.atBirth(state)] += births[mother] * share;
        if (isCounted) this.counter(born, 0)(rules.newborn, state, births[mother] * share);
        if (isCounted) this.watcher?.add("entrants", born, state, births[mother] * share);
      }
    }
  }

  private admit(age: number, time: number, counter: EventCounter): void {
    const { people, entrants } = this;
    this.chain.catchUp(entrants, age, time, counter);
    for (let status = 0; status < people.length; status++) people[status] += entrants[status];
    entrants.fill(0);
  }

  private counter(time: number, age: number): EventCounter {
    return (kind, state, count) => {
      this.ledger.at(time, age).events[2 * kind + sexOf(state)] += count;
      this.watcher?.count(kind, time + INSTANT, state, count);
    };
  }

  private tell(sum: Parameters<CohortWatcher["add"]>[0], time: number, byStatus: Float64Array): void {
    const { watcher } = this;
    if (watcher === undefined) return;
    const byState = new Float64Array(this.layout.statuses.space.size);
    this.addByState(byState, byStatus);
    for (let state = 0; state < byState.length; state++) watcher.add(sum, time, state, byState[state]);
  }

  private addByState(byState: Float64Array, byStatus: Float64Array): void {
    for (let status = 0; status < byStatus.length; status++) byState[this.stateOf[status]] += byStatus[status];
  }
}

function explosion(): InputError {
  return new InputError([
    {
      cause: "The population grows too fast to be solved.",
      fix: "Check that the birth rates are per person-year, and that they have ages.",
    },
  ]);
}
