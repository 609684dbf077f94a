import type { Outcome } from "../models/outcome.js";
import { loadModel } from "../models/registry.js";
import type { Process } from "../processes/user/types.js";
import { blameProcess } from "../scenario/process-errors.js";
import { deepFreeze } from "../scenario/process-settings.js";
import { InputError } from "../tables/problems.js";
import type { Job, JobResult } from "./job.js";
import { packPart } from "./part-codec.js";
import { tableValues } from "./table-values.js";

/** An indicator without a value is left out. Adding zero turns -0 into 0, as JSON would. */
export function resultOf({ tables, userTables = [], yearsLived, warnings, indicatorKinds = {} }: Outcome): JobResult {
  const indicators = tables.indicators.rows
    .filter(({ value }) => Number.isFinite(value))
    .map(({ year, indicator, sex, value }) => ({
      year: Number(year),
      indicator: String(indicator),
      sex: String(sex),
      value: Number(value) + 0,
    }));
  return {
    indicators,
    warnings: [...warnings],
    ...(Object.keys(indicatorKinds).length > 0 && { indicatorKinds }),
    ...(userTables.length > 0 && { tables: userTables.map(tableValues) }),
    ...(yearsLived && { yearsLived: tableValues(yearsLived) }),
  };
}

/** Runs a job on this thread, and of a whole run makes nothing but its totals. `processes` are those that the job names. */
export async function runJob(job: Job, signal?: AbortSignal, processes?: readonly Process[]): Promise<JobResult> {
  signal?.throwIfAborted();
  if ((job.modules?.length ?? 0) !== (processes?.length ?? 0)) throw new Error("A job was given the wrong processes.");
  deepFreeze(job.inputs.processes);
  const model = await loadModel(job.model);
  try {
    const options = { seed: job.seed, threads: 1, signal, processes };
    if (job.part === undefined) return resultOf(await model.run(job.inputs, { ...options, indicatorsOnly: true }));
    if (!model.runPart)
      throw new InputError([
        { cause: `A worker was sent a part of a run of \`model: ${job.model}\`, whose runs have none.` },
      ]);
    return { indicators: [], warnings: [], part: packPart(await model.runPart(job.inputs, job.part, options)) };
  } catch (error) {
    throw processes?.length && !signal?.aborted ? blameProcess(error) : error;
  }
}
