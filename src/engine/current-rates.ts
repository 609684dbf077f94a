import { compilable } from "./compiler/compilable.js";
import type { Hazard } from "./hazard.js";
import type { FloatColumn } from "./records.js";
import { ScheduleFinder } from "./schedule-finder.js";
import type { World } from "./world.js";

/** Reads off a hazard each person's rate, at this moment, of the move to one destination. */
export class CurrentRates {
  private readonly schedules: ScheduleFinder;
  /** By schedule. Undefined where it does not lead to the destination. */
  private readonly rates: readonly (Float64Array | undefined)[];
  /** The highest rate that anyone has, by period and age interval. */
  private readonly ceilings: Float64Array;

  constructor(
    private readonly world: World,
    private readonly hazard: Hazard,
    private readonly origin: FloatColumn,
    destination: number,
  ) {
    const { ages, years, durations } = hazard;
    this.schedules = new ScheduleFinder(world.people, hazard);
    this.rates = hazard.schedules.map(({ destinations, rates }) => rates[destinations.indexOf(destination)]);
    this.ceilings = new Float64Array(years.length * ages.length);
    for (const rates of this.rates) {
      for (let cell = 0; rates !== undefined && cell < rates.length; cell++) {
        const at = Math.floor(cell / (ages.length * durations.length)) * ages.length + (cell % ages.length);
        this.ceilings[at] = Math.max(this.ceilings[at], rates[cell]);
      }
    }
  }

  of(person: number): number {
    const { now, people } = this.world;
    const { ages, years, durations } = this.hazard;
    const rates = this.rates[this.schedules.of(person)];
    if (rates === undefined) return 0;
    const band = durations.length === 1 ? 0 : durations.indexOf(now - this.origin.get(person));
    const age = ages.indexOf(now - people.born.get(person));
    return rates[(years.indexOf(now) * durations.length + band) * ages.length + age];
  }

  /** At this moment, nobody from the age `low` to under `high` has a higher rate. */
  ceiling(low: number, high: number): number {
    const { ages, years } = this.hazard;
    const row = years.indexOf(this.world.now) * ages.length;
    let most = 0;
    for (let age = ages.indexOf(low); ages.breaks[age] < high; age++) most = Math.max(most, this.ceilings[row + age]);
    return most;
  }
}

compilable({ code: () => [CurrentRates] });
