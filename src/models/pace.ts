import { setImmediate } from "node:timers/promises";
import { InputError } from "../tables/problems.js";
import { type MemorySetting, memoryOverrun } from "./memory.js";
import type { RunOptions } from "./outcome.js";

const PAUSE_EVERY_MS = 50;

/** Lets a long run report progress, be interrupted and be held to its memory, at next to no cost. */
export class Pace {
  private lastPause = performance.now();

  constructor(
    private readonly options: Pick<RunOptions, "progress" | "signal">,
    private readonly memory?: MemorySetting,
  ) {}

  get isPauseDue(): boolean {
    return performance.now() - this.lastPause > PAUSE_EVERY_MS;
  }

  async pause(shareDone: number): Promise<void> {
    this.options.progress?.(shareDone);
    await setImmediate();
    this.options.signal?.throwIfAborted();
    // A run that is only writing out its results has stopped growing, and is worth keeping.
    const overrun = this.memory && shareDone < 1 ? memoryOverrun(this.memory) : undefined;
    if (overrun) throw new InputError([overrun]);
    this.lastPause = performance.now();
  }
}
