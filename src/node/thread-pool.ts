import type { Piscina } from "piscina";
import { isProcessOwned } from "./machine.js";

export type ThreadPool<Task = unknown, Reply = unknown> = Piscina<Task, Reply>;

export interface PoolOptions {
  readonly minThreads: number;
  readonly maxThreads: number;
  /** Every thread gets a copy when it starts. */
  readonly workerData?: unknown;
  /** In milliseconds, after which a thread beyond `minThreads` ends if it has had no task. */
  readonly idleTimeout?: number;
}

/** The address goes by way of the package's root, so that it is the compiled file even when this one runs from source. */
const compiled = (module: string): string => new URL(`../../dist/${module}`, import.meta.url).href;

/** Starts worker threads, whose tasks go to the default export of `module`, a path under `dist`. */
export async function startThreadPool<Task, Reply>(
  module: string,
  options: PoolOptions,
): Promise<ThreadPool<Task, Reply>> {
  const { Piscina } = await import("piscina");
  return new Piscina<Task, Reply>({
    filename: compiled(module),
    // The host program's flags, such as --input-type, are not meant for this file.
    execArgv: isProcessOwned() ? ["--import", compiled("node/own-thread.js")] : [],
    recordTiming: false,
    ...options,
  });
}
