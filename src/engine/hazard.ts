import type { Axis } from "./axis.js";
import { compilable } from "./compiler/compilable.js";
import type { Covariate } from "./dimensions.js";
import type { RateGrid } from "./rate-grid.js";
import { type Schedule, Schedules } from "./schedules.js";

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

/** With up to this many ages, a search compares them all at once. That is quicker than halving, which waits on each step. */
const FEW_AGES = 6;

/** One step of a search. It is an object, so that the compiler unrolls a search of a known length. */
class Probe {
  constructor(readonly size: number) {}
}

/** A piecewise-constant hazard over age, period and duration, ready for exact inversion. */
export class Hazard {
  static readonly inlined = ["dueTime", "dueByAge", "cumulated", "cellAt"];
  readonly covariates: readonly Covariate[];
  readonly ages: Axis;
  readonly years: Axis;
  readonly durations: Axis;
  /** Contexts with the same rates share a schedule, so that moving between them disturbs no clock. */
  readonly scheduleOfContext: Int32Array;
  readonly schedules: readonly Schedule[];
  /** Each schedule's first destination, which is its only one unless destinations compete. */
  readonly firstDestinations: Int32Array;
  readonly isByAgeAlone: boolean;
  /** The steps of a search through all the ages. */
  private readonly probes: Probe[] = [];
  /** Pairs of the hazard cumulated over age, and the rate: by schedule, period, duration and age. */
  private readonly steps: Float64Array;
  /** How many cells a schedule has. */
  private readonly cells: number;
  /** Every schedule's destinations in turn, and the position of each schedule's first, with one more for the end. */
  private readonly allDestinations: Int32Array;
  private readonly firstPlaces: Int32Array;
  /** Rates cumulated over destinations: by schedule, cell and destination. It is empty unless destinations compete. */
  private readonly shares: Float64Array;

  constructor({ covariates, ages, years, durations, contexts }: RateGrid) {
    this.covariates = covariates;
    this.ages = ages;
    this.years = years;
    this.durations = durations;

    const distinct = new Schedules();
    this.scheduleOfContext = Int32Array.from(contexts.map((context) => distinct.numberOf(context)));
    const schedules = distinct.all;
    this.schedules = schedules;
    this.firstDestinations = Int32Array.from(schedules.map(({ destinations }) => destinations[0] ?? 0));
    this.isByAgeAlone = years.length === 1 && durations.length === 1;

    if (ages.length <= FEW_AGES) for (let age = 1; age < ages.length; age++) this.probes.push(new Probe(age));
    else for (let left = ages.length; left > 1; left -= left >> 1) this.probes.push(new Probe(left >> 1));

    const cells = years.length * durations.length * ages.length;
    this.cells = cells;
    this.steps = new Float64Array(2 * cells * schedules.length);
    for (const [schedule, { rates }] of schedules.entries()) this.cumulateOverAge(schedule, rates);

    this.firstPlaces = new Int32Array(schedules.length + 1);
    for (const [schedule, { rates }] of schedules.entries()) {
      this.firstPlaces[schedule + 1] = this.firstPlaces[schedule] + rates.length;
    }
    this.allDestinations = new Int32Array(this.firstPlaces[schedules.length]);
    const competes = schedules.some(({ rates }) => rates.length > 1);
    this.shares = new Float64Array(competes ? cells * this.allDestinations.length : 0);
    for (const [schedule, { destinations, rates }] of schedules.entries()) {
      this.allDestinations.set(destinations, this.firstPlaces[schedule]);
      if (competes) this.cumulateOverDestinations(schedule, rates);
    }
  }

  /** Roughly, the memory that it takes. */
  get bytes(): number {
    const rates = 8 * this.cells * this.allDestinations.length;
    return rates + this.steps.byteLength + this.shares.byteLength + this.scheduleOfContext.byteLength;
  }

  /** When the spell's hazard will be spent, or Infinity if that is not before its `limit`. */
  dueTime(spell: Spell): number {
    if (!this.isByAgeAlone) return this.advance(spell) ? spell.time : Infinity;
    return this.dueByAge(spell.schedule, spell.born, spell.time, spell.unspent, spell.limit, spell);
  }

