import type { Process } from "../processes/user/types.js";
import { importProcess } from "../scenario/process-modules.js";
import type { ProcessModule } from "../scenario/scenario.js";
import { InputError, type Problem } from "../tables/problems.js";
import type { Job, JobResult } from "./job.js";
import { runJob } from "./run-job.js";

export interface Task {
  readonly job: Job;
  /** This machine's files for the job's modules, in the job's order. */
  readonly modules: readonly ProcessModule[];
}

/** An error loses its class on the way between threads, so a refusal travels as data. */
export type Reply = { readonly result: JobResult } | { readonly problems: readonly Problem[] };

const byHash = new Map<string, Process>();

async function processOf({ file, sha256 }: ProcessModule): Promise<Process> {
  if (!byHash.has(sha256)) byHash.set(sha256, (await importProcess(file, sha256)).process);
  return byHash.get(sha256) as Process;
}

export default async function answer({ job, modules }: Task): Promise<Reply> {
  try {
    const processes: Process[] = [];
    for (const module of modules) processes.push(await processOf(module));
    return { result: await runJob(job, undefined, processes) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}
