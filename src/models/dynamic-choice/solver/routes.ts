import { crossingCosts, patrolHours, routeCost, unauthorisedRouteCost } from "../equations.js";
import { type Corridor, isAbroad } from "../inputs.js";

/** A product of two exponentials of costs within this, and of a weight of at most 1, cannot overflow. */
export const MAX_SAFE_EXPONENT = 150;

/** Costs, with exp(-cost) worked out once. */
export class Costs {
  /** exp(-cost) of each move. */
  readonly ease: Float64Array;
  readonly isSafeToExponentiate: boolean;

  constructor(readonly cost: Float64Array) {
    this.ease = cost.map((value) => Math.exp(-value));
    this.isSafeToExponentiate = cost.every(
      (value) => value === Number.POSITIVE_INFINITY || Math.abs(value) < MAX_SAFE_EXPONENT,
    );
  }
}

/** Turns logit values into their probabilities in place, and gives the logarithm of the sum of their exponentials. */
export function softmax(values: Float64Array): number {
  let top = Number.NEGATIVE_INFINITY;
  for (let at = 0; at < values.length; at++) if (values[at] > top) top = values[at];
  let sum = 0;
  for (let at = 0; at < values.length; at++) {
    values[at] = Math.exp(values[at] - top);
    sum += values[at];
  }
  for (let at = 0; at < values.length; at++) values[at] /= sum;
  return top + Math.log(sum);
}

function matrix(rows: number, columns: number, cell: (row: number, column: number) => number): Float64Array {
  const cells = new Float64Array(rows * columns);
  for (let at = 0; at < cells.length; at++) cells[at] = cell(Math.floor(at / columns), at % columns);
  return cells;
}

/** The part of each move's cost that is the same for everyone. */
export class Routes {
  readonly places: number;
  readonly origins: number;
  /** The cost from every place to each in the country of origin. Staying is not a move, so its cost is infinite. */
  readonly inward: Costs;
  /** The cost of a legal entry, from each place in the country of origin to each abroad. */
  private readonly legalEntry: Costs;
  /** The cost of an unauthorised entry, indexed by origin, then destination, then crossing. */
  private readonly ways: Float64Array;
  private readonly years = new Map<number, { readonly crossings: number[]; entry?: Costs }>();

  constructor(private readonly corridor: Corridor) {
    const { origins } = corridor;
    const abroad = corridor.places.length - origins;
    this.places = origins + abroad;
    this.origins = origins;
    const inward = (from: number, to: number): number =>
      from === to ? Infinity : routeCost(corridor, isAbroad(corridor, from) ? "return" : "internal", from, to);
    this.inward = new Costs(matrix(this.places, origins, inward));
    this.legalEntry = new Costs(
      matrix(origins, abroad, (from, to) => routeCost(corridor, "entry", from, origins + to)),
    );
    this.ways = matrix(origins * abroad, corridor.crossings.length, (pair, crossing) =>
      unauthorisedRouteCost(corridor, Math.floor(pair / abroad), origins + (pair % abroad), crossing),
    );
  }

  /** Where one crosses has no bearing on the future, so the crossings are one choice, at their log-sum. */
  entry(year: number, legal: boolean): Costs {
    if (legal) return this.legalEntry;
    const { origins, places } = this;
    const known = this.inYear(year);
    known.entry ??= new Costs(
      matrix(origins, places - origins, (from, to) => -softmax(this.crossingValues(year, from, origins + to))),
    );
    return known.entry;
  }

  /** Minus the cost of an unauthorised entry by each crossing. */
  crossingValues(year: number, from: number, to: number): Float64Array {
    const { crossings } = this.inYear(year);
    const first = (from * (this.places - this.origins) + to - this.origins) * crossings.length;
    const values = new Float64Array(crossings.length);
    for (let at = 0; at < values.length; at++) values[at] = -this.ways[first + at] - crossings[at];
    return values;
  }

  private inYear(year: number): { readonly crossings: number[]; entry?: Costs } {
    let known = this.years.get(year);
    if (known) return known;
    const crossings = crossingCosts(this.corridor, patrolHours(this.corridor, year));
    // Most years that people look ahead to lie beyond the table, and are all alike.
    const next = this.years.get(year + 1);
    known = next?.crossings.every((cost, at) => cost === crossings[at]) ? next : { crossings };
    this.years.set(year, known);
    return known;
  }
}
