import { expectedWage } from "../equations.js";
import type { HiddenType, State } from "../household.js";
import { type Corridor, isAbroad } from "../inputs.js";
import { needsCrossing, type Solution } from "../solver/solution.js";
import type { Solver } from "../solver/solver.js";
import type { History, Sighting } from "./panel.js";

const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

/** A cell holds the first member's place in its low bits, and the second's above them. */
const BITS = 15;
const placeIn = (cell: number, member: number): number => (cell >> (BITS * member)) & ((1 << BITS) - 1);
const moved = (cell: number, member: number, to: number): number =>
  cell + ((to - placeIn(cell, member)) << (BITS * member));

/**
 * Lessem (2017), Eqs. 29 and 32 to 35: the chance of what is seen of households of one profile and type. It carries
 * forward the chance of each place given all that was seen so far, her g, and for a couple that of each pair of places.
 */
export class HistoryChance {
  private readonly corridor: Corridor;
  private readonly meanWages = new Map<number, number>();
  private histories: readonly History[] = [];
  private cells: number[] = [];
  /** The weight of each of `cells`. The weights are scaled to sum to one, so that a long history cannot underflow. */
  private weights: number[] = [];

  constructor(
    private readonly solver: Solver,
    private readonly solution: Solution,
    private readonly type: HiddenType,
  ) {
    this.corridor = solver.corridor;
  }

  log(histories: readonly History[]): number {
    let [cell, first, end, total] = [0, Infinity, -Infinity, 0];
    for (let member = 0; member < histories.length; member++) {
      const { firstYear, years } = histories[member];
      cell = moved(cell, member, years[0].places[0]);
      first = Math.min(first, firstYear);
      end = Math.max(end, firstYear + years.length);
      total += this.logWageDensity(histories[member], years[0], firstYear, years[0].places[0]);
    }
    this.histories = histories;
    this.cells = [cell];
    this.weights = [1];
    for (let year = first + 1; year < end && total > -Infinity; year++) {
      for (let member = 0; member < histories.length; member++) {
        const { firstYear, years } = histories[member];
        if (year <= firstYear || year >= firstYear + years.length) continue;
        const seen = years[year - firstYear];
        const isKnown = this.cells.length === 1 && seen.places.length === 1;
        total += isKnown ? this.knownMove(member, seen, year) : this.moveInGap(member, seen, year);
      }
    }
    return total;
  }

  /** The husband has moved by her turn, and she has not by his, so the cell holds just what each of them knows. */
  private stateIn(cell: number, member: number, { legal, married }: Sighting, year: number): State {
    const place = placeIn(cell, member);
    if (!married) return { place, legal, spouse: undefined };
    const { years, firstYear } = this.histories[1 - member];
    const abroad = isAbroad(this.corridor, placeIn(cell, 1 - member));
    return { place, legal, spouse: { abroad, legal: years[year - firstYear].legal } };
  }

  /** This method and the next each process one member's year, and return the log of its probability. */
  private knownMove(member: number, seen: Sighting, year: number): number {
    const history = this.histories[member];
    const state = this.stateIn(this.cells[0], member, seen, year);
    const to = seen.places[0];
    this.cells[0] = moved(this.cells[0], member, to);
    const move = this.solution.logChance(history.person.sex, year, state, to);
    return move + this.logCrossing(seen, year, state, to) + this.logWageDensity(history, seen, year, to);
  }

  private moveInGap(member: number, seen: Sighting, year: number): number {
    const history = this.histories[member];
    const { places } = seen;
    const wages = places.map((to) => this.logWageDensity(history, seen, year, to));
    const scale = Math.max(...wages);
    const densities = wages.map((wage) => Math.exp(wage - scale));
    // For each place of the other member, the weight of each of this one's.
    const reached = new Map<number, number[]>();
    let sum = 0;
    for (let at = 0; at < this.cells.length; at++) {
      const state = this.stateIn(this.cells[at], member, seen, year);
      const chances = this.solution.chances(history.person.sex, year, state);
      const other = moved(this.cells[at], member, 0);
      const row = reached.get(other) ?? places.map(() => 0);
      reached.set(other, row);
      for (let option = 0; option < places.length; option++) {
        let weight = this.weights[at] * chances[places[option]] * densities[option];
        if (seen.crossing !== undefined) weight *= Math.exp(this.logCrossing(seen, year, state, places[option]));
        row[option] += weight;
        sum += weight;
      }
    }
    this.cells = [];
    this.weights = [];
    for (const [other, row] of reached) {
      for (let option = 0; option < places.length; option++) {
        if (row[option] === 0) continue;
        this.cells.push(moved(other, member, places[option]));
        this.weights.push(row[option] / sum);
      }
    }
    return scale + Math.log(sum);
  }

  private logCrossing({ crossing }: Sighting, year: number, state: State, to: number): number {
    if (crossing === undefined) return 0;
    if (!needsCrossing(this.corridor, state, to)) return -Infinity;
    return this.solver.logCrossingChance(year, state.place, to, crossing);
  }

  /** Lessem (2017), f_w in Eq. 29: the log of the normal density of a wage, or 0 where none is seen. */
  private logWageDensity({ person }: History, { wage, legal }: Sighting, year: number, place: number): number {
    if (wage === undefined) return 0;
    const { corridor, meanWages } = this;
    const key = 4 * (year * corridor.places.length + place) + (legal ? 2 : 0) + (person.sex === "male" ? 1 : 0);
    const mean =
      meanWages.get(key) ?? expectedWage(corridor, person, { place, year, legal, match: this.type.match[person.sex] });
    meanWages.set(key, mean);
    const sd = legal ? corridor.parameters.legal_wage_sd : corridor.parameters.unauthorised_wage_sd;
    return -(((wage - mean) / sd) ** 2) / 2 - Math.log(sd) - LOG_ROOT_TWO_PI;
  }
}
