import type { Axis } from "../../../engine/axis.js";
import { UNKNOWN } from "../../../engine/conditions.js";
import { sexOf } from "../../../engine/dimensions.js";
import type { Hazard } from "../../../engine/hazard.js";
import { Generator, OUT } from "./exponential.js";
import type { Milestone, Risk, Rules } from "./rules.js";
import { BIRTH_CLOCK, SINCE_BIRTH, type Status, type Statuses, scheduleFinder } from "./statuses.js";

/** Times closer than this are one moment. */
export const INSTANT = 1e-9;

/** `state` is the one before the event. */
export type EventCounter = (kind: number, state: number, count: number) => void;

/** One transition's rate for one schedule and duration bin, which many moves share. */
interface Rate {
  readonly cells: Float64Array;
  /** The shares of the bin's time at risk in each duration band. Undefined where the duration is the age. */
  readonly bands?: readonly (readonly [band: number, share: number])[];
  readonly moves: number[];
}

/** Entries are spread over one tick and time runs over another, so a bin's durations have a triangular density. */
function bandsOf(bin: number, ticksAYear: number, { length, breaks }: Axis): [number, number][] {
  const below = (duration: number): number => {
    const offset = Math.max(-1, Math.min(1, duration * ticksAYear - bin));
    return offset < 0 ? (1 + offset) ** 2 / 2 : 1 - (1 - offset) ** 2 / 2;
  };
  return Array.from({ length }, (_, band): [number, number] => [
    band,
    (below(breaks[band + 1]) - below(breaks[band])) / (1 - below(0)),
  ]).filter(([, share]) => share > 0);
}

const breakAfter = (axis: Axis, value: number): number => axis.breaks[axis.indexOf(value + INSTANT) + 1];

/** Moves the expected numbers of one birth cohort, by status, through time under a set of rules. */
export class Chain {
  /** The years lived in each status during the last step. */
  readonly lived: Float64Array;
  /** The state, at their birth, of the mothers of the people in hand. */
  mother = UNKNOWN;
  /** The moves that are births. */
  private readonly births: number[] = [];
  private readonly generator: Generator;
  private readonly kinds: Int32Array;
  private readonly sexes: Int32Array;
  private readonly risks: { hazard: Hazard; rates: Map<string, Rate>; cell: number }[];
  private readonly afterTick: Int32Array;
  private readonly scratch: Float64Array;

  constructor(
    private readonly statuses: Statuses,
    readonly rules: Rules,
  ) {
    const { all, space, size, ticksAYear } = statuses;
    const moves: { from: number; to: number; kind: number; sex: number }[] = [];
    const finders = rules.risks.map(({ hazard }) => scheduleFinder(space, hazard));
    this.risks = rules.risks.map(({ hazard }) => ({ hazard, rates: new Map(), cell: -1 }));
    for (const [from, status] of all.entries()) {
      for (const [index, { hazard, effect, durationIn, kind }] of rules.risks.entries()) {
        const schedule = finders[index](status.state, status.parity);
        const clock = effect === "exit" ? durationIn : effect === "birth" ? BIRTH_CLOCK : effect;
        const bin = clock === undefined ? SINCE_BIRTH : status.bins[clock];
        const { rates } = this.risks[index];
        for (const [place, value] of hazard.schedules[schedule].destinations.entries()) {
          const key = `${schedule} ${place} ${bin}`;
          const rate = rates.get(key) ?? {
            cells: hazard.schedules[schedule].rates[place],
            bands: bin === SINCE_BIRTH ? undefined : bandsOf(bin, ticksAYear, hazard.durations),
            moves: [],
          };
          rates.set(key, rate);
          if (effect === "birth") this.births.push(moves.length);
          rate.moves.push(moves.length);
          const to = this.destination(status, effect, value);
          moves.push({ from, to, kind: kind(status.state, value), sex: sexOf(status.state) });
        }
      }
    }
    const column = (name: keyof (typeof moves)[number]): Int32Array => Int32Array.from(moves, (move) => move[name]);
    this.generator = new Generator(size, column("from"), column("to"));
    this.kinds = column("kind");
    this.sexes = column("sex");
    this.afterTick = Int32Array.from(all, (status) =>
      statuses.indexOf({ ...status, bins: status.bins.map((bin) => (bin === SINCE_BIRTH ? bin : bin + 1)) }),
    );
    this.lived = new Float64Array(size);
    this.scratch = new Float64Array(size);
  }

