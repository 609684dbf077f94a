// The library's functions. They keep what a scenario holds inside out of a program's reach, and so free to change.
import { fileURLToPath } from "node:url";
import type { Variant } from "./experiments/runner.js";
import type {
  CalibrateOptions,
  Calibration,
  CompareOptions,
  Comparison,
  Sweep,
  SweepOptions,
} from "./experiments/types.js";
import { checkOptions } from "./library-options.js";
import { simulate as simulateLoaded } from "./output/simulate.js";
import type { Results, SimulateOptions } from "./output/types.js";
import type { Process } from "./processes/user/types.js";
import { openScenario } from "./scenario/load.js";
import { blameProcess } from "./scenario/process-errors.js";
import type { Scenario as Loaded } from "./scenario/scenario.js";
import type { LoadOptions, Scenario } from "./scenario/types.js";

/** A change to a scenario would not reach its tables, so none can be made. */
function frozenCopy<Data>(data: Data): Data {
  return JSON.parse(JSON.stringify(data), (_, value) => Object.freeze(value));
}

/** What stands behind a public Scenario. */
interface Source {
  /** The scenario, ready to run with its own processes and `more`. Rejects if it has settings for any other. */
  ready(more?: readonly Process[]): Promise<Loaded>;
  readonly variant: Variant;
  readonly hasFixedSize: boolean;
}

const sources = new WeakMap<Scenario, Source>();

function sourceOf(taker: string, scenario: Scenario): Source {
  const source = sources.get(scenario);
  if (source) return source;
  throw new TypeError(`${taker} takes a loaded scenario, and no copy of one: ${taker}(await loadScenario(source))`);
}

function pathOrProcess(item: NonNullable<LoadOptions["processes"]>[number]): string | Process {
  const isUrl = item instanceof URL || (typeof item === "string" && item.startsWith("file:"));
  return isUrl ? fileURLToPath(String(item)) : (item as string | Process);
}

/**
 * Reads a scenario, and checks it and its tables. Rejects with one InputError that holds every problem.
 *
 * @param source A path, a file URL, a shipped name, or an object whose paths are relative to the working directory.
 * @param options Overrides, and processes of your own.
 * @example
 * const scenario = await loadScenario("cohort", { size: 1000, set: ["end=2050"] });
 */
export async function loadScenario(source: string | object, options: LoadOptions = {}): Promise<Scenario> {
  checkOptions("loadScenario", options);
  const set = [...(options.set ?? [])];
  const processes = (options.processes ?? []).map(pathOrProcess);
  const own = { seed: options.seed, size: options.size, set, processes };
  const load = await openScenario(source instanceof URL ? fileURLToPath(source) : source);
  const whole = await load({ ...own, processesMayFollow: true });
  const { name, model, seed, settings, warnings } = whole;
  const isComplete = Object.keys(settings.processes ?? {}).length === processes.length;
  const scenario = frozenCopy({ name, model, seed, settings, warnings });
  sources.set(scenario, {
    ready: async (more = []) =>
      isComplete && more.length === 0 ? whole : load({ ...own, processes: [...processes, ...more] }),
    variant: (overrides) => load({ ...own, set: [...set, ...overrides] }),
    hasFixedSize: own.size !== undefined,
  });
  return scenario;
}

/**
 * Runs a scenario once. It writes no file and prints nothing.
 *
 * @param scenario From `loadScenario`.
 * @param options Which tables to make, and how to run.
 * @example
 * const { indicators } = await simulate(await loadScenario("cohort"), { events: false });
 */
export async function simulate(scenario: Scenario, options: SimulateOptions = {}): Promise<Results> {
  const source = sourceOf("simulate", scenario);
  checkOptions("simulate", options);
  const whole = await source.ready(options.processes);
  // The processes in the options are now among the scenario's own.
  return simulateLoaded(whole, { ...options, processes: undefined }).catch((error) => {
    throw whole.modules && !options.signal?.aborted ? blameProcess(error) : error;
  });
}

/**
 * Measures B minus A on common random numbers, as `lifecourse compare` does. It writes no file and prints nothing.
 *
 * @param a The baseline, from `loadScenario`. Both sides take their seeds from it.
 * @param b The scenario to hold against it.
 * @param options How many pairs of runs to make, and how.
 * @example
 * const { wholeRun } = await compare(await loadScenario("senegal"), await loadScenario("senegal-higher-cost"));
 */
export async function compare(a: Scenario, b: Scenario, options: CompareOptions = {}): Promise<Comparison> {
  const [first, second] = [sourceOf("compare", a), sourceOf("compare", b)];
  checkOptions("compare", options);
  const { compareInMemory } = await import("./experiments/in-memory.js");
  return compareInMemory(await first.ready(), await second.ready(), options);
}

/**
 * Runs a scenario over a grid or a Latin hypercube, as `lifecourse sweep` does. It writes no file and prints nothing.
 *
 * @param scenario From `loadScenario`.
 * @param options The keys to vary, and what to measure.
 * @example
 * const { measures } = await sweep(scenario, { vary: ["sexRatio=1..1.1:3"], measures: ["births"] });
 */
export async function sweep(scenario: Scenario, options: SweepOptions): Promise<Sweep> {
  const source = sourceOf("sweep", scenario);
  checkOptions("sweep", options, ["vary"]);
  const { sweepInMemory } = await import("./experiments/in-memory.js");
  return sweepInMemory({ ...source, scenario: await source.ready() }, options);
}

/**
 * Finds the values of keys that fit targets, as `lifecourse calibrate` does. It writes no file and prints nothing.
 *
 * @param scenario From `loadScenario`. The search starts from its values.
 * @param options The keys with their bounds, and the targets.
 * @example
 * const { set } = await calibrate(scenario, { vary: ["sexRatio=0.9..1.2"], targets: "targets.csv" });
 */
export async function calibrate(scenario: Scenario, options: CalibrateOptions): Promise<Calibration> {
  const source = sourceOf("calibrate", scenario);
  checkOptions("calibrate", options, ["vary", "targets"]);
  const { calibrateInMemory } = await import("./experiments/in-memory.js");
  return calibrateInMemory({ ...source, scenario: await source.ready() }, options);
}
