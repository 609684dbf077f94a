import type { FinishedRun } from "../output/finished-run.js";
import type { WriteOptions } from "../output/write-run.js";
import { interruptions, writeFailure } from "./failure.js";
import { ProgressBar } from "./progress.js";

/** Writes a run folder whose scenario and destination are already chosen. */
export type Writing = (
  options: Pick<WriteOptions, "command" | "signal" | "progress" | "replicate" | "parts">,
) => Promise<FinishedRun>;

/** Does a single run on this machine, with a progress bar. Ctrl-C aborts it. */
export function runOnce(write: Writing, out: string, isQuiet = false): Promise<FinishedRun> {
  const bar = isQuiet ? undefined : new ProgressBar();
  const command = ["lifecourse", ...process.argv.slice(2)];
  return write({ command, signal: interruptions(), progress: (share) => bar?.show(share) })
    .catch((error) => Promise.reject(writeFailure(out, error)))
    .finally(() => bar?.clear());
}
