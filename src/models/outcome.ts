import type { Engine } from "../engine/compiler/index.js";
import type { IndicatorMeaning } from "../engine/indicators.js";
import type { Process } from "../processes/user/types.js";
import type { Batch, ResultTable } from "../tables/results.js";
import type { PublishedFigure } from "./published.js";
import type { UserTable } from "./user-tables.js";

/** Does parts of one run on other machines, where the model's `runPart` takes them. Both ways, they are plain data. */
export interface PartRunner {
  /** How many parts are worth having under way. It may change while they run. */
  readonly capacity: number;
  /** The result stays packed until the function is called, since it may have to wait for earlier parts. */
  run(part: unknown, signal: AbortSignal): Promise<() => unknown>;
}

export interface RunOptions {
  readonly seed: number | string;
  /** Takes the tables that grow with the population. Without it they are not made. */
  readonly histories?: (batch: Batch) => void;
  /** Takes the table `episodes`, which is made only then. */
  readonly episodes?: (batch: Batch) => void;
  /** The bytes that the takers of `histories` and `episodes` have kept in memory. They count towards `maxMemory`. */
  readonly bytesKept?: () => number;
  /** Told now and then what share of the work is done. The run also yields to the event loop then. */
  readonly progress?: (share: number) => void;
  /** Makes the run reject with the signal's reason. */
  readonly signal?: AbortSignal;
  /** The most threads to use. It never changes a result. */
  readonly threads?: number;
  /** Takes the run's parts in place of threads. It never changes a result. */
  readonly parts?: PartRunner;
  /** Makes the `kinship` table: from a sample where that is cheap, or in full whatever it costs. */
  readonly kinship?: "sample" | "full";
  /** Whether to make the outcome's `details`, as a report wants. It never changes a result. */
  readonly details?: boolean;
  /** Only `indicators`, `userTables` and `yearsLived` will be read, so other tables and costly analyses may be left out. It changes no value. */
  readonly indicatorsOnly?: boolean;
  /** Whether the rules run as they are written, or compiled. It never changes a result. */
  readonly engine?: Engine;
  /** The user's own. They may link people, so they always run through the queue. */
  readonly processes?: readonly Process[];
}

export interface Outcome {
  /** Ever simulated. */
  readonly people: number;
  /** Rows that `events` has, or would have. */
  readonly events: number;
  /** Real people that a simulated one stands for. */
  readonly weight: number;
  /** By file name without its ending. Every model has `indicators`: `year,indicator,sex,value`. */
  readonly tables: Readonly<Record<string, ResultTable>>;
  /** Those that the scenario declares under `tables`, in its order. */
  readonly userTables?: readonly UserTable[];
  /** With `indicatorsOnly`, where people have states: weighted `years` by `sex`, `dimension` and `state`. */
  readonly yearsLived?: UserTable;
  /** Tables that only the report uses. They get no file, and their size does not grow with the population. */
  readonly details?: Readonly<Record<string, ResultTable>>;
  /** Set where `details` were wanted, and were left out to stay within `maxMemory`. There is then no report. */
  readonly detailsDidNotFit?: boolean;
  /** For a model that has a paper's results to meet. */
  readonly published?: readonly PublishedFigure[];
  /** What the indicators of a user's processes are, by name. */
  readonly indicatorKinds?: Readonly<Record<string, IndicatorMeaning["kind"]>>;
  readonly warnings: readonly string[];
}

/** A simulated count beside its expected value. */
export type Comparison = {
  readonly quantity: string;
  readonly exact: number;
  readonly simulated: number;
  readonly se: number;
  readonly z: number;
};

/** A run held against the exact answer of its scenario. */
export interface Verification {
  readonly comparisons: readonly Comparison[];
  /** The size of z that chance allows, given the number of comparisons. */
  readonly limit: number;
  readonly agrees: boolean;
  /** These two are sentences for the user. */
  readonly verdict: string;
  readonly method: string;
}
