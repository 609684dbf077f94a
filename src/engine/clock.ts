import type { Agenda, Present } from "./agenda.js";
import { type Hazard, Spell } from "./hazard.js";
import type { People } from "./people.js";
import type { FloatColumn, IntColumn } from "./records.js";
import { ScheduleFinder } from "./schedule-finder.js";
import { specialised } from "./specialise.js";
import { Stream } from "./stream.js";

/** What happens when a clock fires. */
export interface Effect {
  happen(person: number, destination: number): void;
}

/** Something whose due time must be worked out again when a person's states or counters change. */
export interface Reviewable {
  review(person: number): void;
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
  readonly size: number;
  readonly people: People;
  readonly agenda: Agenda;
}

/** The schedule of a clock that has fired, or has not started. */
const STOPPED = -1;

/**
 * One process's clock for every person. It holds a unit exponential, and is due when the cumulative hazard reaches it.
 * When the person's rate changes, it keeps the hazard that is unspent (Anderson 2007).
 */
export class Clock {
  readonly hazard: Hazard;
  readonly schedules: ScheduleFinder;
  /** Infinity if it falls after the run. */
  readonly due: FloatColumn;
  /** Draws afresh. */
  readonly renew: (person: number) => void;
  private readonly people: People;
  private readonly unspent: FloatColumn;
  /** The time at which `unspent` was true. */
  private readonly plannedAt: FloatColumn;
  private readonly schedule: IntColumn;
  private readonly origin: FloatColumn;
  /** The origin that the plan rests on. Only a hazard with durations needs it. */
  private readonly plannedOrigin: FloatColumn | undefined;
  /** Only a hazard with competing destinations needs these. */
  private readonly competition: { readonly cell: IntColumn; readonly random: Stream } | undefined;
  private readonly random: Stream;
  private readonly onPlanned: ((person: number) => void) | undefined;
  private readonly lead: number;
  private readonly onFire: ClockOptions["onFire"];
  private readonly spell = new Spell();

  constructor(
    private readonly world: ClockSetting,
    { name, hazard, origin, onFire, onPlanned, lead = 0 }: ClockOptions,
  ) {
    const { people, agenda } = world;
    const competes = hazard.schedules.some(({ destinations }) => destinations.length > 1);
    this.hazard = hazard;
    this.schedules = new ScheduleFinder(people, hazard);
    this.people = people;
    this.due = onFire ? agenda.add(specialised(this, this.fire, world.size)).due : people.float(Infinity);
    this.unspent = people.float();
    this.plannedAt = people.float();
    this.schedule = people.int(STOPPED);
    this.origin = origin;
    this.plannedOrigin = hazard.durations.length > 1 ? people.float() : undefined;
    this.competition = competes
      ? { cell: people.int(), random: new Stream(people, `${name}: destination`) }
      : undefined;
    this.random = new Stream(people, name);
    this.onPlanned = onPlanned;
    this.lead = lead;
    this.onFire = onFire;
    this.renew = specialised(this, this.draw, world.size);
  }

  /** Whether the rate depends on the time since the moment that this column holds. */
  countsFrom(origin: FloatColumn): boolean {
    return this.plannedOrigin !== undefined && origin === this.origin;
  }

  dependsOn(covariate: string): boolean {
    return this.hazard.covariates.some(({ name }) => name === covariate);
  }

  /** Follows a change in the person's state. A due time that has passed stands. */
  review(person: number): void {
    const planned = this.schedule.get(person);
    if (planned === STOPPED) return;
    const schedule = this.schedules.of(person);
    const origin = (this.plannedOrigin ?? this.origin).get(person);
    if (schedule === planned && origin === this.origin.get(person)) return;
    if (this.due.get(person) < this.world.now) return;
    const { spell } = this;
    spell.schedule = planned;
    spell.born = this.people.born.get(person);
    spell.origin = origin;
    spell.time = this.plannedAt.get(person);
    spell.limit = this.world.now;
    spell.unspent = this.unspent.get(person);
    this.hazard.advance(spell);
    this.plan(person, schedule);
  }

  /** When the person would have lived through `amount` of hazard from now, if before `limit`. It changes nothing. */
  preview(person: number, amount: number, limit: number): number {
    const spell = Object.assign(new Spell(), {
      schedule: this.schedules.of(person),
      born: this.people.born.get(person),
      origin: this.origin.get(person),
      time: this.world.now,
      limit,
      unspent: amount,
    });
    return this.hazard.dueTime(spell);
  }

  /** Keeps changes of state from moving the clock, until it is renewed. */
  stop(person: number): void {
    this.schedule.set(person, STOPPED);
  }

  private draw(person: number): void {
    this.spell.unspent = this.random.exponential(person);
    this.plan(person, this.schedules.of(person));
  }

  private fire(person: number): void {
    const { hazard, competition } = this;
    const schedule = this.schedule.get(person);
    this.stop(person);
    this.onFire?.happen(
      person,
      competition === undefined
        ? hazard.firstDestinations[schedule]
        : hazard.destination(schedule, competition.cell.get(person), competition.random.uniform(person)),
    );
    if (this.people.isPresent(person)) this.renew(person);
  }

  /** Finds when the spell's unspent hazard runs out, counting from now. */
  private plan(person: number, schedule: number): void {
    const { spell, world } = this;
    spell.schedule = schedule;
    spell.born = this.people.born.get(person);
    if (this.plannedOrigin !== undefined) spell.origin = this.origin.get(person);
    spell.time = world.now;
    spell.limit = world.end + this.lead;
    this.schedule.set(person, schedule);
    this.unspent.set(person, spell.unspent);
    this.plannedAt.set(person, world.now);
    this.plannedOrigin?.set(person, spell.origin);
    this.due.set(person, this.hazard.dueTime(spell));
    this.competition?.cell.set(person, spell.cell);
    if (this.onPlanned === undefined) world.agenda.noteChange(person);
    else this.onPlanned(person);
  }
}
