import { collectGarbageAbove, MemoryError, type MemorySetting, memoryOverrun, requireMemory } from "./memory.js";
import type { RunOptions } from "./outcome.js";

const PAUSE_EVERY_MS = 50;

/** Browsers have no `setImmediate`. */
const defer: (callback: () => void) => unknown = globalThis.setImmediate ?? globalThis.setTimeout;

/** Lets a long run report progress, be interrupted and be held to its memory, at next to no cost. */
export class Pace {
  private lastPause = performance.now();

  /**
   * @param memory The limit. Without it, memory is not checked.
   * @param bytesHeld The size of the run's own data. It is called at every pause, so it must be cheap.
   */
  constructor(
    private readonly options: Pick<RunOptions, "progress" | "signal" | "bytesKept">,
    private readonly memory?: MemorySetting,
    private readonly bytesHeld?: () => number,
  ) {
    // Loading and setting up come before any pause, and an experiment's short runs never reach one.
    if (memory) requireMemory(memory, 0);
  }

  get isPauseDue(): boolean {
    return performance.now() - this.lastPause > PAUSE_EVERY_MS;
  }

  async pause(shareDone: number): Promise<void> {
    const { options, memory, bytesHeld } = this;
    options.progress?.(shareDone);
    await new Promise<void>((resolve) => defer(resolve));
    options.signal?.throwIfAborted();
    // A run that is only writing out its results has stopped growing, and is worth keeping.
    if (memory && shareDone < 1) {
      await collectGarbageAbove(1, memory);
      const overrun = memoryOverrun(memory, (bytesHeld?.() ?? 0) + (options.bytesKept?.() ?? 0));
      if (overrun) throw new MemoryError([overrun]);
    }
    this.lastPause = performance.now();
  }
}
