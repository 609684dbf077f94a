import { z } from "zod";
import type { IndicatorKinds } from "../models/indicator-meanings.js";
import type { ModelInputs } from "../models/model.js";
import type { Scenario } from "../scenario/scenario.js";
import type { TableValues } from "./table-values.js";

/** Checks a job's `modules` where they are read from Redis. */
export const MODULE_HASHES = z.array(z.object({ name: z.string(), sha256: z.string().max(64) }));

/** Checks a result's `indicatorKinds` where it is read from Redis or from a file. */
export const INDICATOR_KINDS: z.ZodType<IndicatorKinds> = z.record(
  z.string(),
  z.enum(["events", "flow", "stock", "stage", "meanOfStock", "meanOfFlow", "wholeRun"]),
);

/** Identifies a user's process, without saying where its code is. */
export type ModuleHash = Readonly<z.infer<typeof MODULE_HASHES>[number]>;

/** The user's processes that this machine has for a job. They never travel with it. */
export type UserCode = Pick<Scenario, "processes" | "modules">;

/** One run, as plain data. It carries its own tables, and names no file and no code. */
export interface Job {
  /** Of the program that made it. No other version may run it. */
  readonly version: string;
  readonly model: string;
  /** A scenario's `inputs`. Jobs that share them should share the object, so that it is encoded and hashed once. */
  readonly inputs: ModelInputs;
  readonly seed: number | string;
  /** The user's processes that the run needs, in order. Missing if there are none. */
  readonly modules?: readonly ModuleHash[];
  /** Set where the job is only a part of the run. It is plain data that the model wrote, and checks. */
  readonly part?: unknown;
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
  readonly indicatorKinds?: IndicatorKinds;
  /** Those that the scenario declares. Missing if there are none. */
  readonly tables?: readonly TableValues[];
  /** By sex, dimension and state. Missing in a model whose people have no states. */
  readonly yearsLived?: TableValues;
  /** The whole result of a job that is a part of a run, as `packPart` gives it. The other fields are then empty. */
  readonly part?: string;
}

/** Where jobs run: on local threads, or on other machines. */
export interface Executor {
  /** How many jobs are worth having under way. It may change while they run. */
  readonly capacity: number;
  /**
   * `key` is the job's hash, and so the same for the same work in any process. Rejects with an InputError if the model
   * refused the job, and with the signal's reason if that is aborted.
   */
  run(job: Job, key: string, signal: AbortSignal, code?: UserCode): Promise<JobResult>;
  close(): Promise<void>;
}
