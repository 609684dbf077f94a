import type { Alarm } from "./agenda.js";
import type { Reviewable } from "./clock.js";
import { bound, compilable } from "./compiler/compilable.js";
import { type Hazard, Spell } from "./hazard.js";
import type { FloatColumn, IntColumn } from "./records.js";
import { ScheduleFinder } from "./schedule-finder.js";
import type { Stream } from "./stream.js";
import type { World } from "./world.js";

export interface MultipliedClockOptions {
  /** Names the stream of its draws. */
  readonly name: string;
  /** It has no durations, and one destination. */
  readonly hazard: Hazard;
  /** A person's multiplier, which holds until the clock is next reviewed. */
  readonly factorOf: (person: number) => number;
  readonly onFire: (person: number) => void;
}

/** The schedule of a clock that has fired, or has not started. */
const STOPPED = -1;

/** A clock whose rate is a hazard times each person's own factor. Like `Clock`, it keeps its unspent hazard. */
export class MultipliedClock implements Reviewable {
  /** The factor that each person's due time rests on. */
  readonly factor: FloatColumn;
  private readonly alarm: Alarm;
  private readonly random: Stream;
  private readonly schedules: ScheduleFinder;
  private readonly schedule: IntColumn;
  private readonly unspent: FloatColumn;
  private readonly plannedAt: FloatColumn;
  private readonly spell = new Spell();

  constructor(
    private readonly world: World,
    private readonly options: MultipliedClockOptions,
  ) {
    const { people } = world;
    this.alarm = world.alarm(bound(this, this.fire));
    this.random = world.stream(options.name);
    this.schedules = new ScheduleFinder(people, options.hazard);
    this.schedule = people.int(STOPPED);
    this.factor = people.float();
    this.unspent = people.float();
    this.plannedAt = people.float();
    world.reviewOnAnyChange(this);
  }

  /** Draws a new waiting time. */
  start(person: number): void {
    this.unspent.set(person, this.random.exponential(person));
    this.plan(person, this.schedules.of(person), this.options.factorOf(person));
  }

  review(person: number): void {
    const planned = this.schedule.get(person);
    if (planned === STOPPED || !this.world.people.isPresent(person)) return;
    const schedule = this.schedules.of(person);
    const factor = this.options.factorOf(person);
    const oldFactor = this.factor.get(person);
    if (schedule === planned && factor === oldFactor) return;
    if (oldFactor > 0) {
      const spell = this.spellOf(person, this.world.now);
      this.options.hazard.advance(spell);
      this.unspent.set(person, spell.unspent * oldFactor);
    }
    this.plan(person, schedule, factor);
  }

  private fire(person: number): void {
    this.schedule.set(person, STOPPED);
    this.options.onFire(person);
    if (this.world.people.isPresent(person)) this.start(person);
  }

  private plan(person: number, schedule: number, factor: number): void {
    this.schedule.set(person, schedule);
    this.factor.set(person, factor);
    this.plannedAt.set(person, this.world.now);
    this.alarm.set(person, factor > 0 ? this.options.hazard.dueTime(this.spellOf(person, this.world.end)) : Infinity);
  }

  /** The person's planned spell up to `limit`, with its unspent hazard in the units of the plain rate. */
  private spellOf(person: number, limit: number): Spell {
    const { spell } = this;
    spell.schedule = this.schedule.get(person);
    spell.born = this.world.people.born.get(person);
    spell.time = this.plannedAt.get(person);
    spell.limit = limit;
    spell.unspent = this.unspent.get(person) / this.factor.get(person);
    return spell;
  }
}

compilable({ code: () => [MultipliedClock], uses: () => [STOPPED] });
