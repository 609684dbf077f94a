import type { EntrantGroup } from "../../population/entrants.js";
import type { ProcessInputs } from "../../processes/world.js";
import type { ModelInputs } from "../model.js";
import type { ParameterSummary } from "./loading/parameters/settings.js";
import type { DeclaredTable } from "./own-tables/declared.js";

/** A checked scenario with its tables read: plain data, which can be sent to another thread or machine. */
export interface Inputs extends ProcessInputs, Pick<ModelInputs, "maxMemory" | "processes"> {
  /** Cut to the years of the run. The positive cells of net migration are among them. */
  readonly immigrants: readonly EntrantGroup[];
  readonly tables?: readonly DeclaredTable[];
  readonly parameters?: readonly ParameterSummary[];
}

/** The rates that drive no dimension, and need no process of the user's. */
export const VITAL_RATES: readonly string[] = ["death", "birth", "emigration", "return"];
