import type { Axis } from "./axis.js";
import { compilable } from "./compiler/compilable.js";
import type { Covariate } from "./dimensions.js";
import type { RateGrid } from "./rate-grid.js";

/** A call can take only so many arguments. */
const UNITS_A_CALL = 8192;

/** A stretch of one life under one schedule. It is an object to reuse, since V8 boxes numbers that cross a call. */
export class Spell {
  static readonly varying = ["schedule", "born", "origin", "time", "limit", "unspent", "cell"];
  schedule = 0;
  born = Number.NaN;
  /** When the duration clock read zero. */
  origin = Number.NaN;
  time = Number.NaN;
  limit = Number.NaN;
  /** The hazard still to be lived through before the event. */
  unspent = Number.NaN;
  /** Where in the schedule the event fell. */
  cell = 0;
}

/** The rates of one kind of person, by destination. */
interface Schedule {
  readonly destinations: Int32Array;
  readonly rates: readonly Float64Array[];
}

/** A piecewise-constant hazard over age, period and duration, ready for exact inversion. */
export class Hazard {
  static readonly inlined = ["dueTime"];
  readonly covariates: readonly Covariate[];
  readonly ages: Axis;
  readonly years: Axis;
  readonly durations: Axis;
  /** Contexts with the same rates share a schedule, so that moving between them disturbs no clock. */
  readonly scheduleOfContext: Int32Array;
  readonly schedules: readonly Schedule[];
  /** Each schedule's first destination, which is its only one unless destinations compete. */
  readonly firstDestinations: Int32Array;
  private readonly isByAgeAlone: boolean;
  /** Pairs of the hazard cumulated over age, and the rate: by schedule, period, duration and age. */
  private readonly steps: Float64Array;

  constructor({ covariates, ages, years, durations, contexts }: RateGrid) {
    this.covariates = covariates;
    this.ages = ages;
    this.years = years;
    this.durations = durations;

    const schedules: Schedule[] = [];
    const known = new Map<string, number>();
    const scheduleOfContext = contexts.map((context) => {
      const used = [...context].filter(([, rates]) => rates.some((rate) => rate > 0));
      const key = used.map(([to, rates]) => `${to}:${textOfBits(rates)}`).join();
      if (!known.has(key)) {
        known.set(key, schedules.length);
        schedules.push({ destinations: Int32Array.from(used, ([to]) => to), rates: used.map(([, rates]) => rates) });
      }
      return known.get(key) as number;
    });
    this.scheduleOfContext = Int32Array.from(scheduleOfContext);
    this.schedules = schedules;
    this.firstDestinations = Int32Array.from(schedules.map(({ destinations }) => destinations[0] ?? 0));
    this.isByAgeAlone = years.length === 1 && durations.length === 1;

    const cells = years.length * durations.length * ages.length;
    this.steps = new Float64Array(2 * cells * schedules.length);
    for (const [schedule, { rates }] of schedules.entries()) {
      for (let cell = 0; cell < cells; cell++) {
        const at = 2 * (schedule * cells + cell);
        const age = cell % ages.length;
        for (const toOne of rates) this.steps[at + 1] += toOne[cell];
        if (age === 0) continue;
        this.steps[at] = this.steps[at - 2] + this.steps[at - 1] * (ages.breaks[age] - ages.breaks[age - 1]);
      }
    }
  }

  /** When the spell's hazard will be spent, or Infinity if that is not before its `limit`. */
  dueTime(spell: Spell): number {
    if (!this.isByAgeAlone) return this.advance(spell) ? spell.time : Infinity;
    const { ages, steps } = this;
    const { born, time } = spell;
    const row = 2 * spell.schedule * ages.length;
    const age = ages.indexOf(time - born);
    const target = steps[row + 2 * age] + steps[row + 2 * age + 1] * (time - born - ages.breaks[age]) + spell.unspent;
    const last = lastReached(steps, row, ages.length, target);
    const due = born + (ages.breaks[last] + (target - steps[row + 2 * last]) / steps[row + 2 * last + 1]);
    spell.cell = last;
    return due < spell.limit ? Math.max(due, time) : Infinity;
  }

  /**
   * Moves the spell's `time` on until its hazard is spent, and returns true; or until its `limit`, and returns false
   * with the rest in `unspent`. Within a period and a duration band, any number of ages costs one subtraction.
   */
  advance(spell: Spell): boolean {
    const { ages, years, durations, steps } = this;
    const { born, origin, limit } = spell;
    let { time, unspent } = spell;
    let period = years.indexOf(time);
    let band = durations.length === 1 ? 0 : durations.indexOf(time - origin);
    let age = ages.indexOf(time - born);
    for (;;) {
      const periodEnd = years.breaks[period + 1];
      const bandEnd = band + 1 < durations.length ? origin + durations.breaks[band + 1] : Infinity;
      const end = Math.min(limit, periodEnd, bandEnd);
      const endAge = ages.indexOf(end - born);
      const firstCell = (period * durations.length + band) * ages.length;
      const row = 2 * (spell.schedule * years.length * durations.length * ages.length + firstCell);
      const target = steps[row + 2 * age] + steps[row + 2 * age + 1] * (time - born - ages.breaks[age]) + unspent;
      const reached = steps[row + 2 * endAge] + steps[row + 2 * endAge + 1] * (end - born - ages.breaks[endAge]);
      if (target < reached) {
        age += lastReached(steps, row + 2 * age, endAge - age + 1, target);
        const due = born + (ages.breaks[age] + (target - steps[row + 2 * age]) / steps[row + 2 * age + 1]);
        spell.time = Math.max(due, time);
        spell.unspent = 0;
        spell.cell = firstCell + age;
        return true;
      }
      unspent = target - reached;
      time = end;
      age = endAge;
      if (end === limit) break;
      if (end === periodEnd) period++;
      if (end === bandEnd) band++;
    }
    spell.time = time;
    spell.unspent = unspent;
    return false;
  }

  /** Which of the competing destinations an event in `cell` leads to, given a uniform draw. */
  destination(schedule: number, cell: number, draw: number): number {
    const { destinations, rates } = this.schedules[schedule];
    let total = 0;
    for (let index = 0; index < rates.length; index++) total += rates[index][cell];
    let index = 0;
    for (let passed = rates[0][cell]; passed <= draw * total && index < rates.length - 1; ) {
      passed += rates[++index][cell];
    }
    return destinations[index];
  }
}

/** A text that is the same for two arrays just if their numbers are. */
function textOfBits(rates: Float64Array): string {
  const units = new Uint16Array(rates.buffer);
  let text = "";
  for (let first = 0; first < units.length; first += UNITS_A_CALL) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(first, first + UNITS_A_CALL));
  }
  return text;
}

/** The last of `count` steps, from `row` on, whose cumulative hazard is not above `target`. It does not branch. */
function lastReached(steps: Float64Array, row: number, count: number, target: number): number {
  let first = 0;
  for (let left = count; left > 1; left -= left >> 1) {
    first += (left >> 1) & -+(steps[row + 2 * (first + (left >> 1))] <= target);
  }
  return first;
}

compilable({ code: () => [Spell, Hazard, lastReached] });
