// `after`: moves that come a set time after a state was entered.
import type { Alarm } from "../../engine/agenda.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import { COUNTRY, HOME } from "../../engine/dimensions.js";
import type { Follower } from "../../engine/followers.js";
import { Draws } from "../../engine/formulas/draws.js";
import { hasDraw } from "../../engine/formulas/formula.js";
import { bind, type Term } from "../../engine/formulas/terms.js";
import type { FloatColumn, IntColumn } from "../../engine/records.js";
import type { Delay } from "../../rates/delays.js";
import { USUAL_MAX_RATE } from "../formula-rates.js";
import { FormulaWitness } from "../formula-witness.js";
import type { ProcessWorld } from "../world.js";

/** The `detail` of a row in `events` that tells it from a move at a rate. */
const AFTER_DELAY = "after";

/** In place of a row: none holds for the person, or none has been looked for since they entered the state. */
const NO_ROW = -1;
const STALE = -2;
/** Draws that are tried for someone who enters observation in a state, until one is longer than their time in it. */
const MAX_TRIES = 1000;
/** A life is a flood if it has this many moves at over ten times `maxRate`. */
const BURST = 1000;

/** One row with `after`. */
class DelayRow {
  readonly to: number;
  readonly kind: number;
  readonly witness: FormulaWitness;
  readonly isDrawn: boolean;
  /** The values that it needs, with that of the state which it leaves. */
  private readonly needs: readonly { readonly dimension: number; readonly value: number }[];
  private readonly draws: Draws;
  private readonly term: Term;

  constructor(
    private readonly world: ProcessWorld,
    { dimension: name, from, to, when, after }: Delay,
    /** Its place among the dimension's rows. */
    readonly number: number,
  ) {
    const { space, readers } = world;
    const { values } = space.dimensions[space.indexOf(name)];
    this.to = to;
    this.kind = world.defineChange(space.indexOf(name), from, to, AFTER_DELAY);
    this.needs = Object.entries({ [name]: from, ...when })
      .map(([other, value]) => ({ dimension: space.indexOf(other), value }))
      .filter(({ dimension }) => dimension >= 0);
    this.draws = new Draws(`${name} from ${values[from]} to ${values[to]}, after`);
    this.term = bind(after.formula, { read: (read) => readers.read(read), draws: this.draws });
    this.isDrawn = hasDraw(after.formula);
    this.witness = new FormulaWitness(world, after);
  }

  holds(person: number): boolean {
    for (const { dimension, value } of this.needs)
      if (this.world.people.value(person, dimension) !== value) return false;
    return true;
  }

  /** When the move is due for someone who entered the state at `since`. It may be Infinity. */
  dueTime(person: number, since: number, occasion: number): number {
    const { people } = this.world;
    this.draws.restart(people.keyHigh.get(person), people.keyLow.get(person), occasion);
    const years = this.term.at(person, since);
    if (!(years >= 0)) this.refuse(person, since, years);
    const time = since + years;
    // Rounding must not leave the time in the state a hair short.
    return time - since < years ? time + Math.abs(time) * Number.EPSILON : time;
  }

  private refuse(person: number, time: number, years: number): never {
    const fix = "`after` must be 0 or more. Use max(0, …), or a draw that cannot be negative, such as gamma.";
    throw this.witness.error(person, time, `gave \`after\` the value ${years}`, fix);
  }
}

/** Rows of which at most one holds for a person at a time, with that row and its due time. */
class Way {
  readonly row: IntColumn;
  readonly due: FloatColumn;
  /** Which of the person's draws serves for this stay in the state. */
  readonly occasion: IntColumn;

  constructor(
    private readonly world: ProcessWorld,
    private readonly rows: readonly DelayRow[],
  ) {
    this.row = world.people.int(STALE);
    this.due = world.people.float(Infinity);
    this.occasion = world.people.int();
  }

  /** `mayBeLate` is for someone who has just come under observation, and may have been in the state before. */
  follow(person: number, since: number, mayBeLate: boolean): void {
    for (const row of this.rows) {
      if (!row.holds(person)) continue;
      if (this.row.get(person) !== row.number) this.take(row, person, since, mayBeLate);
      return;
    }
    this.row.set(person, NO_ROW);
    this.due.set(person, Infinity);
  }

