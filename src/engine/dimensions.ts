import { compilable } from "./compiler/compilable.js";

/** A state dimension. People hold a position in `values`, and are born at position 0. */
export interface Dimension {
  readonly name: string;
  readonly values: readonly string[];
}

export const SEX: Dimension = { name: "sex", values: ["female", "male"] };
export const FEMALE = 0;
export const MALE = 1;

export const COUNTRY: Dimension = { name: "country", values: ["home", "abroad"] };
export const HOME = 0;
export const ABROAD = 1;

/** The sex of a joint state, which is its lowest bit. */
export const sexOf = (state: number): number => state & 1;

/** Sex, country, a dimension or a counter. A counter's last level stands for that count and all above it. */
export interface Covariate {
  readonly name: string;
  readonly levels: number;
}

/** How many ways there are to take one value from each dimension. */
export const combinationsOf = (dimensions: readonly Dimension[]): number =>
  dimensions.reduce((product, { values }) => product * values.length, 1);

compilable({ code: () => [sexOf] });
