import { setMaxListeners } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { VERSION } from "../scenario/version.js";
import { whole } from "../tables/cells.js";
import { InputError } from "../tables/problems.js";
import type { Executor, Job, JobResult, UserCode } from "./job.js";
import { jobKey } from "./job-codec.js";
import { hashesOf } from "./job-processes.js";
import type { Runner, Trial } from "./runner.js";

/** Finished runs, by their job's key. */
export interface Store {
  get(key: string): JobResult | undefined;
  put(key: string, result: JobResult): void;
}

/** How far an experiment has got, in runs. */
export interface Progress {
  /** Runs that have a result, the kept ones too. */
  readonly done: number;
  /** Those of them that were read from the store, and not run. */
  readonly kept: number;
  readonly planned: number;
}

export interface RunnerOptions {
  /** Where the runs are done. The caller closes it. */
  readonly executor: Executor;
  /** Keeps finished runs, so that an experiment can resume. */
  readonly store?: Store;
  readonly signal?: AbortSignal;
  readonly progress?: (counts: Progress) => void;
}

/** Results wait for those before them. At most this many times the executor's capacity do, so memory stays flat. */
const WINDOW = 4;
/** How soon a rise in the executor's capacity is noticed while no job ends. */
const LOOK_AGAIN_MS = 250;

/** Each finished run is kept in a file, and many more than this would use up a disk's inodes. */
const MAX_RUNS = 10_000_000;

interface Slot {
  ended?: { readonly result: JobResult } | { readonly error: unknown };
}

/** A runner that hands trials to an executor, and reuses the results that the store holds. */
export function createRunner({ executor, store, signal, progress }: RunnerOptions): Runner {
  const counts = { done: 0, kept: 0, planned: 0 };
  const report = (): void => progress?.({ ...counts });

  async function obtain(job: Job, key: string, stop: AbortSignal, code: UserCode): Promise<JobResult> {
    const kept = store?.get(key);
    const result = kept ?? (await executor.run(job, key, stop, code));
    if (kept) counts.kept++;
    else store?.put(key, result);
    return result;
  }

  async function* run(trials: Iterable<Trial> | AsyncIterable<Trial>): AsyncGenerator<JobResult> {
    const source = Symbol.asyncIterator in trials ? trials[Symbol.asyncIterator]() : trials[Symbol.iterator]();
    const slots: Slot[] = [];
    const underWay = new Map<string, Promise<JobResult>>();
    const stop = new AbortController();
    setMaxListeners(0, stop.signal);
    let isDrawing = true;
    let wake = (): void => {};

    function begin({ scenario, seed }: Trial): void {
      const { model, inputs } = scenario;
      const modules = hashesOf(scenario);
      const job = { version: VERSION, model, inputs, seed, ...(modules.length > 0 && { modules }) };
      const key = jobKey(job);
      const slot: Slot = {};
      slots.push(slot);
      const work = underWay.get(key) ?? obtain(job, key, stop.signal, scenario).finally(() => underWay.delete(key));
      underWay.set(key, work);
      work
        .then((result) => {
          slot.ended = { result };
          counts.done++;
          report();
        })
        .catch((error) => {
          slot.ended = { error };
          isDrawing = false;
        })
        .finally(() => wake());
    }

    const interrupt = (): void => {
      stop.abort(signal?.reason);
      wake();
    };
    signal?.addEventListener("abort", interrupt);
    try {
      while (isDrawing || slots.length > 0) {
        signal?.throwIfAborted();
        const capacity = Math.max(1, executor.capacity);
        const ended = slots[0]?.ended;
        if (ended) {
          if ("error" in ended) throw ended.error;
          slots.shift();
          yield ended.result;
        } else if (isDrawing && underWay.size < capacity && slots.length < WINDOW * capacity) {
          const next = await source.next();
          if (next.done) isDrawing = false;
          else begin(next.value);
          // Short and kept runs never yield by themselves, and Ctrl-C would go unheard.
          await nextTurn();
        } else {
          // The timer lives only for the wait, or results that nobody reads to the end would keep the process alive.
          const timer = setTimeout(() => wake(), LOOK_AGAIN_MS);
          await new Promise<void>((resolve) => (wake = resolve));
          clearTimeout(timer);
        }
      }
    } finally {
      signal?.removeEventListener("abort", interrupt);
      stop.abort();
      await source.return?.();
    }
  }

  return {
    plan(runs) {
      if (runs > MAX_RUNS) {
        const cause = `the experiment needs ${whole(runs)} runs, and ${whole(MAX_RUNS)} is the most`;
        throw new InputError([
          { cause, fix: "Take fewer replicates or points. A larger --size also lowers the noise." },
        ]);
      }
      counts.planned = runs;
      report();
    },
    run,
  };
}