  /** The first time after `time` at which a rate changes, durations tick or a milestone is reached. */
  nextChange(born: number, time: number): number {
    const { hasDurations, ticksAYear } = this.statuses;
    let next = hasDurations ? (Math.floor((time + INSTANT) * ticksAYear) + 1) / ticksAYear : Infinity;
    for (const { hazard } of this.risks) {
      const age = Math.min(breakAfter(hazard.ages, time - born), breakAfter(hazard.durations, time - born));
      next = Math.min(next, breakAfter(hazard.years, time), born + age);
    }
    for (const { age } of this.rules.milestones) if (born + age > time + INSTANT) next = Math.min(next, born + age);
    return next;
  }

  /** One step, which must not pass `nextChange`. */
  advance(people: Float64Array, born: number, from: number, until: number): void {
    this.setRates((from + until) / 2, (from + until) / 2 - born);
    this.lived.fill(0);
    this.generator.advance(people, until - from, this.lived);
    const ticks = until * this.statuses.ticksAYear;
    const isTick = Math.abs(ticks - Math.round(ticks)) <= INSTANT * this.statuses.ticksAYear;
    if (!this.statuses.hasDurations || !isTick) return;
    this.scratch.set(people);
    people.fill(0);
    for (let status = 0; status < people.length; status++) people[this.afterTick[status]] += this.scratch[status];
  }

  /** Adds the last step's events to `counts`, which is by kind and then sex. */
  addEvents(counts: Float64Array): void {
    const { kinds, sexes, lived } = this;
    const { from, rates } = this.generator;
    for (let move = 0; move < from.length; move++)
      counts[2 * kinds[move] + sexes[move]] += lived[from[move]] * rates[move];
  }

  /** Tells `count` of the last step's events. */
  tellEvents(count: EventCounter): void {
    const { all } = this.statuses;
    const { from, rates } = this.generator;
    for (let move = 0; move < from.length; move++)
      count(this.kinds[move], all[from[move]].state, this.lived[from[move]] * rates[move]);
  }

  /** Adds the last step's births to `counts`, which is by the mother's state. */
  addBirths(counts: Float64Array): void {
    const { all } = this.statuses;
    const { from, rates } = this.generator;
    for (const move of this.births) counts[all[from[move]].state] += this.lived[from[move]] * rates[move];
  }

  /** Applies the milestones that fall at `time`. */
  reachAge(people: Float64Array, born: number, time: number, count?: EventCounter): void {
    for (const milestone of this.rules.milestones) {
      if (Math.abs(born + milestone.age - time) <= INSTANT) this.pass(milestone, people, time, false, count);
    }
  }

  /** Applies to entrants the milestones that lie below their age. */
  catchUp(people: Float64Array, age: number, time: number, count: EventCounter): void {
    for (const milestone of this.rules.milestones) {
      if (milestone.age < age - INSTANT) this.pass(milestone, people, time, true, count);
    }
  }

  private pass(milestone: Milestone, people: Float64Array, time: number, isLate: boolean, count?: EventCounter): void {
    const { statuses, scratch } = this;
    scratch.set(people);
    people.fill(0);
    for (let index = 0; index < scratch.length; index++) {
      if (scratch[index] === 0) continue;
      const status = statuses.all[index];
      for (const { share, kinds, change } of milestone.fates(status.state, isLate, time, this.mother)) {
        const amount = share * scratch[index];
        for (const kind of kinds) count?.(kind, status.state, amount);
        if (change === "exit") continue;
        if (!change || statuses.space.value(status.state, change.dimension) === change.value) people[index] += amount;
        else {
          for (const [bin, part] of statuses.binsFor(0, time)) {
            people[statuses.indexOf(statuses.moved(status, change.dimension, change.value, bin))] += part * amount;
          }
        }
      }
    }
  }

  private destination(status: Status, effect: Risk["effect"], value: number): number {
    const { statuses } = this;
    if (effect === "exit") return OUT;
    if (effect === "birth") {
      return statuses.indexOf({ ...status, parity: status.parity + 1, bins: status.bins.with(BIRTH_CLOCK, 0) });
    }
    const stays = statuses.space.value(status.state, effect) === value;
    return statuses.indexOf(stays ? status : statuses.moved(status, effect, value, 0));
  }

  private setRates(time: number, age: number): void {
    let hasChanged = false;
    for (const risk of this.risks) {
      const { ages, years, durations } = risk.hazard;
      const inFirstBand = years.indexOf(time) * durations.length * ages.length + ages.indexOf(age);
      const cell = inFirstBand + durations.indexOf(age) * ages.length;
      if (cell === risk.cell) continue;
      risk.cell = cell;
      hasChanged = true;
      for (const { cells, bands, moves } of risk.rates.values()) {
        let rate = bands ? 0 : cells[cell];
        if (bands) for (const band of bands) rate += band[1] * cells[inFirstBand + band[0] * ages.length];
        for (const move of moves) this.generator.rates[move] = rate;
      }
    }
    if (hasChanged) this.generator.sumRates();
  }
}
