import { byYear } from "../../../kernel/series.js";
import { Calendar } from "../../../population/indicators.js";
import { FEMALE, MALE } from "../../../rates/rate-table.js";
import { InputError } from "../../../tables/problems.js";
import type { Pace } from "../../pace.js";
import { weightOf } from "../entry.js";
import type { Inputs } from "../inputs.js";
import type { Counts } from "../tables.js";
import { Chain, type EventCounter, INSTANT } from "./chain.js";
import type { Arrival, Cohort, Slices } from "./cohorts.js";
import { ImpliedStatuses } from "./implied.js";
import { Ledger } from "./ledger.js";
import type { LifeRules } from "./rules.js";
import type { Statuses } from "./statuses.js";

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
  /** By slice. */
  private readonly births = new Map<number, number>();
  private readonly people: Float64Array;
  private readonly entrants: Float64Array;

  constructor(private readonly layout: Layout) {
    const { inputs, rules, statuses } = layout;
    this.calendar = new Calendar(inputs.start, inputs.end);
    this.ledger = new Ledger(this.calendar, statuses.space.size, rules.kinds.length);
    this.chain = new Chain(statuses, rules.observed);
    this.implied = new ImpliedStatuses(statuses, new Chain(statuses, rules.past));
    this.stateOf = Int32Array.from(statuses.all, ({ state }) => state);
    this.birthSlot = 2 * rules.kinds.findIndex(({ event }) => event === "birth") + FEMALE;
    this.people = new Float64Array(statuses.size);
    this.entrants = new Float64Array(statuses.size);
  }

  async run(pace: Pace): Promise<Counts> {
    const { inputs, rules, statuses, cohorts } = this.layout;
    for (const [done, cohort] of cohorts.entries()) {
      this.people.fill(0);
      this.admitFounders(cohort);
      this.admitNewborns(cohort);
      this.follow(cohort);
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
    const { people, chain, ledger, birthSlot } = this;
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

      // A steady stream of immigrants comes half at each end of the step: the trapezoidal rule.
      const middle = (time + until) / 2;
      this.admitImmigrants(arriving, (until - time) / 2, born, time, middle);
      if (present > 0 || arriving.length > 0) {
        const { exposure, events } = ledger.at(middle, middle - born);
        const earlierBirths = birthSlot < 0 ? 0 : events[birthSlot];
        chain.advance(people, born, time, until);
        chain.addEvents(events);
        this.addByState(exposure, chain.lived);
        if (birthSlot >= 0) this.births.set(slice, (this.births.get(slice) ?? 0) + (events[birthSlot] - earlierBirths));
      }
      this.admitImmigrants(arriving, (until - time) / 2, born, until, middle);
      if (arriving.length > 0) arriving = arriving.filter((arrival) => arrival.time.high > until + INSTANT);
      if (until === census) this.addByState(ledger.at(until, until - born + INSTANT).stocks, people);
      time = until;
    }
  }

  private admitFounders({ born, founders }: Cohort): void {
    if (founders.size === 0) return;
    const { start } = this.calendar;
    for (const [group, count] of founders) this.implied.add(this.entrants, group, count, born, start);
    this.addByState(this.ledger.at(start, start - born + INSTANT).stocks, this.entrants);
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
    for (const { group, count, time: span } of arrivals) {
      const amount = years === undefined ? count : (count * years) / (span.high - span.low);
      // A past stops short of a milestone at its last moment, which those who come just after it have passed.
      const lag = years !== undefined && time < countedAt ? 4 * INSTANT : 0;
      this.implied.add(this.entrants, group, amount, born, time + lag);
      counter(this.layout.rules.immigration, group.sex, amount);
    }
    this.admit(years === undefined ? time - born : countedAt - born, time, counter);
  }

  private admitNewborns({ born, slice }: Cohort): void {
    const births = slice === undefined ? 0 : (this.births.get(slice) ?? 0);
    if (slice === undefined || births === 0) return;
    const { inputs, statuses, slices, rules } = this.layout;
    const girls = 1 / (1 + byYear(inputs.sexRatio)(born));
    const bear = (people: Float64Array, count: number): void => {
      people[statuses.atBirth(FEMALE)] += count * girls;
      people[statuses.atBirth(MALE)] += count * (1 - girls);
    };

    // Where rates start at age 0, some are born to mothers of their own slice, and so on in a geometric series.
    const trial = new Float64Array(statuses.size);
    const events = new Float64Array(2 * rules.kinds.length);
    bear(trial, 1);
    for (let time = born, last = slices.startOf(slice + 1); time < last - INSTANT; ) {
      const until = Math.min(last, this.chain.nextChange(born, time));
      this.chain.reachAge(trial, born, time);
      this.chain.advance(trial, born, time, until);
      this.chain.addEvents(events);
      time = until;
    }
    if (events[this.birthSlot] > 0.5) throw explosion();
    const count = births / (1 - events[this.birthSlot]);
    bear(this.people, count);
    this.counter(born, 0)(rules.newborn, FEMALE, count * girls);
    this.counter(born, 0)(rules.newborn, MALE, count * (1 - girls));
  }

  private admit(age: number, time: number, counter: EventCounter): void {
    const { people, entrants } = this;
    this.chain.catchUp(entrants, age, time, counter);
    for (let status = 0; status < people.length; status++) people[status] += entrants[status];
    entrants.fill(0);
  }

  private counter(time: number, age: number): EventCounter {
    return (kind, sex, count) => {
      this.ledger.at(time, age).events[2 * kind + sex] += count;
    };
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
