import { Agenda, type Alarm } from "./agenda.js";
import { Clock, type ClockOptions, type RateClock, type Reviewable } from "./clock.js";
import { sumOf } from "./collections.js";
import { compilable } from "./compiler/compilable.js";
import { sexOf } from "./dimensions.js";
import { Followers } from "./followers.js";
import type { Hazard } from "./hazard.js";
import { Calendar, Indicator, type IndicatorOptions } from "./indicators.js";
import { type EventKind, Journal } from "./journal.js";
import { IntList } from "./lists.js";
import { LookAhead } from "./look-ahead.js";
import { NOBODY, People, PRESENT } from "./people.js";
import { type Key, Sequence } from "./random.js";
import type { FloatColumn } from "./records.js";
import { Signal } from "./signal.js";
import { StateChange } from "./state-change.js";
import type { StateSpace } from "./states.js";
import { Stream } from "./stream.js";
import { NO_EVENT, NO_STATE, Tally } from "./tally.js";

export interface WorldOptions {
  readonly start: number;
  readonly end: number;
  /** How many people the run starts with. */
  readonly size: number;
  readonly space: StateSpace;
  readonly key: Key;
  /** `counts` tallies events, `histories` also lists them, and `nothing` is for lives before observation. */
  readonly keeps: "nothing" | "counts" | "histories";
}

/** Events that belong to nobody until they are due. The queue's owner calls `happen` at `nextTime`. */
export interface Timetable {
  readonly nextTime: number;
  happen(): void;
}

/** What processes can listen to. */
class WorldSignals {
  /** Set-up is over. */
  readonly opened = new Signal();
  /** The founders exist and have not entered yet, so their states and kin can still be set. */
  readonly founded = new Signal();
  /** The founders have entered. */
  readonly started = new Signal();
  /** Anyone has come under observation: a founder, a newborn or an immigrant. */
  readonly entered = new Signal<[person: number]>();
  /** A newborn or an immigrant has entered. */
  readonly arrived = new Signal<[person: number]>();
  readonly changed = new Signal<[person: number, dimension: number, from: number]>();
  /** An event or a count of this kind is being recorded. A change of state has not been made yet. */
  readonly recorded = new Signal<[person: number, kind: number]>();
  /** An event with a row in `events` has been made. What follows from it, `changed` included, has not. */
  readonly happened = new Signal<[person: number, kind: number]>();
  /** Someone's time under observation ends now, because they are leaving or the run is over. */
  readonly censored = new Signal<[person: number]>();
  /** Someone has died or left observation. Their `status` says which. */
  readonly left = new Signal<[person: number]>();
  /** Something has happened in this person's own life, and every process has dealt with it. */
  readonly settled = new Signal<[person: number]>();
  /** It is the start, or a 1 January, before any event at that moment. */
  readonly census = new Signal();
  /** After `census`, for each of an even sample of those present: all of them, up to some thousands. */
  readonly sampled = new Signal<[person: number]>();
  readonly ended = new Signal();
}

/** The people, the time, and the few verbs by which processes change them. */
export class World {
  static readonly varying = ["now", "end", "firstNumber"];
  static readonly inlined = ["change"];
  now = Number.NaN;
  /** Clocks look no further. It moves only in a world that replays lives up to their entry. */
  end = Number.NaN;
  readonly start: number;
  readonly size: number;
  readonly calendar: Calendar;
  readonly space: StateSpace;
  readonly people: People;
  readonly on = new WorldSignals();
  readonly warnings: string[] = [];
  readonly agenda: Agenda;
  readonly lookAhead: LookAhead;
  readonly followers: Followers;
  readonly kinds: EventKind[] = [];
  readonly indicators: Indicator[] = [];
  readonly journal: Journal | undefined;
  /** Made when set-up is over. */
  tally?: Tally;
  /** The number in the output of person 0, where lives are simulated in blocks. */
  firstNumber = 1;
  readonly timetables: Timetable[] = [];
  /** What processes add to the table `people`. */
  readonly outputColumns: { readonly name: string; readonly column: FloatColumn }[] = [];
  /** The large stores that the run holds. Processes add their own. */
  readonly stores: { readonly bytes: number }[] = [];
  /** For each hazard whose events are aligned or shared out: how to make its clock. */
  readonly clockWrappers = new Map<
    Hazard,
    (options: ClockOptions, make: (options: ClockOptions) => RateClock) => RateClock
  >();
  private readonly clocks: RateClock[] = [];
  /** By dimension. */
  private readonly changes: readonly StateChange[];
  private readonly clocksByCounters: Reviewable[] = [];
  private readonly kindsByWords = new Map<string, number>();
  private readonly touched = new IntList();
  private isOpen = false;

