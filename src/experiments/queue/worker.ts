import { setMaxListeners } from "node:events";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job as QueuedJob, WaitingError, Worker } from "bullmq";
import { VERSION } from "../../scenario/version.js";
import { describeProblem, InputError } from "../../tables/problems.js";
import { localExecutor } from "../local.js";
import type { Address } from "./address.js";
import { Attendance, type Member } from "./attendance.js";
import { CONNECT_MS, connect, connectionProblem, within } from "./connection.js";
import { PREFIX, packFailure, packResult, queueName, unpackJob } from "./messages.js";
import { Reminder } from "./reminder.js";

/** A dead worker's job is free again after about six seconds. Runs are on threads, so a live one is never that late. */
const TIMING = { lockDuration: 5000, lockRenewTime: 1000, stalledInterval: 1000, runRetryDelay: 500, drainDelay: 2 };
/** A job that takes its worker down with it must not go round the fleet for ever. */
const MAX_LOSSES = 5;
const LEAVING_MS = 3000;

export interface WorkOptions {
  readonly threads: number;
  /** Stop after this many seconds without a job. */
  readonly idle?: number;
  readonly signal: AbortSignal;
  readonly notify: (message: string) => void;
}

/** Runs the queue's jobs until the signal is aborted or it has been idle too long. Resolves to how many it finished. */
export async function work(address: Address, { threads, idle, signal, notify }: WorkOptions): Promise<number> {
  const redis = await connect(address);
  // With one, it would run jobs on this thread and stall the heartbeat. A thread starts only when a job needs it.
  const executor = localExecutor(Math.max(threads, 2));
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  // When Redis forgets a job, it may come here again while it is still running.
  const running = new Map<string, Promise<string>>();
  let lastBusy = performance.now();
  let finished = 0;

  async function answer(packed: unknown, key: string): Promise<string> {
    try {
      const job = unpackJob(packed, key, VERSION);
      const result = await executor.run(job, key, stop.signal);
      finished++;
      return packResult(result);
    } catch (error) {
      if (stop.signal.aborted) return "";
      notify(`A run failed: ${error instanceof Error ? error.message : error}`);
      return packFailure(error, hostname());
    }
  }

  async function take(queued: QueuedJob<unknown, string>, token?: string): Promise<string> {
    const key = String(queued.id);
    const coming = running.get(key) ?? answer(queued.data, key);
    running.set(key, coming);
    const packed = await coming;
    running.delete(key);
    lastBusy = performance.now();
    if (packed !== "") return packed;
    await queued.moveToWait(token);
    notify("Handed a run back to the queue.");
    throw new WaitingError();
  }

  const otherVersions = new Set<string>();
  function heard(members: readonly Member[]): void {
    for (const { version, threads } of members) {
      if (threads > 0 || version === VERSION || otherVersions.has(version)) continue;
      otherVersions.add(version);
      notify(`Refusing the jobs of lifecourse ${version}: this worker has version ${VERSION}.`);
    }
  }

  const worker = new Worker(queueName(VERSION), take, {
    connection: redis,
    prefix: PREFIX,
    concurrency: threads,
    maxStalledCount: MAX_LOSSES,
    autorun: false,
    ...TIMING,
  });
  const refused = new Reminder(notify, 0);
  worker.on("error", (error) => {
    // The heartbeat reports a broken connection, and a job whose lock is lost is simply run again.
    if (error.name !== "ReplyError" || stop.signal.aborted) return;
    refused.waiting(() => describeProblem(connectionProblem(address, error)));
  });
  // BullMQ's second connection never recovers from a break while it is being set up, and the worker would then sit
  // idle without a word. So no job is taken until it stands.
  const ready = worker.waitUntilReady().then(
    () => true,
    () => false,
  );
  if (!(await within(CONNECT_MS, ready))) {
    void worker.close(true);
    redis.disconnect();
    throw new InputError([connectionProblem(address, new Error("the connection broke"))]);
  }
  const attendance = new Attendance(redis, address, { version: VERSION, threads }, notify, heard);
  void attendance.beat();
  let crash: unknown;
  worker.run().catch((error) => {
    crash = error;
  });
  notify(`Taking jobs from ${address.shown} on ${threads === 1 ? "1 thread" : `${threads} threads`}.`);

  const isIdle = (): boolean => idle !== undefined && running.size === 0 && performance.now() - lastBusy > 1000 * idle;
  while (!signal.aborted && !crash && !isIdle()) await sleep(100);
  if (isIdle()) notify(`No job came for ${idle} s.`);

  // Closing first, so that it does not take again what it hands back.
  const closed = worker.close();
  stop.abort();
  await attendance.leave();
  if (redis.status === "ready") await within(LEAVING_MS, closed);
  redis.disconnect();
  await executor.close();
  if (crash && !signal.aborted) throw new InputError([connectionProblem(address, crash)]);
  return finished;
}
