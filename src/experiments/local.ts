import { memoryLimit } from "../models/memory.js";
import { loadFormat } from "../models/registry.js";
import { startThreadPool, type ThreadPool } from "../node/thread-pool.js";
import { InputError } from "../tables/problems.js";
import type { Executor, Job } from "./job.js";
import type { Reply, Task } from "./job-thread.js";
import { runJob } from "./run-job.js";

/** The memory that a thread is assumed to need for its code, rates and tallies. */
const BYTES_A_THREAD = 100e6;

function inPlace(): Executor {
  let last: Promise<unknown> = Promise.resolve();
  return {
    capacity: 1,
    run(job, _key, signal, code) {
      // Runs yield to the event loop, so two would otherwise interleave, and hold two populations in memory.
      const result = last.then(() => runJob(job, signal, code?.processes));
      last = result.catch(() => {});
      return result;
    },
    async close() {},
  };
}

/** Each run holds its own population, so no more go side by side than fit in memory. */
async function runsThatFit({ model, inputs }: Job): Promise<number> {
  const needed = (await loadFormat(model)).memoryNeeded?.(inputs) ?? 0;
  return Math.max(1, Math.floor(memoryLimit(inputs) / (needed + BYTES_A_THREAD)));
}

async function startPool(threads: number, first: Job): Promise<ThreadPool<Task, Reply>> {
  const pool = await startThreadPool<Task, Reply>("experiments/job-thread.js", {
    minThreads: 0,
    maxThreads: Math.min(threads, await runsThatFit(first)),
    // A search pauses between its rounds, and a new thread would have to compile everything again.
    idleTimeout: 60_000,
  });
  pool.on("error", (error: Error) => {
    // When one run fails the others are aborted, and Piscina calls a reply that was already on its way unexpected.
    if (!error.message.startsWith("Unexpected message from Worker")) throw error;
  });
  return pool;
}

/** Runs jobs on this machine. Threads start only as jobs need them, and a single one is the caller's own. */
export function localExecutor(threads: number): Executor {
  if (threads <= 1) return inPlace();
  let pool: Promise<ThreadPool<Task, Reply>> | undefined;
  return {
    // One more waits for each thread, so that none idles while a result is being kept.
    capacity: 2 * threads,
    async run(job, _key, signal, code) {
      const modules = (job.modules ?? []).flatMap(
        ({ sha256 }) => code?.modules?.find((one) => one.sha256 === sha256) ?? [],
      );
      pool ??= startPool(threads, job);
      const reply = await (await pool).run({ job, modules }, { signal }).catch((error) => {
        signal.throwIfAborted();
        throw error;
      });
      if ("problems" in reply) throw new InputError(reply.problems);
      return reply.result;
    },
    async close() {
      await (await pool)?.destroy();
    },
  };
}
