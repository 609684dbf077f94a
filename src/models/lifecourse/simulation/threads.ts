import { setImmediate } from "node:timers/promises";
import { MessageChannel, type MessagePort } from "node:worker_threads";
import type { Tally } from "../../../engine/tally.js";
import { startThreadPool, type ThreadPool } from "../../../node/thread-pool.js";
import { InputError } from "../../../tables/problems.js";
import type { OwnTables } from "../own-tables/index.js";
import type { Reply, Request, ThreadSettings } from "./block-thread.js";
import type { Block, LivedBlock } from "./independent.js";

/** Blocks that a thread may hold: enough to keep it busy while the main thread is at a block of its own. */
export const BLOCKS_A_THREAD = 4;

/** A block that has been handed out. */
export interface Job {
  readonly block: Block;
  lived?: LivedBlock;
}

class Thread {
  isReady = false;
  /** It has been given lives, and has not handed in its tally. */
  hasCounts = false;
  readonly jobs: Job[] = [];

  constructor(readonly port: MessagePort) {}

  ask(request: Request): void {
    this.port.postMessage(request);
  }

  give(job: Job): void {
    this.hasCounts = true;
    this.jobs.push(job);
    this.ask(job.block);
  }
}

/** Worker threads that live blocks beside the main thread. Nothing waits for one that is still starting. */
export class Threads {
  private readonly threads: Thread[] = [];
  private pool: ThreadPool | undefined;
  private failure: { readonly error: unknown } | undefined;
  private wake = (): void => {};

  /** The threads' counts end up in `tally` and `tables`. */
  constructor(
    private readonly settings: ThreadSettings,
    private readonly most: number,
    private readonly tally: Tally,
    private readonly tables?: OwnTables,
  ) {}

  get count(): number {
    return this.threads.length;
  }

  async growTo(count: number): Promise<void> {
    if (this.pool === undefined) {
      this.pool = await startThreadPool("models/lifecourse/simulation/block-thread.js", {
        minThreads: count,
        maxThreads: this.most,
      });
      this.pool.on("error", (error) => this.fail(error));
    }
    while (this.count < count) {
      const { port1, port2 } = new MessageChannel();
      const thread = new Thread(port1);
      this.threads.push(thread);
      port1
        .on("message", (reply: Reply) => this.onReply(thread, reply))
        .on("messageerror", (error) => this.fail(error));
      const task = { ...this.settings, port: port2 };
      this.pool.run(task, { transferList: [port2] as never }).catch((error) => this.fail(error));
    }
  }

  /** The least busy thread, if it has room. It holds fewer as the work runs out, so that all end together. */
  withRoom(blocksLeft: number): Thread | undefined {
    let best: Thread | undefined;
    for (const thread of this.threads) {
      if (thread.isReady && thread.jobs.length < (best?.jobs.length ?? BLOCKS_A_THREAD)) best = thread;
    }
    return best && best.jobs.length + 1 < blocksLeft ? best : undefined;
  }

  /** Takes in the replies that have come. It rejects if a thread has failed. */
  async listen(): Promise<void> {
    await setImmediate();
    if (this.failure) throw this.failure.error;
  }

  /** As `listen`, but waits for a reply. */
  async wait(): Promise<void> {
    if (!this.failure) await new Promise<void>((resolve) => (this.wake = resolve));
    if (this.failure) throw this.failure.error;
  }

  /** Adds the threads' tallies to the run's. They can live no more blocks after it. */
  async gather(): Promise<void> {
    for (const thread of this.threads) if (thread.hasCounts) thread.ask("tally");
    while (this.threads.some(({ hasCounts }) => hasCounts)) await this.wait();
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
    for (const { port } of this.threads) port.close();
  }

  private onReply(thread: Thread, reply: Reply): void {
    if (reply === "ready") thread.isReady = true;
    else if ("problems" in reply) this.fail(new InputError(reply.problems));
    else if ("lived" in reply) (thread.jobs.shift() as Job).lived = reply.lived;
    else {
      try {
        this.tally.absorb(reply.tally);
        if (reply.tables) this.tables?.absorb(reply.tables);
        thread.hasCounts = false;
      } catch (error) {
        this.fail(error);
      }
    }
    this.wake();
  }

  private fail(error: unknown): void {
    this.failure ??= { error };
    this.wake();
  }
}