  /** As `dueTime`, for a hazard that is by age alone. It tells `found` the cell of the event. */
  dueByAge(schedule: number, born: number, time: number, unspent: number, limit: number, found?: Spell): number {
    const { ages, steps } = this;
    const row = (schedule * (2 * ages.length)) | 0;
    const target = this.cumulated(row, time - born) + unspent;
    let at = row;
    // Sums, since a branch here could not be predicted.
    for (const { size } of this.probes) {
      if (ages.length <= FEW_AGES) at = (at + (+(steps[(row + 2 * size) | 0] <= target) << 1)) | 0;
      else at = (at + ((2 * size) & -+(steps[(at + 2 * size) | 0] <= target))) | 0;
    }
    const cell = (at - row) >> 1;
    const due = born + (ages.breaks[cell] + (target - steps[at]) / steps[at | 1]);
    if (found !== undefined) found.cell = cell;
    if (!(due < limit)) return Infinity;
    if (due < time) return time;
    return due;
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
    const { shares } = this;
    const first = this.firstPlaces[schedule];
    const count = this.firstPlaces[schedule + 1] - first;
    const row = first * this.cells + cell * count;
    let passed = 0;
    for (let left = count; left > 1; left -= left >> 1) {
      passed += (left >> 1) & -+(shares[row + passed + (left >> 1) - 1] <= draw * shares[row + count - 1]);
    }
    return this.allDestinations[first + passed];
  }

  /** As `destination`, for a hazard in which destinations may not compete. */
  destinationAt(schedule: number, cell: number, draw: number): number {
    return this.shares.length === 0 ? this.firstDestinations[schedule] : this.destination(schedule, cell, draw);
  }

  /** Whether all of a schedule's rates are zero. */
  isIdle(schedule: number): boolean {
    return this.firstPlaces[schedule] === this.firstPlaces[schedule + 1];
  }

  cellAt(age: number, year: number, duration: number): number {
    const { ages, years, durations } = this;
    return (years.indexOf(year) * durations.length + durations.indexOf(duration)) * ages.length + ages.indexOf(age);
  }

  /** To all destinations together. */
  rateAt(schedule: number, cell: number): number {
    return this.steps[2 * (schedule * this.cells + cell) + 1];
  }

  /** The hazard from birth to an age, in the row of `steps` that starts at `row`. */
  private cumulated(row: number, age: number): number {
    const interval = this.ages.indexOf(age);
    const at = (row + (interval << 1)) | 0;
    return this.steps[at] + this.steps[at | 1] * (age - this.ages.breaks[interval]);
  }

  private cumulateOverAge(schedule: number, rates: Schedule["rates"]): void {
    const { steps, cells } = this;
    const { breaks, length } = this.ages;
    const first = 2 * schedule * cells;
    for (const toOne of rates) for (let cell = 0; cell < cells; cell++) steps[first + 2 * cell + 1] += toOne[cell];
    for (let row = first; row < first + 2 * cells; row += 2 * length) {
      for (let age = 1, at = row + 2; age < length; age++, at += 2) {
        steps[at] = steps[at - 2] + steps[at - 1] * (breaks[age] - breaks[age - 1]);
      }
    }
  }

  private cumulateOverDestinations(schedule: number, rates: Schedule["rates"]): void {
    const { shares, cells } = this;
    for (let cell = 0, at = this.firstPlaces[schedule] * cells; cell < cells; cell++) {
      let sum = 0;
      for (let place = 0; place < rates.length; place++) {
        sum += rates[place][cell];
        shares[at++] = sum;
      }
    }
  }
}

/** The last of `count` steps, from `row` on, whose cumulative hazard is not above `target`. It does not branch. */
function lastReached(steps: Float64Array, row: number, count: number, target: number): number {
  let first = 0;
  for (let left = count; left > 1; left -= left >> 1) {
    first += (left >> 1) & -+(steps[row + 2 * (first + (left >> 1))] <= target);
  }
  return first;
}

compilable({ code: () => [Spell, Probe, Hazard, lastReached], uses: () => [FEW_AGES] });
