import type { Calendar } from "../../../engine/indicators.js";
import type { TallyVisitor } from "../../../engine/tally.js";

interface Entry {
  /** By state, at the year's census. */
  readonly stocks: Float64Array;
  /** By state. */
  readonly exposure: Float64Array;
  /** By kind, then sex. */
  readonly events: Float64Array;
}

/** Expected stocks, person-years and events, by year and age. */
export class Ledger {
  /** By year, then age. An age that nobody has in a year has no entry. */
  private readonly years: (Entry | undefined)[][];

  constructor(
    private readonly calendar: Calendar,
    private readonly states: number,
    private readonly kinds: number,
  ) {
    this.years = calendar.censuses.map(() => []);
  }

  at(time: number, age: number): Entry {
    const ages = this.years[Math.floor(time) - this.calendar.firstYear];
    const entry = ages[Math.floor(age)] ?? {
      stocks: new Float64Array(this.states),
      exposure: new Float64Array(this.states),
      events: new Float64Array(2 * this.kinds),
    };
    ages[Math.floor(age)] = entry;
    return entry;
  }

  visit(visitor: TallyVisitor): void {
    for (const [index, ages] of this.years.entries()) {
      const year = this.calendar.firstYear + index;
      for (const [age, entry] of ages.entries()) {
        if (entry === undefined) continue;
        const { stocks, exposure, events } = entry;
        for (let state = 0; state < this.states; state++) {
          if (stocks[state] > 0) visitor.stock?.(this.calendar.censuses[index], age, state, stocks[state]);
          if (exposure[state] > 0) visitor.exposure?.(year, age, state, exposure[state]);
        }
        for (let slot = 0; slot < events.length; slot++) {
          if (events[slot] > 0) visitor.events?.(year, age, slot & 1, slot >> 1, events[slot]);
        }
      }
    }
  }
}
