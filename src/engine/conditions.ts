import { COUNTRY } from "./dimensions.js";
import type { StateSpace } from "./states.js";

/** The states allowed in each of sex, country and the user's dimensions. One that is not named may have any. */
export type Allowed = Readonly<Record<string, readonly string[]>>;

/** What must hold of a person, and of their parents at the person's birth. */
export interface Condition {
  readonly self: Allowed;
  readonly mother: Allowed;
  readonly father: Allowed;
}

/** The state of a parent who is not simulated. */
export const UNKNOWN = -1;

/** By joint state, whether it is allowed. Without migration, everyone is at home. */
export function allowedStates(space: StateSpace, allowed: Allowed): boolean[] {
  const named = Object.entries(allowed).map(([name, values]) => ({ dimension: space.indexOf(name), values }));
  return Array.from({ length: space.size }, (_, state) =>
    named.every(({ dimension, values }) =>
      values.includes(
        dimension < 0 ? COUNTRY.values[0] : space.dimensions[dimension].values[space.value(state, dimension)],
      ),
    ),
  );
}

/** An unknown parent counts as being at home, and in the first state of every dimension. */
export function testOf(space: StateSpace, when: Condition): (state: number, mother: number, father: number) => boolean {
  const [selves, mothers, fathers] = [when.self, when.mother, when.father].map((one) => allowedStates(space, one));
  return (state, mother, father) => selves[state] && mothers[Math.max(0, mother)] && fathers[Math.max(0, father)];
}
