import type { ModelInputs } from "../model.js";
import type { Settings } from "./settings.js";

/** What changes from year to year. Pairs are for home, then host. */
export interface YearInputs {
  readonly year: number;
  readonly meanWage: readonly [number, number];
  readonly departureCost: number;
  readonly returnCost: number;
  /** The chance that an attempt succeeds. */
  readonly crossing: number;
  readonly departureAgeTerm: number;
  readonly returnAgeTerm: number;
}

export interface CountryInputs {
  readonly firms: number;
  readonly wageSpread: number;
  readonly minimumConsumption: number;
}

/** A scenario of the circular model, with its series worked out and its land scaled to its size. */
export interface CircularInputs extends ModelInputs {
  readonly warmUp: number;
  readonly startAtHome: number;
  /** Separate pairs of a home and a host region, each of `width` by `height` patches. */
  readonly regions: number;
  readonly width: number;
  readonly height: number;
  readonly cityRadius: number;
  /** Home, then host. */
  readonly countries: readonly [CountryInputs, CountryInputs];
  readonly years: readonly YearInputs[];
  readonly saving: Settings["saving"];
  readonly decay: number;
  readonly ownPatch: boolean;
  readonly departure: Omit<Settings["departure"], "cost" | "byAge">;
  readonly failuresPay: boolean;
  readonly return: Omit<Settings["return"], "cost" | "byAge">;
  readonly bootstrap: number;
}
