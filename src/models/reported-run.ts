import type { ChartedRun } from "../charts/charted-run.js";
import type { Verification } from "./outcome.js";
import type { PublishedFigure } from "./published.js";
import type { UserTable } from "./user-tables.js";

/** What a model's charts, headlines and commands may read of a finished run. */
export interface ReportedRun extends ChartedRun {
  /** The scenario's name. */
  readonly name: string;
  readonly record: {
    readonly people: number;
    readonly events: number;
    readonly weight: number;
    readonly seconds: { readonly total: number };
  };
  /** Those that the scenario declares. With several replicates, they are those of replicate 0. */
  readonly userTables?: readonly UserTable[];
  /** The figures are means over the replicates, if there are several. */
  readonly published?: readonly PublishedFigure[];
  readonly verification?: Verification;
}

/** One of the few figures that a reader wants first. */
export interface Headline {
  readonly label: string;
  readonly figure: string;
  /** The unit and the time that the figure is for. */
  readonly detail: string;
}

/** The headlines of a model that has no paper's figures to lead with. */
export interface Headlines {
  /** The headlines of a single run. Those that the run has no figure for are left out. */
  ofRun(run: ChartedRun): Headline[];
  /** For replicates: the indicators whose latest mean is shown. A census is shown even where it is zero. */
  readonly latest: readonly { readonly indicator: string; readonly label: string; readonly isCensus?: boolean }[];
  /** For replicates: the labels of the flows whose totals over all years are shown, by indicator. */
  readonly totals: Readonly<Record<string, string>>;
}
