import type { JobResult } from "../experiments/job.js";
import { laterReplicates } from "../experiments/replicates.js";
import type { FinishedRun } from "../output/finished-run.js";
import { writeReplicates } from "../output/write-replicates.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Writing } from "./run-once.js";
import { type RunnerFlags, withRunner } from "./runner.js";

/** Replicate 0 runs here, since its files are wanted, and the others in the runner. */
export function runReplicates(
  scenario: Scenario,
  runs: number,
  flags: RunnerFlags,
  out: string,
  write: Writing,
): Promise<FinishedRun> {
  return withRunner(flags, out, async ({ runner, command, signal, progress }) => {
    runner.plan(runs);
    const results = runner.run(laterReplicates(scenario, runs))[Symbol.asyncIterator]();
    let early: Promise<IteratorResult<JobResult>> | undefined;
    async function* later(): AsyncGenerator<JobResult> {
      for (let next = await (early ?? results.next()); !next.done; next = await results.next()) yield next.value;
    }
    return write({
      command,
      signal,
      progress(share) {
        progress?.showOwn(share);
        // Workers start while replicate 0 runs, so that the user learns soon if there are none.
        if (flags.queue === undefined || early) return;
        early = results.next();
        early.catch(() => {});
      },
      replicate: (folder, first) => writeReplicates(folder, runs, first, later(), scenario.inputs),
    });
  });
}
