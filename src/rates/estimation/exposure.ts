import { anniversary } from "../../engine/time.js";
import { InputError } from "../../tables/problems.js";
import { type Episode, INSTANT } from "./episodes.js";
import { edge, type Groups, indexAt, isListed, MAX_GROUPS } from "./groups.js";

export interface Clocks {
  readonly age: Groups;
  readonly year?: Groups;
  readonly duration?: Groups;
}

export interface Occurrences {
  count: number;
  weighted: number;
  squared: number;
}

/** One box of the three clocks, by its groups' positions. */
export interface Cell {
  readonly age: number;
  readonly year: number;
  readonly duration: number;
  exposure: number;
  squaredExposure: number;
  /** The occurrences, by the state entered. */
  events?: Map<string, Occurrences>;
}

const MAX_CELLS = 2_000_000;
const UNCUT: Groups = { breaks: [-Infinity, Infinity] };

/** The cells of one origin state and one combination of the grouping columns. */
export class Stratum {
  private readonly byAge = new Map<number, Cell[]>();

  constructor(
    readonly from: string,
    readonly traits: readonly string[],
  ) {}

  /** The cells of one period and duration, by age. */
  ages(year: number, duration: number): Cell[] {
    const key = year * MAX_GROUPS + duration;
    let cells = this.byAge.get(key);
    if (cells === undefined) {
      cells = [];
      this.byAge.set(key, cells);
    }
    return cells;
  }

  cells(): Cell[] {
    return [...this.byAge.values()].flat().sort((a, b) => a.year - b.year || a.age - b.age || a.duration - b.duration);
  }
}

/** Follows one clock through an episode. */
class Hand {
  index = 0;
  /** The time at which the next group begins. */
  next = 0;
  listed = true;
  private origin = 0;
  private dated = false;

  constructor(private readonly groups: Groups) {}

  set(origin: number, dated: boolean, time: number): void {
    this.origin = origin;
    this.dated = dated;
    // An anniversary is within two days of the origin plus whole years, so this group is never too late.
    this.moveTo(indexAt(this.groups, Math.max(0, time - origin - 0.01)));
    this.advance(time);
  }

  advance(time: number): void {
    while (this.next <= time + INSTANT) this.moveTo(this.index + 1);
  }

  private moveTo(index: number): void {
    const years = edge(this.groups, index + 1);
    this.index = index;
    this.next = this.dated ? anniversary(this.origin, years) : this.origin + years;
    this.listed = isListed(this.groups, index);
  }
}

/** Splits episodes at every break of every clock, and sums their person-years and events. */
export class ExposureTally {
  readonly strata = new Map<string, Stratum>();
  /** What fell outside the listed breaks, unweighted. */
  readonly outside = { years: 0, events: 0 };
  private readonly age: Hand;
  private readonly year: Hand;
  private readonly duration: Hand;
  private size = 0;

  constructor(clocks: Clocks) {
    this.age = new Hand(clocks.age);
    this.year = new Hand(clocks.year ?? UNCUT);
    this.duration = new Hand(clocks.duration ?? UNCUT);
  }

  add(episode: Episode, traits: readonly string[]): void {
    const { age, year, duration } = this;
    const { start, stop, weight, dated, to } = episode;
    const stratum = this.stratum(episode.from, traits);
    age.set(episode.born, dated, start);
    year.set(0, false, start);
    duration.set(Number.isFinite(episode.since) ? (episode.since as number) : start, dated, start);
    let cells: Cell[] | undefined;
    for (let time = start; ; ) {
      const ended = time >= stop - INSTANT;
      if (ended && to === "") return;
      const until = Math.min(stop, age.next, year.next, duration.next);
      if (age.listed && year.listed && duration.listed) {
        cells ??= stratum.ages(year.index, duration.index);
        const cell = cells[age.index] ?? this.open(cells);
        // Every hand has been moved on to `stop`, so an event on a break counts in the group that begins there.
        if (ended) countEvent(cell, to, weight);
        else {
          cell.exposure += weight * (until - time);
          cell.squaredExposure += weight * weight * (until - time);
        }
      } else if (ended) this.outside.events++;
      else this.outside.years += until - time;
      if (ended) return;
      time = until;
      age.advance(time);
      if (Math.min(year.next, duration.next) <= time + INSTANT) {
        year.advance(time);
        duration.advance(time);
        cells = undefined;
      }
    }
  }

  private stratum(from: string, traits: readonly string[]): Stratum {
    const key = traits.length === 0 ? from : `${from}\0${traits.join("\0")}`;
    let stratum = this.strata.get(key);
    if (stratum === undefined) {
      stratum = new Stratum(from, traits);
      this.strata.set(key, stratum);
    }
    return stratum;
  }

  private open(cells: Cell[]): Cell {
    if (++this.size > MAX_CELLS) {
      const cause = `the table would have more than ${MAX_CELLS.toLocaleString("en-US")} cells`;
      throw new InputError([{ cause, fix: "Use wider groups, or fewer --by columns." }]);
    }
    const [age, year, duration] = [this.age.index, this.year.index, this.duration.index];
    cells[age] = { age, year, duration, exposure: 0, squaredExposure: 0, events: undefined };
    return cells[age];
  }
}

function countEvent(cell: Cell, to: string, weight: number): void {
  cell.events ??= new Map();
  const sums = cell.events.get(to) ?? { count: 0, weighted: 0, squared: 0 };
  cell.events.set(to, sums);
  sums.count++;
  sums.weighted += weight;
  sums.squared += weight * weight;
}
