import type { Outcome } from "../models/outcome.js";
import { loadModel } from "../models/registry.js";
import type { Job, JobResult } from "./job.js";

/** An indicator without a value is left out. Adding zero turns -0 into 0, as JSON would. */
export function resultOf({ tables, warnings }: Outcome): JobResult {
  const indicators = tables.indicators.rows
    .filter(({ value }) => Number.isFinite(value))
    .map(({ year, indicator, sex, value }) => ({
      year: Number(year),
      indicator: String(indicator),
      sex: String(sex),
      value: Number(value) + 0,
    }));
  return { indicators, warnings: [...warnings] };
}

/** Runs a job on this thread, and makes nothing but its totals. */
export async function runJob(job: Job, signal?: AbortSignal): Promise<JobResult> {
  signal?.throwIfAborted();
  const model = await loadModel(job.model);
  return resultOf(await model.run(job.inputs, { seed: job.seed, threads: 1, indicatorsOnly: true, signal }));
}
