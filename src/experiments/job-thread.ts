import { InputError, type Problem } from "../tables/problems.js";
import type { Job, JobResult } from "./job.js";
import { runJob } from "./run-job.js";

/** An error loses its class on the way between threads, so a refusal travels as data. */
export type Reply = { readonly result: JobResult } | { readonly problems: readonly Problem[] };

export default async function answer(job: Job): Promise<Reply> {
  try {
    return { result: await runJob(job) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}
