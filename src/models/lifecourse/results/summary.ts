import { highestOf } from "../../../engine/counting-sort.js";
import { sexOf } from "../../../engine/dimensions.js";
import { enlarged } from "../../../engine/lists.js";
import type { TallyVisitor } from "../../../engine/tally.js";
import type { Counts } from "./counts.js";
import { Flows } from "./flows.js";

const USUAL_AGES = 128;
const USUAL_STOCKS = 2 ** 17;
/** With more joint states than this, sums by state are kept only for the states that have any. */
const MAX_LISTED_STATES = 65_536;

/** The cells of the population, at every census, in no useful order. */
class Stocks {
  length = 0;
  /** The position of the census in the calendar. */
  census = new Int32Array(USUAL_STOCKS);
  age = new Int32Array(USUAL_STOCKS);
  state = new Int32Array(USUAL_STOCKS);
  count = new Float64Array(USUAL_STOCKS);

  grow(): void {
    const room = 4 * this.length;
    this.census = enlarged(this.census, room);
    this.age = enlarged(this.age, room);
    this.state = enlarged(this.state, room);
    this.count = enlarged(this.count, room);
  }
}

/** Sums by age, year and sex. */
class ByAge {
  private sums: Float64Array;

  constructor(private readonly years: number) {
    this.sums = new Float64Array(2 * years * USUAL_AGES);
  }

  /** `year` is a position in the calendar. */
  add(year: number, age: number, sex: number, amount: number): void {
    const at = 2 * (age * this.years + year) + sex;
    if (at >= this.sums.length) this.sums = enlarged(this.sums, 4 * (age + 1) * this.years);
    this.sums[at] += amount;
  }

  /** One year's sums by age, up to the last that is not zero: for women, for men and for both. */
  of(year: number): number[][] {
    const { sums, years } = this;
    const [women, men, both]: number[][] = [[], [], []];
    let last = sums.length - 2 * (years - year);
    while (last >= 0 && sums[last] + sums[last + 1] === 0) last -= 2 * years;
    for (let at = 2 * year; at <= last; at += 2 * years) {
      women.push(sums[at]);
      men.push(sums[at + 1]);
      both.push(sums[at] + sums[at + 1]);
    }
    return [women, men, both];
  }
}

/** All that a run's tables need of its counts, gathered in one visit. */
export class Summary implements TallyVisitor {
  readonly stocks = new Stocks();
  readonly personYears: ByAge;
  readonly deaths: ByAge;
  readonly births: ByAge;
  /** Over the whole run, by twice the kind plus the sex. */
  readonly eventTotals: Float64Array;
  readonly flows: Flows;
  /** By the group that `flows` gives the kind, then year, then sex. */
  readonly yearlyEvents: Float64Array;
  private readonly firstYear: number;
  private readonly years: number;
  /** By census. */
  private readonly isKept: readonly boolean[];
  /** For each kind, where its events are summed by age, if they are. */
  private readonly byAgeOfKind: readonly (ByAge | undefined)[];
  private readonly listedYears: Float64Array;
  private readonly mappedYears = new Map<number, number>();

  /** `keepsCensus` chooses the dates whose stocks are wanted. */
  constructor(
    readonly counts: Counts,
    keepsCensus: (year: number) => boolean = () => true,
  ) {
    const { calendar, space, kinds } = counts;
    this.firstYear = calendar.firstYear | 0;
    this.years = calendar.censuses.length;
    this.isKept = calendar.censuses.map(keepsCensus);
    this.personYears = new ByAge(this.years);
    this.deaths = new ByAge(this.years);
    this.births = new ByAge(this.years);
    this.byAgeOfKind = kinds.map(({ event }) =>
      event === "death" ? this.deaths : event === "birth" ? this.births : undefined,
    );
    this.eventTotals = new Float64Array(2 * kinds.length);
    this.flows = new Flows(kinds);
    this.yearlyEvents = new Float64Array(2 * this.years * (highestOf(this.flows.groups) + 1));
    this.listedYears = new Float64Array(space.size <= MAX_LISTED_STATES ? space.size : 0);
    counts.visit(this);
  }

  stock(year: number, age: number, state: number, count: number): void {
    const { stocks } = this;
    const census = Math.floor(year) - this.firstYear;
    if (!this.isKept[census]) return;
    if (stocks.length === stocks.age.length) stocks.grow();
    const at = stocks.length++;
    stocks.census[at] = census;
    stocks.age[at] = age;
    stocks.state[at] = state;
    stocks.count[at] = count;
  }

  exposure(year: number, age: number, state: number, years: number): void {
    this.personYears.add(year - this.firstYear, age, sexOf(state), years);
    if (state < this.listedYears.length) this.listedYears[state] += years;
    else this.mappedYears.set(state, (this.mappedYears.get(state) ?? 0) + years);
  }

  events(year: number, age: number, sex: number, kind: number, count: number): void {
    this.eventTotals[2 * kind + sex] += count;
    this.yearlyEvents[2 * (this.flows.groups[kind] * this.years + year - this.firstYear) + sex] += count;
    this.byAgeOfKind[kind]?.add(year - this.firstYear, age, sex, count);
  }

  /** Person-years by state, in rising order. Only a space that is small enough to list can keep its zeros. */
  yearsByState(keepsZeros: boolean): [state: number, years: number][] {
    const all = [...this.listedYears.entries(), ...this.mappedYears];
    return all.filter(([, years]) => keepsZeros || years > 0).sort(([a], [b]) => a - b);
  }
}
