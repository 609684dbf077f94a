import { once, setMaxListeners } from "node:events";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job as QueuedJob, WaitingError, Worker } from "bullmq";
import { editedError, isEdited } from "../../scenario/process-modules.js";
import type { ProcessModule } from "../../scenario/scenario.js";
import { VERSION } from "../../scenario/version.js";
import { describeProblem, InputError } from "../../tables/problems.js";
import { describeLack } from "../job-processes.js";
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
const PROCESS_FIX = "start the worker with --process and the same files as the experiment has.";

export interface WorkOptions {
  readonly threads: number;
  /** Stop after this many seconds without a job. */
  readonly idle?: number;
  /** The modules that it was started with. It takes only jobs that need no others. */
  readonly modules?: readonly ProcessModule[];
  readonly signal: AbortSignal;
  readonly notify: (message: string) => void;
}

/** Runs the queue's jobs until the signal is aborted or it has been idle too long. Resolves to how many it finished. */
export async function work(address: Address, options: WorkOptions): Promise<number> {
  const { threads, idle, modules = [], signal, notify } = options;
  const redis = await connect(address);
  // With one thread, the executor would run jobs on this thread and stall the heartbeat. A thread starts only when a job needs it.
  const executor = localExecutor(Math.max(threads, 2));
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  // When Redis forgets a job, it may come here again while it is still running.
  const running = new Map<string, Promise<string>>();
  let lastBusy = performance.now();
  let finished = 0;
  let edited: ProcessModule | undefined;
  // Each queue may deliver a job for every thread, so jobs from several queues take turns.
  let free = threads;
  const waiting: (() => void)[] = [];
  async function inTurn<Result>(run: () => Promise<Result>): Promise<Result> {
    if (free-- <= 0) await new Promise<void>((resolve) => waiting.push(resolve));
    return run().finally(() => {
      free++;
      waiting.shift()?.();
    });
  }

  async function answer(packed: unknown, key: string): Promise<string> {
    try {
      const job = unpackJob(packed, key, VERSION);
      const lack = describeLack(job.modules, modules);
      if (lack) throw new InputError([{ cause: `A worker refused a job: ${lack}.`, fix: PROCESS_FIX }]);
      const result = await inTurn(() => executor.run(job, key, stop.signal, { modules }));
      finished++;
      return packResult(result);
    } catch (error) {
      if (stop.signal.aborted) return "";
      // A new thread cannot load a module that has been edited. The job is sound, so another worker should have it.
      for (const module of modules) if (await isEdited(module)) edited = module;
      if (edited) {
        if (!stop.signal.aborted) await once(stop.signal, "abort");
        return "";
      }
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

  const refused = new Reminder(notify, 0);
  const queues = new Map<string, Worker>();
  let crash: unknown;

  /** Starts taking the jobs of a queue. Resolves to whether it could. */
  async function join(name: string): Promise<boolean> {
    const worker = new Worker(name, take, {
      connection: redis,
      prefix: PREFIX,
      concurrency: threads,
      maxStalledCount: MAX_LOSSES,
      autorun: false,
      ...TIMING,
    });
    queues.set(name, worker);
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
    if (!(await within(CONNECT_MS, ready)) || stop.signal.aborted) {
      queues.delete(name);
      void worker.close(true);
      return false;
    }
    worker.run().catch((error) => {
      crash = error;
    });
    return true;
  }

  const told = new Set<string>();
  function tellOnce(message: string): void {
    if (!told.has(message)) notify(message);
    told.add(message);
  }

  /** Joins the queue of each coordinator whose jobs this worker can run, and says why it refuses the others. */
  function onMembers(members: readonly Member[]): void {
    for (const { version, modules: needed } of members.filter((member) => member.threads === 0)) {
      const [lack, name] = [describeLack(needed, modules), queueName(VERSION, needed)];
      if (version !== VERSION)
        tellOnce(`Refusing the jobs of lifecourse ${version}: this worker has version ${VERSION}.`);
      else if (lack)
        tellOnce(describeProblem({ cause: `This worker refuses an experiment's jobs: ${lack}.`, fix: PROCESS_FIX }));
      else if (!queues.has(name) && !stop.signal.aborted) void join(name);
    }
  }

  if (!(await join(queueName(VERSION)))) {
    redis.disconnect();
    throw new InputError([connectionProblem(address, new Error("the connection broke"))]);
  }
  const self = { version: VERSION, threads, modules: [...modules] };
  const attendance = new Attendance(redis, address, self, notify, onMembers);
  void attendance.beat();
  notify(`Taking jobs from ${address.shown} on ${threads === 1 ? "1 thread" : `${threads} threads`}.`);

  const isIdle = (): boolean => idle !== undefined && running.size === 0 && performance.now() - lastBusy > 1000 * idle;
  while (!signal.aborted && !crash && !edited && !isIdle()) await sleep(100);
  if (isIdle()) notify(`No job came for ${idle} s.`);

  // Closing first, so that it does not take again what it hands back.
  const closed = Promise.all([...queues.values()].map((worker) => worker.close()));
  stop.abort();
  await attendance.leave();
  if (redis.status === "ready") await within(LEAVING_MS, closed);
  redis.disconnect();
  await executor.close();
  if (edited) throw editedError(edited.file);
  if (crash && !signal.aborted) throw new InputError([connectionProblem(address, crash)]);
  return finished;
}
