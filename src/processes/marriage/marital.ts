import { compilable } from "../../engine/compiler/compilable.js";
import type { StateSpace } from "../../engine/states.js";

/** Where the `marital` dimension and its four values stand in a state space. */
export class Marital {
  readonly dimension: number;
  readonly single: number;
  readonly married: number;
  readonly divorced: number;
  readonly widowed: number;

  constructor(space: StateSpace) {
    this.dimension = space.indexOf("marital");
    const { values } = space.dimensions[this.dimension];
    this.single = values.indexOf("NM");
    this.married = values.indexOf("M");
    this.divorced = values.indexOf("D");
    this.widowed = values.indexOf("W");
  }
}

compilable({ code: () => [Marital] });
