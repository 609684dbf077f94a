import type { Scenario } from "../scenario/scenario.js";
import type { JobResult } from "./job.js";

/** One run that an experiment asks for. */
export interface Trial {
  readonly scenario: Pick<Scenario, "model" | "inputs" | "processes" | "modules">;
  readonly seed: number | string;
}

/** All that an experiment knows of how its runs are done, kept and reported on. */
export interface Runner {
  /** Says how many runs the whole experiment is now thought to need, for the progress shown. */
  plan(runs: number): void;
  /** Results in the order of the trials, which are drawn only as they are needed. A kept result is not run again. */
  run(trials: Iterable<Trial> | AsyncIterable<Trial>): AsyncIterable<JobResult>;
}

/** The scenario under study with more overrides, each `PATH=VALUE`. Rejects with an InputError. */
export type Variant = (overrides: readonly string[]) => Promise<Scenario>;

/** Replicate 0 has the scenario's own seed, and so is the run that `run` alone gives. */
export function replicateSeed(seed: number | string, replicate: number): number | string {
  return replicate === 0 ? seed : `${seed}/${replicate}`;
}
