// Part of the public interface.
import type { Process } from "../processes/user/types.js";

/** A row of a table, keyed by the CSV's column names. Null is an empty cell. */
export type Row = Readonly<Record<string, string | number | null>>;

export interface SimulateOptions {
  /** Processes of your own, run beside those that the scenario switches on. */
  readonly processes?: readonly Process[];
  /** Makes the run reject with the signal's reason. */
  readonly signal?: AbortSignal;
  /** The most threads to use. It never changes a result. */
  readonly threads?: number;
  /** False leaves `events` and `people` empty and `tables.panel` out, which saves their memory. */
  readonly events?: boolean;
  /** True counts everyone's kin, and false nobody's. Otherwise a sample's are counted, unless `events` is false. */
  readonly kinship?: boolean;
  /** True fills `episodes`. */
  readonly episodes?: boolean;
}

/** The run folder, in memory. */
export interface Results {
  readonly run: RunRecord;
  readonly events: readonly Row[];
  readonly people: readonly Row[];
  /** Empty unless asked for. */
  readonly episodes: readonly Row[];
  readonly population: readonly Row[];
  readonly indicators: readonly Row[];
  /** Every table but `events`, `people` and `episodes`, by its file's name without the ending. */
  readonly tables: Readonly<Record<string, readonly Row[]>>;
  /** The tables that the scenario declares under `tables`, by their names: the rows of `tables/NAME.csv`. */
  readonly userTables: Readonly<Record<string, readonly Row[]>>;
}

/** The content of `run.json`. */
export interface RunRecord {
  readonly program: "lifecourse";
  readonly format: number;
  readonly version: string;
  /** The words of the command line; null for a run through the library. */
  readonly command: readonly string[] | null;
  readonly seed: number | string;
  /** With `--replicates`. `people` and `events` are then of replicate 0. */
  readonly replicates?: number;
  /** Ever simulated. */
  readonly people: number;
  /** Rows that `events` has, or would have. */
  readonly events: number;
  /** Real people that a simulated one stands for. */
  readonly weight: number;
  readonly seconds: { readonly simulate: number; readonly total: number };
  readonly warnings: readonly string[];
  /** What the run wrote in its folder, as `run.json` or `tables/NAME.csv`. A later run replaces these and nothing else. */
  readonly files: readonly string[];
  readonly inputs: readonly { readonly file: string; readonly sha256: string }[];
  /** The name and the module's hash of each process given with `--process`. Missing if there were none. */
  readonly processes?: readonly { readonly name: string; readonly sha256: string }[];
  readonly scenario: Readonly<Record<string, unknown>>;
}
