import { expectedWage } from "../equations.js";
import type { HiddenType, State } from "../household.js";
import { type Corridor, isAbroad } from "../inputs.js";
import { needsCrossing, type Solution } from "../solver/solution.js";
import type { Solver } from "../solver/solver.js";
import type { History, Sighting } from "./panel.js";

const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

/** Lessem (2017), f_w in Eq. 29: the log of the normal density of a wage, or 0 where none is seen. */
function logWageDensity(corridor: Corridor, type: HiddenType, history: History, year: number, place: number): number {
  const { person, years, firstYear } = history;
  const { wage, legal } = years[year - firstYear];
  if (wage === undefined) return 0;
  const sd = corridor.parameters[legal ? "legal_wage_sd" : "unauthorised_wage_sd"];
  const mean = expectedWage(corridor, person, { place, year, legal, match: type.match[person.sex] });
  return -(((wage - mean) / sd) ** 2) / 2 - Math.log(sd) - LOG_ROOT_TWO_PI;
}

/**
 * Lessem (2017), Eqs. 29 and 32 to 35: the chance of what is seen of a household of one type. It carries forward the
 * chance of each place given all that was seen so far, her g, and for a couple that of each pair of places.
 */
export class HistoryChance {
  private readonly corridor: Corridor;
  /** The first member's place, plus the second's times the number of places. */
  private cells: number[] = [];
  /** For each of `cells`. They sum to one, so that no history is too long for a double. */
  private weights: number[] = [];
  /** By cell, and all 0 between choices. */
  private readonly reached: Float64Array;

  constructor(private readonly solver: Solver) {
    this.corridor = solver.corridor;
    this.reached = new Float64Array(this.corridor.places.length ** 2);
  }

  log(solution: Solution, type: HiddenType, histories: readonly History[]): number {
    const starts = histories.map(({ years }) => years[0].places[0]);
    this.cells = [starts[0] + (starts[1] ?? 0) * this.corridor.places.length];
    this.weights = [1];
    const first = Math.min(...histories.map(({ firstYear }) => firstYear));
    const end = Math.max(...histories.map(({ firstYear, years }) => firstYear + years.length));
    let total = 0;
    for (let year = first; year < end && total > -Infinity; year++) {
      for (let member = 0; member < histories.length; member++) {
        const history = histories[member];
        const index = year - history.firstYear;
        if (index === 0) total += logWageDensity(this.corridor, type, history, year, starts[member]);
        else if (index > 0 && index < history.years.length)
          total += this.choose(solution, type, histories, member, year);
      }
    }
    return total;
  }

  /** Takes in one member's year, and gives the log of its chance. */
  private choose(
    solution: Solution,
    type: HiddenType,
    histories: readonly History[],
    member: number,
    year: number,
  ): number {
    const { corridor, cells, weights, reached } = this;
    const count = corridor.places.length;
    const history = histories[member];
    const { sex } = history.person;
    const seen = history.years[year - history.firstYear];
    const partner = seen.married ? histories[1 - member] : undefined;
    const stride = member === 0 ? 1 : count;
    // The husband has moved by her turn, and she has not by his, so the cell holds just what each of them knows.
    const stateIn = (cell: number): State => ({
      place: Math.floor(cell / stride) % count,
      legal: seen.legal,
      spouse: partner && {
        abroad: isAbroad(corridor, member === 0 ? Math.floor(cell / count) : cell % count),
        legal: partner.years[year - partner.firstYear].legal,
      },
    });

    if (cells.length === 1 && seen.places.length === 1) {
      const [state, to] = [stateIn(cells[0]), seen.places[0]];
      cells[0] += (to - state.place) * stride;
      const wage = logWageDensity(corridor, type, history, year, to);
      return solution.logChance(sex, year, state, to) + this.logCrossing(seen, year, state, to) + wage;
    }

    const wages = seen.places.map((to) => logWageDensity(corridor, type, history, year, to));
    const scale = Math.max(...wages);
    const densities = wages.map((wage) => Math.exp(wage - scale));
    const next: number[] = [];
    let sum = 0;
    for (let at = 0; at < cells.length; at++) {
      const state = stateIn(cells[at]);
      const chances = solution.chances(sex, year, state);
      for (let option = 0; option < densities.length; option++) {
        const to = seen.places[option];
        let weight = weights[at] * chances[to] * densities[option];
        if (seen.crossing !== undefined) weight *= Math.exp(this.logCrossing(seen, year, state, to));
        if (!(weight > 0)) continue;
        const cell = cells[at] + (to - state.place) * stride;
        if (reached[cell] === 0) next.push(cell);
        reached[cell] += weight;
        sum += weight;
      }
    }
    this.cells = next;
    this.weights = next.map((cell) => reached[cell] / sum);
    for (const cell of next) reached[cell] = 0;
    return scale + Math.log(sum);
  }

  private logCrossing({ crossing }: Sighting, year: number, state: State, to: number): number {
    if (crossing === undefined) return 0;
    if (!needsCrossing(this.corridor, state, to)) return -Infinity;
    return this.solver.logCrossingChance(year, state.place, to, crossing);
  }
}
