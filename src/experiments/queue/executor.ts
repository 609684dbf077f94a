import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { editedError } from "../../scenario/process-modules.js";
import type { ProcessModule } from "../../scenario/scenario.js";
import { VERSION } from "../../scenario/version.js";
import { describeProblem, InputError } from "../../tables/problems.js";
import type { Executor, Job, JobResult } from "../job.js";
import { describeLack, lacking } from "../job-processes.js";
import { type Address, parseAddress } from "./address.js";
import { Attendance, type Member } from "./attendance.js";
import { connect, connectionProblem, within } from "./connection.js";
import { PREFIX, packJob, queueName, unpackAnswer } from "./messages.js";
import { Reminder } from "./reminder.js";

const POLL_MS = 25;
const STOCKTAKE_MS = 1000;
const MAX_JOBS = 4000;
const DAY_SECONDS = 86_400;
/** A coordinator removes what it collects. This bounds what one that was killed leaves behind. */
const KEEP = { age: DAY_SECONDS, count: MAX_JOBS };

const KILLS_WORKERS = new InputError([
  {
    cause: "A run was lost with its worker several times over, which suggests too little memory or time.",
    fix: "give the workers more of both, or fewer --threads; then repeat this command.",
  },
]);

interface Order {
  readonly packed: string;
  /** One for each caller that wants this result. */
  readonly callers: Set<(answer: JobResult | Error) => void>;
  sent: boolean;
  retried: boolean;
}

/** It asks Redis what is there, rather than listening for events, since events are lost whenever Redis is. */
class QueueExecutor implements Executor {
  private readonly queue: Queue<string, string>;
  private readonly attendance: Attendance;
  private readonly orders = new Map<string, Order>();
  private readonly otherVersions = new Set<string>();
  private readonly toldLacks = new Set<string>();
  private readonly noWorker: Reminder;
  private readonly refused: Reminder;
  private readonly began = Date.now();
  private threads = 0;
  private stocktaken = 0;
  private open = true;
  private polling: Promise<void> = Promise.resolve();

  constructor(
    private readonly redis: Redis,
    private readonly address: Address,
    private readonly notify: (message: string) => void,
    private readonly modules: readonly ProcessModule[],
  ) {
    this.queue = new Queue(queueName(VERSION, modules), {
      connection: redis,
      prefix: PREFIX,
      streams: { events: { maxLen: 100 } },
    });
    // The heartbeat reports a broken connection, and `poll` a refused command.
    this.queue.on("error", () => {});
    this.noWorker = new Reminder(notify, 1500);
    this.refused = new Reminder(notify, 1000);
    const self = { version: VERSION, threads: 0, modules: [...modules] };
    this.attendance = new Attendance(redis, address, self, notify, (members) => this.count(members));
  }

  /** Two jobs a thread, so that none idles while its next one travels. */
  get capacity(): number {
    return Math.min(2 * this.threads + 2, MAX_JOBS);
  }

  async start(): Promise<void> {
    await within(STOCKTAKE_MS, this.attendance.beat());
    this.polling = this.poll();
  }

  async run(job: Job, key: string, signal: AbortSignal): Promise<JobResult> {
    signal.throwIfAborted();
    const [edited] = this.modules.filter((module) => lacking([module], job.modules).length > 0);
    if (edited) throw editedError(edited.file);
    const order = this.orders.get(key) ?? { packed: packJob(job), callers: new Set(), sent: false, retried: false };
    this.orders.set(key, order);
    return new Promise((resolve, reject) => {
      const settle = (answer: JobResult | Error): void => {
        signal.removeEventListener("abort", abort);
        if (answer instanceof Error) reject(answer);
        else resolve(answer);
      };
      const abort = (): void => {
        order.callers.delete(settle);
        reject(signal.reason);
      };
      order.callers.add(settle);
      signal.addEventListener("abort", abort, { once: true });
    });
  }

  async close(): Promise<void> {
    if (!this.open) return;
    this.open = false;
    if (this.redis.status === "ready") await within(2000, this.withdraw()).catch(() => {});
    await this.attendance.leave();
    this.redis.disconnect();
    for (const key of this.orders.keys()) this.answer(key, new Error("The queue was closed."));
  }

  /** Jobs that are under way or done stay, for the same command to find. */
  private async withdraw(): Promise<void> {
    await this.polling;
    const waiting = (await this.queue.getRanges(["waiting"], 0, -1)).filter((key) => this.orders.has(key));
    await Promise.all(waiting.map((key) => this.queue.remove(key)));
  }

  private processFlags(): string {
    return this.modules.map(({ file }) => ` --process ${basename(file)}`).join("");
  }

