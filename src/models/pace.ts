import { setImmediate } from "node:timers/promises";
import type { RunOptions } from "./outcome.js";

const PAUSE_EVERY_MS = 50;

/** Lets a long run report progress and be interrupted, at next to no cost. */
export class Pace {
  private lastPause = performance.now();

  constructor(private readonly options: Pick<RunOptions, "progress" | "signal">) {}

  get isPauseDue(): boolean {
    return performance.now() - this.lastPause > PAUSE_EVERY_MS;
  }

  async pause(shareDone: number): Promise<void> {
    this.options.progress?.(shareDone);
    await setImmediate();
    this.options.signal?.throwIfAborted();
    this.lastPause = performance.now();
  }
}
