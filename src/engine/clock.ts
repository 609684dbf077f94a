import type { Agenda, Present } from "./agenda.js";
import { bound, compilable } from "./compiler/compilable.js";
import { SEX } from "./dimensions.js";
import { type Hazard, Spell } from "./hazard.js";
import type { People } from "./people.js";
import type { FloatColumn, IntColumn } from "./records.js";
import { ScheduleFinder } from "./schedule-finder.js";
import { Stream } from "./stream.js";

/** What happens when a clock fires. */
export type Effect = (person: number, destination: number) => void;

/** Something whose due time must be worked out again when a person's states or counters change. */
export interface Reviewable {
  review(person: number): void;
}

/** What a process can do with its clock. */
export interface RateClock extends Reviewable {
  readonly hazard: Hazard;
  readonly schedules: ScheduleFinder;
  readonly due: FloatColumn;
  renew(person: number): void;
  stop(person: number): void;
  preview(person: number, amount: number, limit: number): number;
}

export interface ClockOptions {
  /** Names the stream of its draws. */
  readonly name: string;
  readonly hazard: Hazard;
  /** The column that holds the time from which `duration` runs. */
  readonly origin: FloatColumn;
  /** Called when the clock fires. It then starts again by itself. */
  readonly onFire?: Effect;
  /** In place of `onFire`, for a process that acts ahead of the due time. That process calls `renew` itself. */
  readonly onPlanned?: (person: number) => void;
  /** How far past the end of the run due times are still wanted. */
  readonly lead?: number;
}

/** What a clock needs of the world. */
export interface ClockSetting extends Present {
  readonly end: number;
  readonly people: People;
  readonly agenda: Agenda;
}

/** What each person's due time rests on. */
interface Planned {
  readonly schedule: IntColumn;
  readonly unspent: FloatColumn;
  /** The time at which `unspent` was true. */
  readonly at: FloatColumn;
}

/** The schedule of a clock that has fired, or has not started. */
const STOPPED = -1;

/**
 * One process's clock for every person. It holds a unit exponential, and is due when the cumulative hazard reaches it.
 * When the person's rate changes, it keeps the hazard that is unspent (Anderson 2007).
 */
export class Clock implements RateClock {
  static readonly inlined = ["plan"];
  readonly hazard: Hazard;
  readonly schedules: ScheduleFinder;
  /** Infinity if it falls after the run. */
  readonly due: FloatColumn;
  private readonly people: People;
  /** Only a clock whose rate can change in a life needs these. */
  private readonly planned: Planned | undefined;
  private readonly origin: FloatColumn;
  /** The origin that the plan rests on. Only a hazard with durations needs it. */
  private readonly plannedOrigin: FloatColumn | undefined;
  /** Only a hazard with competing destinations needs these. */
  private readonly competition: { readonly cell: IntColumn; readonly random: Stream } | undefined;
  private readonly random: Stream;
  private readonly onPlanned: ((person: number) => void) | undefined;
  private readonly lead: number;
  private readonly onFire: Effect | undefined;
  /** By schedule: 1 if all its rates are zero. */
  private readonly idle: Uint8Array;
  private readonly canBeIdle: boolean;
  private readonly spell = new Spell();

  constructor(
    private readonly world: ClockSetting,
    { name, hazard, origin, onFire, onPlanned, lead = 0 }: ClockOptions,
  ) {
    const { people, agenda } = world;
    const competes = hazard.schedules.some(({ destinations }) => destinations.length > 1);
    const hasDurations = hazard.durations.length > 1;
    this.hazard = hazard;
    this.schedules = new ScheduleFinder(people, hazard);
    this.people = people;
    this.due = onFire ? agenda.add(bound(this, this.fire)).due : people.float(Infinity);
    this.planned =
      hasDurations || hazard.covariates.some((covariate) => covariate.name !== SEX.name)
        ? { unspent: people.float(), at: people.float(), schedule: people.int(STOPPED) }
        : undefined;
    this.origin = hasDurations ? people.readOften(origin) : origin;
    this.plannedOrigin = hasDurations ? people.float() : undefined;
    this.competition = competes
      ? { cell: people.int(), random: new Stream(people, `${name}: destination`) }
      : undefined;
    this.random = new Stream(people, name);
    this.onPlanned = onPlanned;
    this.lead = lead;
    this.onFire = onFire;
    this.canBeIdle = hazard.schedules.some(({ destinations }) => destinations.length === 0);
    this.idle = Uint8Array.from(hazard.schedules, ({ destinations }) => Number(destinations.length === 0));
  }

