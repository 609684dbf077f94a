import type { Dimension } from "../../engine/dimensions.js";
import type { Series } from "../../engine/series.js";
import type { EntrantGroup } from "../../population/entrants.js";
import type {
  BudgetSettings,
  HouseholdsSettings,
  MarriageMarketSettings,
  MigrationSettings,
  NetworkSettings,
  RetirementSettings,
} from "../../processes/settings.js";
import type { AgeChange, BirthRule } from "../../processes/state-rules/rules.js";
import type { Adjustment, Alignment, RateTable } from "../../rates/rate-table.js";
import type { ModelInputs } from "../model.js";

/** A checked scenario with its tables read: plain data, which can be sent to another thread or machine. */
export interface Inputs extends Pick<ModelInputs, "maxMemory" | "processes"> {
  readonly start: number;
  readonly end: number;
  /** Infinity where the scenario has none. */
  readonly maxAge: number;
  readonly adultAge: number;
  /** The run stops with advice when more people than this would have to be held in memory at once. */
  readonly maxPeople: number;
  readonly sexRatio: Series;
  /** The user's own, in the scenario's order; without sex and country. */
  readonly dimensions: readonly Dimension[];
  readonly atBirth?: readonly BirthRule[];
  readonly atAge?: readonly AgeChange[];
  readonly founders: readonly EntrantGroup[];
  /** How many simulated people stand for the founders. Their counts over this are the weight. */
  readonly size: number;
  /** Cut to the years of the run. The positive cells of net migration are among them. */
  readonly immigrants: readonly EntrantGroup[];
  /** Its negative cells, as numbers who leave. A state of -1 is any state. */
  readonly netMigration?: { readonly departures: readonly EntrantGroup[] };
  /** By name: `death`, `birth`, `emigration` or a dimension. A birth table has a `sex` covariate and no male case. */
  readonly rates: Readonly<Record<string, RateTable>>;
  readonly adjustments: readonly Adjustment[];
  readonly alignments?: readonly Alignment[];
  readonly marriageMarket?: MarriageMarketSettings;
  readonly households?: HouseholdsSettings;
  readonly network?: NetworkSettings;
  readonly retirement?: RetirementSettings;
  readonly budget?: BudgetSettings;
  readonly migration?: MigrationSettings;
}