  private count(members: readonly Member[]): void {
    this.threads = 0;
    for (const { version, threads, modules } of members) {
      if (version === VERSION) {
        const lack = describeLack(this.modules, modules);
        if (!lack) this.threads += threads;
        else if (threads > 0 && !this.toldLacks.has(lack)) {
          this.toldLacks.add(lack);
          const fix = `copy the same files there, and start it again with${this.processFlags()}.`;
          this.notify(describeProblem({ cause: `A worker refuses these jobs: ${lack}.`, fix }));
        }
      } else if (threads > 0 && !this.otherVersions.has(version)) {
        this.otherVersions.add(version);
        const cause = `A worker of lifecourse ${version} refuses these jobs, which are of version ${VERSION}.`;
        this.notify(describeProblem({ cause, fix: `install version ${VERSION} there, and start it again.` }));
      }
    }
    if (this.threads > 0) this.noWorker.over("A worker has joined.");
    else if (this.orders.size > 0) {
      const { shown, password, username } = this.address;
      const credentials = password ? `, with the ${username ? "user and " : ""}password` : "";
      this.noWorker.waiting((seconds) =>
        describeProblem({
          cause: `Waiting for a worker of version ${VERSION} (${seconds} s).`,
          fix: `on any machine, start lifecourse worker --queue ${shown}${this.processFlags()}${credentials}`,
        }),
      );
    }
  }

  private async poll(): Promise<void> {
    for (let first = true; this.open; await sleep(POLL_MS)) {
      try {
        if (first) await this.dropAbandoned();
        first = false;
        if (this.orders.size === 0) continue;
        await this.noticeLosses();
        await this.send();
        await this.collect();
        this.refused.over("Redis takes jobs again.");
      } catch (error) {
        if (!this.open) return;
        const problem = describeProblem(connectionProblem(this.address, error));
        this.refused.waiting((seconds) => `Waiting for Redis to take jobs (${seconds} s). ${problem}`);
        await sleep(STOCKTAKE_MS / 4);
      }
    }
  }

  /** If one is still wanted after all, its coordinator adds it again. */
  private async dropAbandoned(): Promise<void> {
    for (const state of ["wait", "completed", "failed"] as const) await this.queue.clean(1000 * DAY_SECONDS, 0, state);
  }

  private async noticeLosses(): Promise<void> {
    if (performance.now() - this.stocktaken < STOCKTAKE_MS) return;
    const known = new Set(await this.queue.getRanges(["waiting", "active", "completed", "failed"], 0, -1));
    for (const [key, order] of this.orders) order.sent &&= known.has(key);
    this.stocktaken = performance.now();
  }

  /** Adding a job that is there already does nothing, which is how a new coordinator takes over a former one's work. */
  private async send(): Promise<void> {
    const unsent = [...this.orders].filter(([, order]) => !order.sent && order.callers.size > 0);
    await Promise.all(
      unsent.map(async ([key, order]) => {
        await this.queue.add("run", order.packed, { jobId: key, removeOnComplete: KEEP, removeOnFail: KEEP });
        order.sent = true;
      }),
    );
  }

  private async collect(): Promise<void> {
    const finished = await this.queue.getRanges(["completed", "failed"], 0, -1);
    await Promise.all(finished.map((key) => this.collectOne(key)));
  }

  private async collectOne(key: string): Promise<void> {
    const order = this.orders.get(key);
    if (!order?.callers.size) return;
    const job = await this.queue.getJob(key);
    if (!job?.finishedOn) return;
    const answer = job.failedReason ? KILLS_WORKERS : unpackAnswer(job.returnvalue);
    await this.queue.remove(key);
    // The cause of a failure that an earlier command left behind may have been mended since.
    if (answer instanceof Error && job.timestamp < this.began && !order.retried) {
      order.retried = true;
      order.sent = false;
    } else this.answer(key, answer);
  }

  private answer(key: string, answer: JobResult | Error): void {
    for (const settle of this.orders.get(key)?.callers ?? []) settle(answer);
    this.orders.delete(key);
  }
}

export interface QueueOptions {
  notify(message: string): void;
  /** The modules that every job needs. */
  readonly modules?: readonly ProcessModule[];
}

/** Runs jobs on the workers of a Redis. Rejects with an InputError if that cannot be used; later breaks are waited out. */
export async function queueExecutor(url: string, { notify, modules = [] }: QueueOptions): Promise<Executor> {
  const address = parseAddress(url);
  const executor = new QueueExecutor(await connect(address), address, notify, modules);
  await executor.start();
  return executor;
}
