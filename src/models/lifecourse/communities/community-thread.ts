// What a worker thread runs. Every module that it imports delays its first community, so it imports only the simulation.

import { workerData } from "node:worker_threads";
import { Plan } from "../../../processes/plan.js";
import { InputError, type Problem } from "../../../tables/problems.js";
import type { Inputs } from "../inputs.js";
import { type CommunityTask, type LivedCommunity, liveCommunity } from "./live.js";

export interface ThreadSettings {
  readonly inputs: Inputs;
  readonly seed: number | string;
}

export interface ThreadTask {
  readonly task: CommunityTask;
  /** Shared with the main thread: the share of the work that is done, and then the bytes held. */
  readonly gauge: Float64Array;
}

/** An error loses its class on the way between threads, so a refusal travels as data. */
export type Reply = { readonly lived: LivedCommunity } | { readonly problems: readonly Problem[] };

const { inputs, seed }: ThreadSettings = workerData;
/** The compiled rates last from one community to the next. */
const plan = new Plan(inputs);

export default async function answer({ task, gauge }: ThreadTask): Promise<Reply> {
  try {
    return { lived: await liveCommunity(plan, task, { seed, report: (share, bytes) => gauge.set([share, bytes]) }) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}