  private take(row: DelayRow, person: number, since: number, mayBeLate: boolean): void {
    let due = row.dueTime(person, since, this.occasion.get(person));
    // Someone who is still in the state cannot have drawn a delay that is over.
    for (let tries = 1; row.isDrawn && mayBeLate && due < this.world.now && tries < MAX_TRIES; tries++) {
      this.occasion.set(person, -tries);
      due = row.dueTime(person, since, -tries);
    }
    this.row.set(person, row.number);
    this.due.set(person, due);
  }
}

/** Makes one dimension's delayed moves. The earliest comes first, and whoever is overdue moves at once. */
export class DelayedMoves implements Follower {
  private readonly dimension: number;
  private readonly rows: readonly DelayRow[];
  private readonly ways: readonly Way[];
  private readonly since: FloatColumn;
  private readonly alarm: Alarm;
  /** The row whose move the alarm is for. It is STALE until the person has been looked at for the first time. */
  private readonly next: IntColumn;
  /** Changes of the dimension so far. */
  private readonly stays: IntColumn;
  /** Delayed moves since `burstStart`. */
  private readonly burst: IntColumn;
  private readonly burstStart: FloatColumn;
  private readonly maxRate: number;

  constructor(
    private readonly world: ProcessWorld,
    name: string,
    all: readonly Delay[],
  ) {
    const { people, space } = world;
    // Without migration, nobody is abroad.
    const delays = all.filter(({ when }) => space.country >= 0 || (when[COUNTRY.name] ?? HOME) === HOME);
    const placeOf = (delay: Delay): number =>
      [...new Set(delays.filter(({ from }) => from === delay.from).map(({ to }) => to))].indexOf(delay.to);
    const places = delays.map(placeOf);
    this.dimension = space.indexOf(name);
    this.rows = delays.map((delay, number) => new DelayRow(world, delay, number));
    this.ways = [...new Set(places)].map(
      (place) =>
        new Way(
          world,
          this.rows.filter(({ number }) => places[number] === place),
        ),
    );
    this.since = people.readOften(people.since[this.dimension]);
    this.alarm = world.alarm(bound(this, this.move));
    this.next = people.int(STALE);
    this.stays = people.int();
    this.burst = people.int();
    this.burstStart = people.float();
    this.maxRate = world.inputs.maxRate ?? USUAL_MAX_RATE;
    world.on.changed.listen(bound(this, this.noteChange));
    world.followers.add(this);
  }

  refresh(person: number): void {
    const since = this.since.get(person);
    const mayBeLate = this.next.get(person) === STALE;
    let next = NO_ROW;
    let earliest = Infinity;
    for (const way of this.ways) {
      way.follow(person, since, mayBeLate);
      if (way.due.get(person) >= earliest) continue;
      earliest = way.due.get(person);
      next = way.row.get(person);
    }
    this.next.set(person, next);
    const due = Math.max(earliest, this.world.now);
    if (due !== this.alarm.due.get(person)) this.alarm.set(person, due);
  }

  private noteChange(person: number, dimension: number): void {
    if (dimension !== this.dimension) return;
    const stays = this.stays.get(person) + 1;
    this.stays.set(person, stays);
    for (const way of this.ways) {
      way.row.set(person, STALE);
      way.occasion.set(person, stays);
    }
  }

  private move(person: number): void {
    const { world } = this;
    const next = this.next.get(person);
    const moves = this.burst.get(person);
    if (moves === 0) this.burstStart.set(person, world.now);
    if (moves === BURST) this.checkPace(person, next);
    this.burst.set(person, moves === BURST ? 0 : moves + 1);
    for (const row of this.rows) if (row.number === next) world.change(person, this.dimension, row.to, row.kind);
  }

  private checkPace(person: number, next: number): void {
    const { now } = this.world;
    const years = now - this.burstStart.get(person);
    if (10 * this.maxRate * years >= BURST) return;
    const what = `is in a cycle of delays that made ${BURST} moves in ${years.toPrecision(2)} years`;
    throw this.rows[next].witness.error(person, now, what, "Give one of them a longer `after`, or raise maxRate.");
  }
}

compilable({
  code: () => [DelayRow, Way, DelayedMoves],
  uses: () => [BURST, MAX_TRIES, NO_ROW, STALE],
});
