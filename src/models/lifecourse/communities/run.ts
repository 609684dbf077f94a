import { sumOf } from "../../../engine/collections.js";
import type { Plan } from "../../../processes/plan.js";
import type { RunOptions } from "../../outcome.js";
import type { Inputs } from "../inputs.js";
import type { Kinship } from "../kinship/index.js";
import { LinkedPace } from "./advice.js";
import type { Crew, Gauge } from "./crew.js";
import { type LivedCommunity, liveCommunity } from "./live.js";
import { MergedCommunities } from "./merge.js";

/** Communities wait in memory for those before them. At most this many times those that can be under way do. */
const WINDOW = 2;
/** How often progress is shown, and Ctrl-C heard, while this thread only waits. */
const LOOK_AGAIN_MS = 60;

/** A community that has been started, and not yet merged. */
interface Slot {
  readonly crew: Crew;
  readonly gauge: Gauge;
  readonly settled: Promise<void>;
  ended?: { readonly lived: () => LivedCommunity } | { readonly error: unknown };
}

/** Runs one community at a time on this thread. A run pauses often, which leaves room to serve the other threads. */
function ownCrew(plan: Plan<Inputs>, { seed }: RunOptions): Crew {
  return {
    capacity: 1,
    start(task, signal) {
      const gauge = { share: 0, bytes: 0 };
      const report = (share: number, bytes: number): void => void Object.assign(gauge, { share, bytes });
      return { gauge, ended: liveCommunity(plan, task, { seed, signal, report }).then((lived) => () => lived) };
    },
  };
}

/** Communities run anywhere and end in any order, but are merged strictly in the order of their numbers. */
class CommunityRunner {
  private readonly slots: Slot[] = [];
  private readonly stop = new AbortController();
  private readonly count: number;
  private started = 0;
  private hasFailed = false;
  private wake = (): void => {};

  /** `own` is this thread, and `others` are threads or machines. One of them may be missing. */
  constructor(
    private readonly inputs: Inputs,
    private readonly options: RunOptions,
    private readonly own: Crew | undefined,
    private readonly others: Crew | undefined,
  ) {
    this.count = inputs.communities ?? 1;
  }

  async mergeInto(merged: MergedCommunities): Promise<void> {
    const { slots, count } = this;
    const bytesHeld = (): number => merged.world.bytesHeld() + sumOf(slots, ({ gauge }) => gauge.bytes);
    const pace = new LinkedPace(this.options, this.inputs, bytesHeld);
    const shareDone = (): number =>
      (this.started - sumOf(slots, ({ gauge, ended }) => (ended ? 0 : 1 - gauge.share))) / count;
    const breathe = (): Promise<void> | undefined => (pace.isPauseDue ? pace.pause(shareDone()) : undefined);
    while (merged.count < count) {
      this.options.signal?.throwIfAborted();
      this.feed(this.others);
      if (slots[0]?.ended) await this.mergeFirst(merged, breathe);
      else {
        // This thread takes a community only when it has nothing to merge, since the others may be waiting for that.
        this.feed(this.own);
        await this.wait();
      }
      await breathe();
    }
  }

  /** Stops whatever is still under way. Once it resolves, nothing of the run is running on this machine. */
  async close(): Promise<void> {
    this.stop.abort();
    await this.others?.close?.();
    await this.slots.find(({ crew, ended }) => crew === this.own && !ended)?.settled;
  }

  /** Of several communities that fail, the first is the one to be told, wherever they ran. */
  private async mergeFirst(merged: MergedCommunities, breathe: () => Promise<void> | undefined): Promise<void> {
    const ended = this.slots[0].ended as NonNullable<Slot["ended"]>;
    if ("error" in ended) throw ended.error;
    await merged.add(ended.lived(), breathe);
    this.slots.shift();
  }

  private feed(crew: Crew | undefined): void {
    if (crew === undefined || this.hasFailed || this.stop.signal.aborted) return;
    const { slots, own, others } = this;
    const window = WINDOW * ((own?.capacity ?? 0) + (others?.capacity ?? 0));
    let busy = slots.filter((slot) => slot.crew === crew && !slot.ended).length;
    while (busy++ < crew.capacity && slots.length < window && this.started < this.count) this.start(crew);
  }

  private start(crew: Crew): void {
    const { histories, episodes, details = false, kinship, engine } = this.options;
    const task = { index: this.started++, histories: !!histories, episodes: !!episodes, details, kinship, engine };
    const { gauge, ended } = crew.start(task, this.stop.signal);
    const settle = (end: NonNullable<Slot["ended"]>): void => {
      slot.ended = end;
      this.hasFailed ||= "error" in end;
      this.feed(this.others);
      this.wake();
    };
    const settled = ended.then(
      (lived) => settle({ lived }),
      (error) => settle({ error }),
    );
    const slot: Slot = { crew, gauge, settled };
    this.slots.push(slot);
  }

  private async wait(): Promise<void> {
    const timer = setTimeout(() => this.wake(), LOOK_AGAIN_MS);
    await new Promise<void>((resolve) => (this.wake = resolve));
    clearTimeout(timer);
  }
}

async function otherCrew({ inputs, userProcesses }: Plan<Inputs>, options: RunOptions): Promise<Crew | undefined> {
  const { seed, threads, parts } = options;
  if (parts) return (await import("./parts.js")).partCrew(parts);
  // A user's process is code, which cannot be sent to another thread.
  if (threads === 1 || userProcesses.length > 0) return undefined;
  return (await import("./threads.js")).threadCrew({ inputs, seed }, threads);
}

/** Runs linked lives as separate communities. Only those that are under way, or wait to be merged, are in memory. */
export async function runCommunities(
  plan: Plan<Inputs>,
  options: RunOptions,
  kinship: Kinship,
): Promise<MergedCommunities> {
  // The threads are started first, so that they load while this one sets up.
  const others = await otherCrew(plan, options);
  const runner = new CommunityRunner(plan.inputs, options, options.parts ? undefined : ownCrew(plan, options), others);
  try {
    const merged = new MergedCommunities(plan, options, kinship);
    await runner.mergeInto(merged);
    return merged;
  } finally {
    await runner.close();
  }
}
