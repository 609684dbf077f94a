import type { ModelInputs } from "../models/model.js";

/** One run, as plain data. It carries its own tables, and names no file and no code. */
export interface Job {
  /** Of the program that made it. No other version may run it. */
  readonly version: string;
  readonly model: string;
  /** A scenario's `inputs`. Jobs that share them should share the object, so that it is encoded and hashed once. */
  readonly inputs: ModelInputs;
  readonly seed: number | string;
}

export interface IndicatorValue {
  readonly year: number;
  readonly indicator: string;
  readonly sex: string;
  readonly value: number;
}

/** What experiments keep of a run. It survives JSON unchanged. */
export interface JobResult {
  readonly indicators: readonly IndicatorValue[];
  readonly warnings: readonly string[];
}

/** Where jobs run: on local threads, or on other machines. */
export interface Executor {
  /** How many jobs are worth having under way. It may change while they run. */
  readonly capacity: number;
  /**
   * `key` is the job's hash, and so the same for the same work in any process. Rejects with an InputError if the model
   * refused the job, and with the signal's reason if that is aborted.
   */
  run(job: Job, key: string, signal: AbortSignal): Promise<JobResult>;
  close(): Promise<void>;
}
