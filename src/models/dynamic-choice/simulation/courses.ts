import type { Respondent } from "./life.js";
import { isDeparture, isInternalMove, isReturn } from "./totals.js";

/** What happened in one calendar year, or at one age. `atOrigin` and `abroad` are where people began it. */
class Counts {
  atOrigin = 0;
  abroad = 0;
  departures = 0;
  returns = 0;
  internalMoves = 0;
  /** The sum of the wages of unauthorised workers abroad. */
  wages = 0;
  wageSum = 0;
  wageSquares = 0;
  /** Unauthorised entries, by crossing. */
  readonly entries: number[];

  constructor(crossings: number) {
    this.entries = new Array<number>(crossings).fill(0);
  }
}

/** Counts by calendar year and by age: Lessem (2017), Figs. 3 to 8. */
export class Courses {
  private readonly years = new Map<number, Counts>();
  private readonly ages = new Map<number, Counts>();

  constructor(private readonly crossings: number) {}

  add({ years, firstYear, firstAge }: Respondent): void {
    for (let index = 1; index < years.length; index++) {
      const [before, now] = [years[index - 1], years[index]];
      for (const counts of [this.at(this.years, firstYear + index), this.at(this.ages, firstAge + index)]) {
        counts[before.isAbroad ? "abroad" : "atOrigin"]++;
        counts.departures += +isDeparture(before, now);
        counts.returns += +isReturn(before, now);
        counts.internalMoves += +isInternalMove(before, now);
        if (now.crossing !== undefined) counts.entries[now.crossing]++;
        if (now.wage === undefined || now.isLegal) continue;
        counts.wages++;
        counts.wageSum += now.wage;
        counts.wageSquares += now.wage ** 2;
      }
    }
  }

  /** The counts of each year or age at which somebody chose, in ascending order. */
  by(clock: "year" | "age"): [number, Counts][] {
    return [...(clock === "year" ? this.years : this.ages)].sort(([a], [b]) => a - b);
  }

  private at(all: Map<number, Counts>, time: number): Counts {
    const counts = all.get(time) ?? new Counts(this.crossings);
    all.set(time, counts);
    return counts;
  }
}
