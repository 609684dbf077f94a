import { partRunner } from "../experiments/parts.js";
import type { FinishedRun } from "../output/finished-run.js";
import type { Scenario } from "../scenario/scenario.js";
import { interruptions, writeFailure } from "./failure.js";
import { ProgressBar } from "./progress.js";
import type { Writing } from "./run-once.js";
import { openExecutor, type RunnerFlags, storedCommand } from "./runner.js";
import { tell } from "./terminal.js";

/** Does a single run whose parts go to the workers of a queue. Ctrl-C aborts it. */
export async function runParts(
  scenario: Scenario,
  flags: RunnerFlags,
  out: string,
  write: Writing,
): Promise<FinishedRun> {
  const bar = flags.quiet ? undefined : new ProgressBar();
  const executor = await openExecutor(flags, (message) => {
    bar?.clear();
    tell([message]);
  });
  try {
    const parts = partRunner(scenario, executor);
    return await write({
      command: storedCommand(),
      signal: interruptions(),
      progress: (share) => bar?.show(share),
      parts,
    });
  } catch (error) {
    throw writeFailure(out, error);
  } finally {
    bar?.clear();
    await executor.close();
  }
}