  constructor(private readonly options: WorldOptions) {
    this.now = options.start;
    this.start = options.start;
    this.end = options.end;
    this.size = options.size;
    this.calendar = new Calendar(options.start, options.end);
    this.space = options.space;
    this.people = new People(options.space);
    this.lookAhead = new LookAhead(this.people);
    this.followers = new Followers(this.people);
    this.agenda = new Agenda(this.people, this);
    this.journal = options.keeps === "histories" ? new Journal() : undefined;
    this.changes = options.space.dimensions.map((_, dimension) => new StateChange(this, dimension));
  }

  /** Set-up: names a kind of row in `events`, and returns its number. */
  defineEvent(event: string, from = "", to = "", detail = ""): number {
    const words = JSON.stringify([event, from, to, detail]);
    const known = this.kindsByWords.get(words);
    if (known !== undefined) return known;
    if (this.isOpen) throw new Error(`The event "${event}" must be defined during set-up`);
    this.kindsByWords.set(words, this.kinds.length);
    return this.kinds.push({ event, from, to, detail }) - 1;
  }

  /** Set-up: names something that is counted by year, age and sex, but has no row in `events`. */
  defineCount(event: string): number {
    return this.kinds.push({ event, from: "", to: "", detail: "", isSilent: true }) - 1;
  }

  /** Set-up: names the row for a move between two values of a dimension. */
  defineChange(dimension: number, from: number, to: number, detail = ""): number {
    const { name, values } = this.space.dimensions[dimension];
    return this.defineEvent(name, values[from], values[to], detail);
  }

  /** Set-up: a due time for each person. */
  alarm(onRing: (person: number) => void): Alarm {
    return this.agenda.add(onRing);
  }

  /** Set-up: each person's own random numbers for one purpose. */
  stream(name: string, group?: string): Stream {
    return new Stream(this.people, name, group);
  }

  /** Random numbers that belong to nobody. */
  sequence(name: string): Sequence {
    return new Sequence(this.options.key, name);
  }

  /** Set-up: a series in `indicators`. */
  indicator(name: string, options: IndicatorOptions): Indicator {
    const indicator = new Indicator(name, options, this.calendar, this);
    this.indicators.push(indicator);
    return indicator;
  }

  /** Set-up: a clock that starts when a person enters, and follows their state. */
  clock(options: ClockOptions): RateClock {
    const make = (chosen: ClockOptions): RateClock => this.makeClock(chosen);
    const clock = this.clockWrappers.get(options.hazard)?.(options, make) ?? make(options);
    this.clocks.push(clock);
    return clock;
  }

  protected makeClock(options: ClockOptions): RateClock {
    const { people } = this;
    const clock = new Clock(this, options);
    for (const [dimension, { name }] of this.space.dimensions.entries()) {
      if (clock.dependsOn(name) || clock.countsFrom(people.since[dimension]))
        this.changes[dimension].followers.push(clock);
    }
    if (clock.schedules.readsCounters || clock.countsFrom(people.lastBirth)) this.clocksByCounters.push(clock);
    return clock;
  }

  /** Set-up: has a clock reviewed whenever any of a person's states or counters changes. */
  reviewOnAnyChange(clock: Reviewable): void {
    for (const { followers } of this.changes) followers.push(clock);
    this.clocksByCounters.push(clock);
  }

  /** Roughly, the memory that the run's people, stores and tally take. */
  bytesHeld(): number {
    return sumOf([this.people, ...this.stores], ({ bytes }) => bytes) + (this.tally?.bytes ?? 0);
  }

  age(person: number): number {
    return this.now - this.people.born.get(person);
  }

