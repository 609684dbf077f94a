import type { Replicates } from "../experiments/replicates.js";
import type { ReportedRun } from "../models/reported-run.js";
import type { RunRecord } from "./types.js";

/** A run as the summary and the report see it. */
export interface FinishedRun extends ReportedRun {
  readonly record: RunRecord;
  /** Set if there are several replicates. Everything else is then of replicate 0. */
  readonly replicates?: Replicates;
}
