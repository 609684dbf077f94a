import type { Axis } from "../../../engine/axis.js";
import { groupBy } from "../../../engine/collections.js";
import { sexOf } from "../../../engine/dimensions.js";
import type { Hazard } from "../../../engine/hazard.js";
import { sumOfRates } from "../../../engine/schedules.js";
import type { ContextMap } from "../../../engine/states.js";
import type { EndedRun } from "./ended-run.js";

/**
 * Person-years, and the events expected in them at the lowest and the highest input rate that can hold. The two are
 * equal unless the rate depends on something that the tally lacks.
 */
export interface Expected {
  years: number;
  least: number;
  most: number;
}

/** The first and last intervals of an axis that a stretch of time touches. */
type Touched = readonly [first: number, last: number];

/** The rates that can hold for a group, one for each schedule. Undefined stands for rates of zero. */
type Tables = readonly (Float64Array | undefined)[];

/** People whom a rate treats alike. */
interface Group {
  readonly sex: number;
  /** Their value of the dimension that the rate changes, or 0 if it changes none. */
  readonly from: number;
  readonly context: number;
  /** Person-years, by age and then by the position in `periods`. */
  readonly years: Map<number, number>;
}

function touched(axis: Axis, low: number, high: number): Touched {
  const last = axis.indexOf(high);
  return [axis.indexOf(low), axis.breaks[last] === high ? last - 1 : last];
}

/** Takes a run's person-years, and gives the events that one input rate implies in them. It keeps only the cells used. */
export class ExpectedEvents {
  private readonly groups = new Map<number, Group>();
  private readonly contexts: ContextMap;
  /** The distinct stretches of the rate's periods that the run's years touch. */
  private readonly periods: Touched[] = [];
  /** By year of the run, its position in `periods`. */
  private readonly periodOfYear: number[];
  private readonly values: number;

  /** `dimension` is -1 for a rate that changes none. */
  constructor(
    private readonly run: EndedRun,
    private readonly hazard: Hazard,
    private readonly dimension: number,
  ) {
    const { inputs, counts } = run;
    this.contexts = counts.space.locate(hazard);
    this.values = counts.space.dimensions[dimension]?.values.length ?? 1;
    this.periodOfYear = counts.calendar.censuses.map((from) => {
      const stretch = touched(hazard.years, from, Math.min(inputs.end, Math.floor(from) + 1));
      if (String(stretch) !== String(this.periods.at(-1))) this.periods.push(stretch);
      return this.periods.length - 1;
    });
  }

  add(year: number, age: number, state: number, years: number): void {
    const { space, calendar } = this.run.counts;
    const sex = sexOf(state);
    const from = this.dimension < 0 ? 0 : space.value(state, this.dimension);
    const context = this.contexts.of(state);
    const key = 2 * (context * this.values + from) + sex;
    let group = this.groups.get(key);
    if (group === undefined) {
      group = { sex, from, context, years: new Map() };
      this.groups.set(key, group);
    }
    const cell = age * this.periods.length + this.periodOfYear[year - calendar.firstYear];
    group.years.set(cell, (group.years.get(cell) ?? 0) + years);
  }

  /** By age, with holes where nobody was at risk. Without `move`, it is of all the rate's moves together. */
  byAge(sex: number, move?: readonly [from: number, to: number]): Expected[] {
    const byAge: Expected[] = [];
    for (const group of this.groups.values()) {
      if (group.sex !== sex || (move && group.from !== move[0])) continue;
      const tables = this.schedulesOf(group).map(({ destinations, rates }) =>
        move ? rates[destinations.indexOf(move[1])] : sumOfRates(rates),
      );
      for (const [cell, years] of group.years) {
        const age = Math.floor(cell / this.periods.length);
        const places = this.placesOf(cell);
        byAge[age] ??= { years: 0, least: 0, most: 0 };
        byAge[age].years += years;
        byAge[age].least += years * extremeOf(Math.min, tables, places);
        byAge[age].most += years * extremeOf(Math.max, tables, places);
      }
    }
    return byAge;
  }

  /** The `count` moves of which most are expected. Choosing them by the events that came would pick the lucky ones. */
  commonest(count: number): [from: number, to: number][] {
    let found: { from: number; to: number; events: number }[] = [];
    for (const [from, groups] of groupBy(this.groups.values(), (group) => group.from)) {
      const byDestination = new Map<number, number>();
      for (const group of groups) this.addRoughly(group, byDestination);
      const least = found[count - 1]?.events ?? 0;
      for (const [to, events] of byDestination) if (events >= least) found.push({ from, to, events });
      found = found.sort((a, b) => b.events - a.events || a.from - b.from || a.to - b.to).slice(0, count);
    }
    return found.map(({ from, to }) => [from, to]);
  }

  /** Adds a group's expected events, with its person-years spread evenly over all the rates that can hold in them. */
  private addRoughly(group: Group, byDestination: Map<number, number>): void {
    const schedules = this.schedulesOf(group);
    const byPlace = new Map<number, number>();
    for (const [cell, years] of group.years) {
      const places = this.placesOf(cell);
      const share = years / places.length / schedules.length;
      for (const place of places) byPlace.set(place, (byPlace.get(place) ?? 0) + share);
    }
    const [places, years] = [[...byPlace.keys()], [...byPlace.values()]];
    for (const { destinations, rates } of schedules) {
      for (let way = 0; way < destinations.length; way++) {
        let events = byDestination.get(destinations[way]) ?? 0;
        for (let at = 0; at < places.length; at++) events += years[at] * rates[way][places[at]];
        byDestination.set(destinations[way], events);
      }
    }
  }

  /** The schedules that can hold for a group, at any level of the counters. */
  private schedulesOf({ context }: Group): Hazard["schedules"] {
    const { scheduleOfContext, schedules } = this.hazard;
    const contexts = this.contexts.counters.reduce(
      (known, { top, stride }) => known.flatMap((one) => Array.from({ length: top + 1 }, (_, n) => one + n * stride)),
      [context],
    );
    return [...new Set(contexts.map((one) => scheduleOfContext[one]))].map((schedule) => schedules[schedule]);
  }

  /** The places in a table of rates that a cell of a group's `years` touches, at any duration. */
  private placesOf(cell: number): number[] {
    const { ages, durations } = this.hazard;
    const age = Math.floor(cell / this.periods.length);
    const [firstAge, lastAge] = touched(ages, age, age + 1);
    const [firstPeriod, lastPeriod] = this.periods[cell % this.periods.length];
    const places: number[] = [];
    for (let row = firstPeriod * durations.length; row < (lastPeriod + 1) * durations.length; row++) {
      for (let at = firstAge; at <= lastAge; at++) places.push(row * ages.length + at);
    }
    return places;
  }
}

/** The lowest or the highest rate at these places, as `pick` chooses. It is zero if there are no places. */
function extremeOf(pick: (a: number, b: number) => number, tables: Tables, places: readonly number[]): number {
  let extreme = tables[0]?.[places[0]] ?? 0;
  for (const rates of tables) for (const place of places) extreme = pick(extreme, rates?.[place] ?? 0);
  return extreme;
}
