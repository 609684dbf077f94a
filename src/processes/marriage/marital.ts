import type { StateSpace } from "../../engine/states.js";

/** Where the `marital` dimension and its four values stand in a state space. */
export interface Marital {
  readonly dimension: number;
  readonly single: number;
  readonly married: number;
  readonly divorced: number;
  readonly widowed: number;
}

export function maritalOf(space: StateSpace): Marital {
  const dimension = space.indexOf("marital");
  const [single, married, divorced, widowed] = ["NM", "M", "D", "W"].map((value) =>
    space.dimensions[dimension].values.indexOf(value),
  );
  return { dimension, single, married, divorced, widowed };
}
