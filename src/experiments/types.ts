// Part of the public interface.

/** A row of a table, keyed by the CSV's column names. Null is an empty cell. */
type Row = Readonly<Record<string, string | number | null>>;

/** How an experiment is run. Neither option changes a result. */
interface ExperimentOptions {
  /** The most threads to use; by default, all cores. A scenario with a Process object uses the caller's alone. */
  readonly threads?: number;
  /** Makes the experiment reject with the signal's reason. */
  readonly signal?: AbortSignal;
}

/**
 * @example
 * await compare(a, b, { replicates: 20 });
 */
export interface CompareOptions extends ExperimentOptions {
  /** How many pairs of runs, 2 or more. The default is 10. */
  readonly replicates?: number;
  /** True gives B seeds of its own, in place of A's. */
  readonly independent?: boolean;
}

/** The tables of `lifecourse compare`. */
export interface Comparison {
  /** B minus A over the whole run, with a verdict: the rows of `whole-run.csv`. */
  readonly wholeRun: readonly Row[];
  /** B minus A by year: the rows of `summary.csv`. */
  readonly summary: readonly Row[];
  /** A and B by year: the rows of `sides.csv`. */
  readonly sides: readonly Row[];
  /** B minus A in each table that the scenarios declare alike, by its name: the rows of `tables/NAME.csv`. */
  readonly userTables: Readonly<Record<string, readonly Row[]>>;
  /** Those of the scenarios and the runs, and what was done about indicators that only one side has. */
  readonly warnings: readonly string[];
}

/**
 * @example
 * await sweep(scenario, { vary: ["sexRatio=1..1.1:3"], measures: ["population@2050"] });
 */
export interface SweepOptions extends ExperimentOptions {
  /** Each as for `--vary`: `PATH=LOW..HIGH`, `PATH=LOW..HIGH:N` or `PATH=a,b,c`. */
  readonly vary: readonly string[];
  /** Each as for `--measure`. By default, the usual ones that the runs have. */
  readonly measures?: readonly string[];
  /** How many runs at each point. The default is 5. */
  readonly replicates?: number;
  /** Takes a Latin hypercube of this many points, in place of the whole grid. */
  readonly lhs?: number;
}

/** The tables of `lifecourse sweep`. */
export interface Sweep {
  /** The keys' values at each point: the rows of `points.csv`. */
  readonly points: readonly Row[];
  /** Each measure at each point: the rows of `measures.csv`. */
  readonly measures: readonly Row[];
  /** Those of the scenario and the runs. */
  readonly warnings: readonly string[];
}

/**
 * @example
 * const targets = [{ indicator: "births", year: "2020-2029", value: 550000, tolerance: 10000 }];
 * await calibrate(scenario, { vary: ["adjust.fertility.multiply=0.5..2"], targets });
 */
export interface CalibrateOptions extends ExperimentOptions {
  /** Each a key and its bounds, as `PATH=LOW..HIGH`. */
  readonly vary: readonly string[];
  /** The path of a table of targets, or its rows, with `indicator`, `year`, `value` and `tolerance`. A cell needs no year. */
  readonly targets: string | readonly Row[];
  /** The default is `search`. */
  readonly method?: "search" | "grid";
  /** The most runs, with the check. */
  readonly budget?: number;
  /** Follows a grid with one this many times finer, around its best point. */
  readonly refine?: number;
  /** How many fresh seeds check the best point, 2 or more. The default is 10. */
  readonly replicates?: number;
}

/** The tables of `lifecourse calibrate`. */
export interface Calibration {
  /** The fitted values as `PATH=VALUE`, for the option `set` of `loadScenario`. */
  readonly set: readonly string[];
  /** Each fitted value with its interval: the rows of `parameters.csv`. */
  readonly parameters: readonly Row[];
  /** Each target beside its simulated value on fresh seeds: the rows of `fit.csv`. */
  readonly fit: readonly Row[];
  /** Every run that was made: the rows of `points.csv`. */
  readonly points: readonly Row[];
  /** Those of the scenario, the targets and the fit. */
  readonly warnings: readonly string[];
}
