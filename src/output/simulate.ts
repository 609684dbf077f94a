import { kinshipOption } from "../models/lifecourse/kinship/index.js";
import { withPublished } from "../models/published.js";
import { loadModel } from "../models/registry.js";
import type { Process } from "../processes/own/types.js";
import { lifeCourseInputs } from "../scenario/life-courses.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Batch, Value } from "../tables/results.js";
import { HistoryRows } from "./history-rows.js";
import { type RunRecord, recordRun, secondsSince } from "./run-record.js";

/** A row of a table, keyed by the CSV's column names. Null is an empty cell. */
export type Row = Readonly<Record<string, Value>>;

export interface SimulateOptions {
  /** Processes of your own, run beside those that the scenario switches on. */
  readonly processes?: readonly Process[];
  /** Makes the run reject with the signal's reason. */
  readonly signal?: AbortSignal;
  /** The most threads to use. It never changes a result. */
  readonly threads?: number;
  /** False leaves `events` and `people` empty, which saves their memory. */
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
}

/** Runs a scenario from `loadScenario`. It writes no file and prints nothing. */
export async function simulate(scenario: Scenario, options: SimulateOptions = {}): Promise<Results> {
  if (scenario?.inputs === undefined) {
    throw new TypeError("simulate takes a loaded scenario, as in simulate(await loadScenario(pathOrName))");
  }
  const { processes, signal, threads, events = true } = options;
  signal?.throwIfAborted();
  if (processes?.length) lifeCourseInputs(scenario, "a process of your own");
  for (const name of ["kinship", "episodes"] as const) if (options[name]) lifeCourseInputs(scenario, `\`${name}\``);
  const kept = new HistoryRows();
  const keep = (batch: Batch): void => kept.keep(batch);
  const histories = events ? keep : undefined;
  const episodes = options.episodes ? keep : undefined;
  const model = await loadModel(scenario.model);
  const began = performance.now();
  const outcome = await model.run(scenario.inputs, {
    seed: scenario.seed,
    kinship: kinshipOption(options.kinship, !events),
    histories,
    episodes,
    processes,
    signal,
    threads,
  });
  const tables = Object.fromEntries(
    Object.entries(withPublished(outcome.tables, outcome.published)).map(([name, { rows }]) => [name, rows]),
  );
  return {
    run: recordRun(scenario, outcome, secondsSince(began)),
    get events() {
      return kept.rows("events");
    },
    get people() {
      return kept.rows("people");
    },
    get episodes() {
      return kept.rows("episodes");
    },
    population: tables.population ?? [],
    indicators: tables.indicators,
    tables,
  };
}
