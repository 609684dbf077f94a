import type { Outcome } from "../models/outcome.js";
import { loadModel } from "../models/registry.js";
import type { Process } from "../processes/user/types.js";
import { blameProcess } from "../scenario/process-errors.js";
import { deepFreeze } from "../scenario/process-settings.js";
import type { Job, JobResult } from "./job.js";

/** An indicator without a value is left out. Adding zero turns -0 into 0, as JSON would. */
export function resultOf({ tables, warnings, indicatorKinds = {} }: Outcome): JobResult {
  const indicators = tables.indicators.rows
    .filter(({ value }) => Number.isFinite(value))
    .map(({ year, indicator, sex, value }) => ({
      year: Number(year),
      indicator: String(indicator),
      sex: String(sex),
      value: Number(value) + 0,
    }));
  return { indicators, warnings: [...warnings], ...(Object.keys(indicatorKinds).length > 0 && { indicatorKinds }) };
}

/** Runs a job on this thread, and makes nothing but its totals. `processes` are those that the job names. */
export async function runJob(job: Job, signal?: AbortSignal, processes?: readonly Process[]): Promise<JobResult> {
  signal?.throwIfAborted();
  if ((job.modules?.length ?? 0) !== (processes?.length ?? 0)) throw new Error("A job was given the wrong processes.");
  deepFreeze(job.inputs.processes);
  const model = await loadModel(job.model);
  try {
    return resultOf(
      await model.run(job.inputs, { seed: job.seed, threads: 1, indicatorsOnly: true, signal, processes }),
    );
  } catch (error) {
    throw processes?.length && !signal?.aborted ? blameProcess(error) : error;
  }
}
