import type { Alarm } from "./agenda.js";
import type { ClockOptions, ClockSetting, Effect, RateClock } from "./clock.js";
import { bound, compilable } from "./compiler/compilable.js";
import type { Follower, Followers } from "./followers.js";
import { FormulaRate, type RatePart } from "./formula-rate.js";
import { INSTANT } from "./formulas/course.js";
import { type Readers, Snapshot } from "./formulas/snapshot.js";
import type { Hazard } from "./hazard.js";
import type { People } from "./people.js";
import { RateSum } from "./rate-sum.js";
import type { FloatColumn, IntColumn } from "./records.js";
import { ScheduleFinder } from "./schedule-finder.js";
import { Stream } from "./stream.js";

/** Each gives the error that stops the run. */
export interface RateFaults {
  /** The person has reached a time from which the rate is negative or not finite. */
  outOfRange(person: number): Error;
  /** The rate breaks too often to be followed. */
  restless(person: number): Error;
  /** The clock has fired too often in one life. */
  flood(person: number): Error;
}

export interface FormulaClockOptions extends ClockOptions {
  /** Their sum is the rate. `hazard` only stands in for it, where a rough figure will do. */
  readonly parts: readonly RatePart[];
  readonly readers: Readers;
  readonly faults: RateFaults;
  /** The most events a person-year that one life may have. */
  readonly maxRate: number;
}

/** A person's `phase`: the clock has fired or not started; it has a draw and no due time; or it has both. */
const STOPPED = 0;
const DRAWN = 1;
const PLANNED = 2;
/** A life may have this many years' worth of `maxRate` events beyond its age. */
const SPARE_YEARS = 10;
/** In years. An event at the very edge of a rate looks this far to either side for its destination. */
const EDGE = 100 * INSTANT;

/**
 * A clock whose rate has formulas. Like `Clock`, it holds one unit exponential from the same stream, and keeps the
 * hazard that is unspent. It is planned once an event is over, when all that its formulas read is settled.
 */
export class FormulaClock implements RateClock, Follower {
  static readonly inlined = ["refresh"];
  readonly hazard: Hazard;
  readonly schedules: ScheduleFinder;
  readonly due: FloatColumn;
  private readonly people: People;
  private readonly snapshot: Snapshot;
  private readonly parts: readonly FormulaRate[];
  private readonly sum: RateSum;
  private readonly phase: IntColumn;
  private readonly unspent: FloatColumn;
  /** The time at which `unspent` was true. */
  private readonly plannedAt: FloatColumn;
  private readonly origin: FloatColumn;
  /** Only tables with durations need it. */
  private readonly notedOrigin: FloatColumn | undefined;
  private readonly random: Stream;
  /** Only competing destinations need it. */
  private readonly choice: Stream | undefined;
  private readonly onlyDestination: number;
  private readonly fault: Alarm;
  private readonly firings: IntColumn;
  private readonly onFire: Effect | undefined;
  private readonly onPlanned: ((person: number) => void) | undefined;
  private readonly lead: number;

  constructor(
    private readonly world: ClockSetting & { readonly followers: Followers },
    private readonly options: FormulaClockOptions,
  ) {
    const { people, agenda } = world;
    const { name, hazard, parts, onFire, origin } = options;
    this.hazard = hazard;
    this.schedules = new ScheduleFinder(people, hazard);
    this.people = people;
    this.due = onFire ? agenda.add(bound(this, this.fire)).due : people.float(Infinity);
    this.fault = agenda.add(bound(this, this.fail));
    this.notedOrigin = parts.some((part) => part.hazard.durations.length > 1) ? people.float() : undefined;
    this.origin = this.notedOrigin ? people.readOften(origin) : origin;
    this.snapshot = new Snapshot(people, options.readers);
    this.parts = parts.map(
      (part) =>
        new FormulaRate(people, part, (formula) => this.snapshot.bind(formula), this.notedOrigin ?? people.born),
    );
    this.sum = new RateSum(this.parts);
    this.phase = people.int(STOPPED);
    this.unspent = people.float();
    this.plannedAt = people.float();
    this.firings = people.int();
    this.random = new Stream(people, name);
    const destinations = new Set(
      parts.flatMap((part) => part.hazard.schedules.flatMap((one) => [...one.destinations])),
    );
    this.choice = destinations.size > 1 ? new Stream(people, `${name}: destination`) : undefined;
    this.onlyDestination = [...destinations][0] ?? 0;
    this.onFire = onFire;
    this.onPlanned = options.onPlanned;
    this.lead = options.lead ?? 0;
    world.followers.add(this);
  }

