import { workerData } from "node:worker_threads";
import { type Corridor, withParameters } from "../inputs.js";
import type { Parameters } from "../parameters.js";
import { logLikelihoods, type Profile } from "./likelihood.js";

export interface ThreadData {
  readonly corridor: Corridor;
  readonly profiles: readonly Profile[];
}

/** Every `shares`th profile from number `share` on, since costly ones tend to stand together. */
export interface Task {
  readonly values: Parameters;
  readonly share: number;
  readonly shares: number;
}

export default function answer({ values, share, shares }: Task): number[][] {
  const { corridor, profiles } = workerData as ThreadData;
  return profiles.filter((_, at) => at % shares === share).map(logLikelihoods(withParameters(corridor, values)));
}
