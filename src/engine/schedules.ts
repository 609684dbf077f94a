import type { RateGrid } from "./rate-grid.js";

/** The rates of one kind of person, by destination. */
export interface Schedule {
  readonly destinations: Int32Array;
  readonly rates: readonly Float64Array[];
}

type Context = RateGrid["contexts"][number];

const number = new Float64Array(1);
const halves = new Int32Array(number.buffer);

/** Numbers the distinct schedules of a grid as they first come. A destination whose rates are all 0 is left out. */
export class Schedules {
  readonly all: Schedule[] = [];
  private readonly byContext = new Map<Context, number>();
  private readonly byHash = new Map<number, number[]>();

  numberOf(context: Context): number {
    const found = this.byContext.get(context) ?? this.add(context);
    this.byContext.set(context, found);
    return found;
  }

  private add(context: Context): number {
    const destinations: number[] = [];
    const rates: Float64Array[] = [];
    let hash = 0;
    for (const [to, toOne] of context) {
      if (!hasPositive(toOne)) continue;
      destinations.push(to);
      rates.push(toOne);
      hash = hashOf(toOne, hash + to + 1);
    }
    const alike = this.byHash.get(hash) ?? [];
    const known = alike.find((at) => {
      const other = this.all[at];
      return (
        other.rates.length === rates.length &&
        other.rates.every(
          (one, place) => other.destinations[place] === destinations[place] && areEqual(one, rates[place]),
        )
      );
    });
    if (known !== undefined) return known;
    this.byHash.set(hash, [...alike, this.all.length]);
    return this.all.push({ destinations: Int32Array.from(destinations), rates }) - 1;
  }
}

/** The rates to all destinations together. Undefined if there are none. */
export function sumOfRates(tables: readonly Float64Array[]): Float64Array | undefined {
  if (tables.length <= 1) return tables[0];
  const sums = new Float64Array(tables[0].length);
  for (const rates of tables) for (let cell = 0; cell < sums.length; cell++) sums[cell] += rates[cell];
  return sums;
}

function hasPositive(rates: Float64Array): boolean {
  for (let cell = 0; cell < rates.length; cell++) if (rates[cell] > 0) return true;
  return false;
}

function hashOf(rates: Float64Array, seed: number): number {
  let hash = seed | 0;
  for (let cell = 0; cell < rates.length; cell++) {
    number[0] = rates[cell];
    hash = Math.imul(Math.imul(hash ^ halves[0], 0x9e3779b1) ^ halves[1], 0x85ebca6b);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** Whether two lists have the same numbers. */
export function areEqual(a: Float64Array, b: Float64Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