  /** Whether the rate depends on the time since the moment that this column holds. */
  countsFrom(origin: FloatColumn): boolean {
    return this.plannedOrigin !== undefined && origin === this.origin;
  }

  dependsOn(covariate: string): boolean {
    return this.hazard.covariates.some(({ name }) => name === covariate);
  }

  /** Draws afresh. */
  renew(person: number): void {
    const schedule = this.schedules.of(person);
    // A rate that is zero for life needs no draw.
    if (this.planned !== undefined || !this.isIdle(schedule)) this.spell.unspent = this.random.exponential(person);
    this.plan(person, schedule);
  }

  /** Follows a change in the person's state. A due time that has passed stands. */
  review(person: number): void {
    const { planned, plannedOrigin, spell, world } = this;
    if (planned === undefined) return;
    const old = planned.schedule.get(person);
    if (old === STOPPED) return;
    const schedule = this.schedules.of(person);
    const hasSameOrigin = plannedOrigin === undefined || plannedOrigin.get(person) === this.origin.get(person);
    if ((schedule === old && hasSameOrigin) || this.due.get(person) < world.now) return;
    spell.unspent = planned.unspent.get(person);
    if (!this.isIdle(old)) {
      spell.schedule = old;
      spell.born = this.people.born.get(person);
      if (plannedOrigin !== undefined) spell.origin = plannedOrigin.get(person);
      spell.time = planned.at.get(person);
      spell.limit = world.now;
      this.hazard.advance(spell);
    }
    this.plan(person, schedule);
  }

  /** When the person would have lived through `amount` of hazard from now, if before `limit`. It changes nothing. */
  preview(person: number, amount: number, limit: number): number {
    const { spell } = this;
    spell.schedule = this.schedules.of(person);
    spell.born = this.people.born.get(person);
    spell.origin = this.origin.get(person);
    spell.time = this.world.now;
    spell.limit = limit;
    spell.unspent = amount;
    return this.hazard.dueTime(spell);
  }

  /** Keeps changes of state from moving the clock, until it is renewed. */
  stop(person: number): void {
    this.planned?.schedule.set(person, STOPPED);
  }

  private isIdle(schedule: number): boolean {
    return this.canBeIdle && this.idle[schedule] === 1;
  }

  private fire(person: number): void {
    const { hazard, competition, planned } = this;
    const schedule = planned === undefined ? this.schedules.of(person) : planned.schedule.get(person);
    this.stop(person);
    // Drawn before the effect, the next wait is ready by the time that it is needed.
    planned?.unspent.set(person, this.random.exponential(person));
    this.onFire?.(
      person,
      competition === undefined
        ? hazard.firstDestinations[schedule]
        : hazard.destination(schedule, competition.cell.get(person), competition.random.uniform(person)),
    );
    if (!this.people.isPresent(person)) return;
    if (planned === undefined) this.renew(person);
    else {
      this.spell.unspent = planned.unspent.get(person);
      this.plan(person, this.schedules.of(person));
    }
  }

  /** Finds when the spell's unspent hazard runs out, counting from now. */
  private plan(person: number, schedule: number): void {
    const { spell, world, planned, plannedOrigin } = this;
    planned?.schedule.set(person, schedule);
    planned?.unspent.set(person, spell.unspent);
    planned?.at.set(person, world.now);
    plannedOrigin?.set(person, this.origin.get(person));
    if (this.isIdle(schedule)) this.due.set(person, Infinity);
    else this.findDueTime(person, schedule);
    if (this.onPlanned === undefined) world.agenda.noteChange(person);
    else this.onPlanned(person);
  }

  private findDueTime(person: number, schedule: number): void {
    const { spell, world, hazard, competition } = this;
    const born = this.people.born.get(person);
    const limit = this.lead === 0 ? world.end : world.end + this.lead;
    if (hazard.isByAgeAlone) {
      this.due.set(person, hazard.dueByAge(schedule, born, world.now, spell.unspent, limit, competition && spell));
    } else {
      spell.schedule = schedule;
      spell.born = born;
      if (this.plannedOrigin !== undefined) spell.origin = this.origin.get(person);
      spell.time = world.now;
      spell.limit = limit;
      this.due.set(person, hazard.dueTime(spell));
    }
    competition?.cell.set(person, spell.cell);
  }
}

compilable({ code: () => [Clock], uses: () => [STOPPED] });