  /** Adds a row to `events`. */
  record(person: number, kind: number, other = NOBODY): void {
    this.count(person, kind);
    if (this.journal !== undefined) this.write(this.journal, person, kind, other);
    this.on.happened.emit(person, kind);
  }

  count(person: number, kind: number): void {
    this.tally?.add(this.people.born.get(person), this.now, NO_STATE, NO_STATE, kind, this.people.sex(person));
    this.on.recorded.emit(person, kind);
  }

  /** Moves a person to a value of a dimension, and records it as `kind`. Clocks that depend on it follow. */
  change(person: number, dimension: number, value: number, kind: number, other = NOBODY): void {
    this.changes[dimension].apply(person, value, kind, other);
  }

  /** Tallies and records a move between two joint states. */
  recordMove(person: number, before: number, after: number, kind: number, other: number): void {
    this.tally?.add(this.people.born.get(person), this.now, before, after, kind, sexOf(before));
    this.on.recorded.emit(person, kind);
    if (this.journal !== undefined) this.write(this.journal, person, kind, other);
    this.followers.change(person);
    this.touch(person);
  }

  /** Reschedules a person's clocks after a change in any of their counters, and notes that their life has changed. */
  recount(person: number): void {
    this.followCounters(person);
    this.touch(person);
  }

  /** Reschedules a person's clocks after a change in a counter that is no event in their own life. */
  followCounters(person: number): void {
    for (const clock of this.clocksByCounters) clock.review(person);
    this.followers.change(person);
  }

  /** Ends a person's observation. `status` is why. */
  remove(person: number, status: number): void {
    this.censor(person);
    this.people.status.set(person, status);
    this.people.left.set(person, this.now);
    this.agenda.noteChange(person);
    this.followers.change(person);
    this.on.left.emit(person);
  }

  /** Ends set-up. */
  open(): void {
    this.isOpen = true;
    const { keeps, start, end } = this.options;
    this.tally = keeps === "nothing" ? undefined : new Tally(start, end, this.space.size, this.kinds.length, this.size);
    if (this.agenda.tracksChanges) this.followers.keepMarks();
    this.on.opened.emit();
  }

  /** Starts a person's observation. */
  enter(person: number, isFounder: boolean): void {
    const { people } = this;
    const state = people.state.get(person);
    people.status.set(person, PRESENT);
    people.entered.set(person, this.now);
    people.stateAtEntry.set(person, state);
    this.tally?.enter(people.born.get(person), this.now, state, isFounder);
    for (const clock of this.clocks) clock.renew(person);
    this.followers.change(person);
    this.on.entered.emit(person);
    if (!isFounder) this.on.arrived.emit(person);
  }

  /** Runs one person's events up to the end, for a life that touches no other. */
  live(person: number): void {
    for (;;) {
      this.followers.refresh(person);
      const time = this.agenda.nextTime(person);
      if (time >= this.end) break;
      this.now = time;
      this.agenda.ring(person);
    }
    this.now = this.end;
    this.censor(person);
  }

  /** Closes the person-years of someone who is still present. */
  censor(person: number): void {
    const { people } = this;
    if (!people.isPresent(person)) return;
    this.tally?.add(people.born.get(person), this.now, people.state.get(person), NO_STATE, NO_EVENT, 0);
    this.on.censored.emit(person);
  }

  /** Tells processes whose lives the last event changed. */
  settle(): void {
    const { touched } = this;
    if (!this.on.settled.hasListeners) return;
    for (let index = 0; index < touched.length; index++) {
      if (this.people.isPresent(touched.items[index])) this.on.settled.emit(touched.items[index]);
    }
    touched.clear();
  }

  private touch(person: number): void {
    if (this.on.settled.hasListeners && !this.touched.includes(person)) this.touched.push(person);
  }

  private write(journal: Journal, person: number, kind: number, other: number): void {
    const row = journal.addRow();
    journal.person[row] = person + this.firstNumber;
    journal.time[row] = this.now;
    journal.age[row] = this.age(person);
    journal.kind[row] = kind;
    journal.other[row] = other + 1;
  }
}

compilable({ code: () => [WorldSignals, World], uses: () => [NOBODY, NO_EVENT, NO_STATE, PRESENT, sexOf] });
