import { type Condition, testOf, UNKNOWN } from "../../engine/conditions.js";
import { byYear, type Series } from "../../engine/series.js";
import type { StateSpace } from "../../engine/states.js";

/** How a newborn gets its value of one dimension. */
export interface BirthRule {
  readonly dimension: string;
  /** The first of these parents who is known passes on their value. */
  readonly inherit: readonly ("mother" | "father")[];
  /** Failing that, the one case that holds gives a share for each value. With no cases, it is the first value. */
  readonly cases: readonly { readonly when: Condition; readonly shares: readonly Series[] }[];
}

/** One entry of `atAge`. Its condition includes the states that it leads from, which never include `to`. */
export interface AgeChange {
  readonly dimension: string;
  readonly age: number;
  readonly to: number;
  readonly probability: Series;
  readonly when: Condition;
}

/** The chance of each value of a dimension, for someone in `state` whose parents had these states at the birth. */
export type Chances = (state: number, mother: number, father: number, time: number) => Float64Array;

/** A draw of one dimension's value. The array of chances is reused by the next call. */
export interface Lottery {
  readonly dimension: number;
  readonly chances: Chances;
}

export interface AgeStep extends Lottery {
  readonly age: number;
  /** The pairs of values between which it can move people. */
  readonly moves: readonly (readonly [from: number, to: number])[];
}

/** A birthday on 1 January is in the new year, even where rounding leaves it a hair short. */
const HAIR = 1e-9;

export function birthLotteries(space: StateSpace, rules: readonly BirthRule[] = []): Lottery[] {
  return rules.map((rule) => {
    const dimension = space.indexOf(rule.dimension);
    const found = new Float64Array(space.dimensions[dimension].values.length);
    const cases = rule.cases.map(({ when, shares }) => ({ holds: testOf(space, when), shares: shares.map(byYear) }));
    const chances: Chances = (state, mother, father, time) => {
      found.fill(0);
      for (const parent of rule.inherit) {
        const inherited = parent === "mother" ? mother : father;
        if (inherited === UNKNOWN) continue;
        found[space.value(inherited, dimension)] = 1;
        return found;
      }
      let at = 0;
      while (at < cases.length && !cases[at].holds(state, mother, father)) at++;
      if (at === cases.length) found[0] = 1;
      else for (let value = 0; value < found.length; value++) found[value] = cases[at].shares[value](time + HAIR);
      return found;
    };
    return { dimension, chances };
  });
}

/** The entries for one age and dimension make one step. Steps are in order of age, and then of dimension. */
export function ageSteps(space: StateSpace, changes: readonly AgeChange[] = []): AgeStep[] {
  const together = new Map<string, AgeChange[]>();
  for (const change of changes) {
    const key = `${change.dimension} ${change.age}`;
    together.set(key, [...(together.get(key) ?? []), change]);
  }
  const steps = [...together.values()].map((entries): AgeStep => {
    const dimension = space.indexOf(entries[0].dimension);
    const { name, values } = space.dimensions[dimension];
    const found = new Float64Array(values.length);
    const ways = entries.map(({ to, when, probability }) => ({
      to,
      holds: testOf(space, when),
      probability: byYear(probability),
    }));
    const chances: Chances = (state, mother, father, time) => {
      found.fill(0);
      let stays = 1;
      for (const { to, holds, probability } of ways) {
        if (!holds(state, mother, father)) continue;
        found[to] = probability(time + HAIR);
        stays -= found[to];
      }
      found[space.value(state, dimension)] = Math.max(0, stays);
      return found;
    };
    const moves = values.flatMap((value, from) => {
      const entered = new Set(entries.filter(({ when }) => when.self[name].includes(value)).map(({ to }) => to));
      return [...entered].sort((a, b) => a - b).map((to): [number, number] => [from, to]);
    });
    return { dimension, age: entries[0].age, chances, moves };
  });
  return steps.sort((a, b) => a.age - b.age || a.dimension - b.dimension);
}

/**
 * The value that a uniform draw picks. `otherwise` takes the top of the range, so that raising the chance of another
 * value never sends anyone back to it.
 */
export function pick(chances: Float64Array, draw: number, otherwise: number): number {
  let below = 0;
  let last = otherwise;
  for (let value = 0; value < chances.length; value++) {
    if (value === otherwise || chances[value] === 0) continue;
    below += chances[value];
    last = value;
    if (draw < below) return value;
  }
  return chances[otherwise] > 0 ? otherwise : last;
}
