import { COUNTRY, HOME } from "./dimensions.js";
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

/** Tells whether a joint state is allowed. Without migration, everyone is at home. */
export class StateTest {
  private readonly isPossible: boolean;
  /** The dimensions that are named, and for each, 1 for every value that is allowed. */
  private readonly dimensions: number[] = [];
  private readonly allowed: Uint8Array[] = [];

  constructor(
    private readonly space: StateSpace,
    allowed: Allowed,
  ) {
    let isPossible = true;
    for (const [name, values] of Object.entries(allowed)) {
      const dimension = space.indexOf(name);
      if (dimension < 0) isPossible &&= values.includes(COUNTRY.values[HOME]);
      else {
        const listed = new Set(values);
        this.dimensions.push(dimension);
        this.allowed.push(Uint8Array.from(space.dimensions[dimension].values, (value) => Number(listed.has(value))));
      }
    }
    this.isPossible = isPossible;
  }

  holds(state: number): boolean {
    for (let at = 0; at < this.dimensions.length; at++) {
      if (this.allowed[at][this.space.value(state, this.dimensions[at])] === 0) return false;
    }
    return this.isPossible;
  }
}

/** An unknown parent counts as being at home, and in the first state of every dimension. */
export function testOf(space: StateSpace, when: Condition): (state: number, mother: number, father: number) => boolean {
  const [self, mothers, fathers] = [when.self, when.mother, when.father].map((one) => new StateTest(space, one));
  return (state, mother, father) =>
    self.holds(state) && mothers.holds(Math.max(0, mother)) && fathers.holds(Math.max(0, father));
}
