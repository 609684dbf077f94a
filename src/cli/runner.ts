import { availableParallelism } from "node:os";
import { createRunner } from "../experiments/create-runner.js";
import type { Executor } from "../experiments/job.js";
import { localExecutor } from "../experiments/local.js";
import { redact } from "../experiments/queue/address.js";
import type { Runner } from "../experiments/runner.js";
import { KeptRuns } from "../output/kept-runs.js";
import { loadModules } from "../scenario/process-modules.js";
import { InputError } from "../tables/problems.js";
import { interruptions, withAdvice, writeFailure } from "./failure.js";
import { RunsProgress } from "./runs-progress.js";
import { tell } from "./terminal.js";

export interface RunnerFlags {
  readonly threads?: number;
  readonly queue?: string;
  readonly quiet?: boolean;
  readonly process?: readonly string[];
}

interface RunnerContext {
  readonly runner: Runner;
  /** The command line, fit to be stored. */
  readonly command: readonly string[];
  readonly signal: AbortSignal;
  readonly progress?: RunsProgress;
}

/** Every `--queue` loses its password, also one that a later one overrides. */
export function storedCommand(): string[] {
  const words = process.argv.slice(2).map((word, index, all) => {
    if (word.startsWith("--queue=")) return `--queue=${redact(word.slice("--queue=".length))}`;
    return all[index - 1] === "--queue" ? redact(word) : word;
  });
  return ["lifecourse", ...words];
}

/** The queue that the flags name, or else this machine's threads. */
export async function openExecutor(flags: RunnerFlags, notify: (message: string) => void): Promise<Executor> {
  const { queue, threads } = flags;
  if (queue === undefined) return localExecutor(threads ?? availableParallelism());
  const { queueExecutor } = await import("../experiments/queue/executor.js");
  return queueExecutor(queue, { notify, modules: await loadModules(flags.process) });
}

/** Sets up where runs are done, kept and shown, and takes it all down again however `work` ends. */
export async function withRunner<Result>(
  flags: RunnerFlags,
  out: string,
  work: (context: RunnerContext) => Promise<Result>,
): Promise<Result> {
  const progress = flags.quiet ? undefined : new RunsProgress();
  const store = new KeptRuns(out);
  const executor = await openExecutor(flags, (message) => {
    progress?.clear();
    tell([message]);
  });
  const ending = new AbortController();
  const { signal } = ending;
  const interrupted = interruptions();
  interrupted.addEventListener("abort", () => ending.abort(interrupted.reason));
  try {
    const runner = createRunner({ executor, store, signal, progress: (counts) => progress?.show(counts) });
    const result = await work({ runner, command: storedCommand(), signal, progress }).finally(() => progress?.end());
    const runs = `${store.reused.toLocaleString("en")} finished ${store.reused === 1 ? "run" : "runs"}`;
    if (store.reused > 0 && !flags.quiet) tell([`Reused ${runs} from ${store.folder}`]);
    return result;
  } catch (error) {
    const { path } = (error ?? {}) as NodeJS.ErrnoException;
    const failure = writeFailure(path?.startsWith(store.folder) ? store.folder : out, error);
    if (!store.holdsAny || failure instanceof InputError) throw failure;
    throw withAdvice(
      failure,
      `The finished runs are kept in ${store.folder}, and the same command goes on from there.`,
    );
  } finally {
    // Runs may still be under way if the work failed.
    ending.abort();
    await executor.close();
  }
}
