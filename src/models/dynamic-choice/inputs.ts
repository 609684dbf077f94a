import type { Series } from "../../engine/series.js";
import type { Parameters } from "./parameters.js";

/** Somewhere to live. Everywhere else a place is its index in `Corridor.places`. */
export interface Location {
  readonly name: string;
  /** People. Missing for a pool of places, which takes the parameter `pooled_population`. */
  readonly population?: number;
  /** Miles to a railway. */
  readonly railway: number;
  /** Added to the hourly wage of everyone there. */
  readonly wageEffect: number;
}

/** The regression of Eq. 14, each coefficient by year. */
export interface OriginWages {
  readonly constant: Series;
  readonly age: Series;
  readonly ageSquared: Series;
  readonly male: Series;
  /** By education group. */
  readonly education: readonly Series[];
}

/** What a counterfactual changes. Each holds in every year, and everyone knows it. */
export interface WhatIf {
  readonly originWages: number;
  /** Like `originWages`, but it leaves the wage at a person's home as it was. */
  readonly originWagesAway: number;
  readonly abroadWages: number;
  readonly enforcement: number;
  /** Extra enforcement, as a share of each year's total, which goes to the cheapest crossings. */
  readonly equalisingEnforcement: number;
  /** `held`: the woman of a couple chooses as she would with none of these changes, and the man knows it. */
  readonly wives: "respond" | "held";
}

export const NO_CHANGE: WhatIf = {
  originWages: 1,
  originWagesAway: 1,
  abroadWages: 1,
  enforcement: 1,
  equalisingEnforcement: 0,
  wives: "respond",
};

/** All that people's choices depend on, as plain data. */
export interface Corridor {
  readonly firstAge: number;
  readonly lastAge: number;
  /** The places in the country of origin come first, and then those abroad. */
  readonly places: readonly Location[];
  /** How many places are in the country of origin. */
  readonly origins: number;
  readonly crossings: readonly string[];
  readonly education: readonly string[];
  /** `miles[from][to]`. */
  readonly miles: readonly (readonly number[])[];
  /** `milesToCrossing[place][crossing]`. */
  readonly milesToCrossing: readonly (readonly number[])[];
  readonly originWages: OriginWages;
  /** What people foresee, by crossing, before `whatIf`. Times the parameter `patrol_hours`, it is in hours. */
  readonly enforcement: readonly Series[];
  readonly parameters: Parameters;
  readonly whatIf: WhatIf;
}

export function isAbroad(corridor: Corridor, place: number): boolean {
  return place >= corridor.origins;
}

/** A shallow copy: nothing in a corridor is worked out from its parameters. */
export function withParameters<Given extends Corridor>(corridor: Given, changes: Parameters): Given {
  return { ...corridor, parameters: { ...corridor.parameters, ...changes } };
}
