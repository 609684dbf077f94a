import { availableParallelism } from "node:os";
import { startThreadPool } from "../../../node/thread-pool.js";
import { InputError } from "../../../tables/problems.js";
import { memoryLimit } from "../../memory.js";
import type { Inputs } from "../inputs.js";
import { linkedMemoryAtStart } from "../loading/footprint.js";
import type { Reply, ThreadSettings, ThreadTask } from "./community-thread.js";
import type { Crew } from "./crew.js";

/** A thread is started for each so many founders times years. Less work would not repay its start. */
const FOUNDER_YEARS_A_THREAD = 50_000;
/** Assumed: a thread's code and rates, and how many times its first memory a community comes to hold. */
const MEMORY = { aThread: 100e6, growth: 8 };

/** How many threads a run should use, with the main one. Each holds a community, so no more go than fit in memory. */
function threadsFor(inputs: Inputs, most: number): number {
  const { size, start, end, communities = 1 } = inputs;
  const worthwhile = (size * (end - start)) / FOUNDER_YEARS_A_THREAD;
  const fitting = memoryLimit(inputs) / (MEMORY.aThread + MEMORY.growth * linkedMemoryAtStart(inputs));
  return Math.floor(Math.min(most, communities, worthwhile, fitting));
}

/** Starts the worker threads that run communities beside the main thread, if any are worth starting. */
export async function threadCrew(settings: ThreadSettings, most = availableParallelism()): Promise<Crew | undefined> {
  const capacity = threadsFor(settings.inputs, most) - 1;
  if (capacity < 1) return undefined;
  const pool = await startThreadPool<ThreadTask, Reply>("models/lifecourse/communities/community-thread.js", {
    minThreads: capacity,
    maxThreads: capacity,
    workerData: settings,
  });
  // A thread that fails with a task rejects that task. This is for one that fails between tasks.
  let failure: { readonly error: unknown } | undefined;
  pool.on("error", (error) => {
    failure ??= { error };
  });
  return {
    capacity,
    start(task) {
      const gauge = new Float64Array(new SharedArrayBuffer(2 * Float64Array.BYTES_PER_ELEMENT));
      const reply = failure ? Promise.reject(failure.error) : pool.run({ task, gauge });
      return {
        gauge: {
          get share() {
            return gauge[0];
          },
          get bytes() {
            return gauge[1];
          },
        },
        ended: reply.then((answer) => {
          if ("problems" in answer) throw new InputError(answer.problems);
          return () => answer.lived;
        }),
      };
    },
    close: () => pool.destroy(),
  };
}
