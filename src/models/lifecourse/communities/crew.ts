import type { CommunityTask, LivedCommunity } from "./live.js";

/** How far a community has got. Both figures change as it runs. */
export interface Gauge {
  /** Of its work, from 0 to 1. */
  readonly share: number;
  /** The memory that it holds on this machine. */
  readonly bytes: number;
}

/** A community that has been started. */
export interface Started {
  readonly gauge: Gauge;
  /** The function gives the community, and is called when its turn to be merged has come. */
  readonly ended: Promise<() => LivedCommunity>;
}

/** Somewhere that runs communities: this thread, other threads, or other machines. */
export interface Crew {
  /** How many communities it should have under way. */
  readonly capacity: number;
  start(task: CommunityTask, signal: AbortSignal): Started;
  close?(): Promise<void>;
}