  renew(person: number): void {
    this.unspent.set(person, this.random.exponential(person));
    this.phase.set(person, DRAWN);
    this.world.followers.affect(person);
  }

  review(person: number): void {
    this.world.followers.affect(person);
  }

  stop(person: number): void {
    this.phase.set(person, STOPPED);
    this.fault.set(person, Infinity);
  }

  /** Only for someone who has not entered yet, since it takes their snapshot. */
  preview(person: number, amount: number, limit: number): number {
    this.note(person);
    this.sum.unspent = amount;
    return this.sum.dueTime(person, this.world.now, limit);
  }

  refresh(person: number): void {
    const phase = this.phase.get(person);
    if (phase === DRAWN) this.plan(person);
    else if (phase === PLANNED && this.hasChanged(person)) this.replan(person);
  }

  private hasChanged(person: number): boolean {
    for (const part of this.parts) if (part.hasChanged(person)) return true;
    if (this.notedOrigin !== undefined && this.notedOrigin.get(person) !== this.origin.get(person)) return true;
    return this.snapshot.hasChanged(person);
  }

  private note(person: number): void {
    for (const part of this.parts) part.note(person);
    this.notedOrigin?.set(person, this.origin.get(person));
    this.snapshot.take(person);
  }

  /** A due time that has passed stands. */
  private replan(person: number): void {
    const { sum, world } = this;
    if (this.due.get(person) < world.now) return;
    sum.unspent = this.unspent.get(person);
    sum.dueTime(person, this.plannedAt.get(person), world.now);
    this.unspent.set(person, sum.unspent);
    this.plan(person);
  }

  private plan(person: number): void {
    const { sum, world } = this;
    this.note(person);
    this.phase.set(person, PLANNED);
    this.plannedAt.set(person, world.now);
    sum.unspent = this.unspent.get(person);
    const limit = world.end + this.lead;
    const due = sum.dueTime(person, world.now, limit);
    if (sum.isRestless) throw this.options.faults.restless(person);
    this.due.set(person, due < limit ? due : Infinity);
    this.fault.set(person, sum.faultTime);
    this.onPlanned?.(person);
  }

  private fire(person: number): void {
    const { people, options, world } = this;
    this.firings.add(person, 1);
    if (this.firings.get(person) > options.maxRate * (world.now - people.born.get(person) + SPARE_YEARS)) {
      throw options.faults.flood(person);
    }
    const destination =
      this.choice === undefined ? this.onlyDestination : this.choose(person, this.choice.uniform(person));
    this.phase.set(person, STOPPED);
    this.onFire?.(person, destination);
    if (people.isPresent(person)) this.renew(person);
  }

  /** The rates are read a moment into the piece, since rounding may have put the event on a break or a pole. */
  private choose(person: number, draw: number): number {
    const { sum, world } = this;
    const time = Math.max(world.now, this.plannedAt.get(person) + INSTANT);
    let destination = sum.destination(person, time, draw);
    if (destination < 0) destination = sum.destination(person, time + EDGE, draw);
    if (destination < 0) destination = sum.destination(person, time - EDGE, draw);
    if (destination < 0) throw this.options.faults.outOfRange(person);
    return destination;
  }

  private fail(person: number): void {
    throw this.options.faults.outOfRange(person);
  }

  /** The position of the first part that is out of range at a time, or -1. */
  faultyPart(person: number, time: number): number {
    return this.parts.findIndex((part) => !part.course.isAllowed(part.at(person, time)));
  }
}

compilable({ code: () => [FormulaClock], uses: () => [DRAWN, EDGE, INSTANT, PLANNED, SPARE_YEARS, STOPPED] });
