import { startThreadPool, type ThreadPool } from "../../../node/thread-pool.js";
import { Pace } from "../../pace.js";
import { matchShares } from "../household.js";
import { type Corridor, withParameters } from "../inputs.js";
import type { Parameters } from "../parameters.js";
import { logLikelihoods, type Profile } from "./likelihood.js";
import type { Task, ThreadData } from "./likelihood-thread.js";

/** Threads start once this much time has gone into the likelihood, so that a small fit does not wait for them. */
const ALONE_MS = 1000;

export interface WorkOptions {
  readonly threads?: number;
  readonly signal?: AbortSignal;
}

/** A panel's likelihood under any values of the parameters. The number of threads changes no digit. Close it after use. */
export class PanelLikelihood {
  private readonly pace: Pace;
  private readonly began = performance.now();
  private pool?: ThreadPool<Task, number[][]>;

  constructor(
    private readonly corridor: Corridor,
    private readonly profiles: readonly Profile[],
    private readonly options: WorkOptions,
  ) {
    this.pace = new Pace({ signal: options.signal });
  }

  /** Each household's log-likelihood, in the order of the profiles. Undefined if a type would have a negative share. */
  async at(values: Parameters): Promise<Float64Array | undefined> {
    const corridor = withParameters(this.corridor, values);
    if (matchShares(corridor.parameters).some((row) => row.some((share) => share < 0))) return undefined;
    const threads = Math.min(this.options.threads ?? 1, this.profiles.length);
    const isShared = threads > 1 && performance.now() - this.began > ALONE_MS;
    return Float64Array.from((await (isShared ? this.onThreads(values, threads) : this.inPlace(corridor))).flat());
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  private async inPlace(corridor: Corridor): Promise<number[][]> {
    const ofProfile = logLikelihoods(corridor);
    const terms: number[][] = [];
    for (const profile of this.profiles) {
      terms.push(ofProfile(profile));
      if (this.pace.isPauseDue) await this.pace.pause(terms.length / this.profiles.length);
    }
    return terms;
  }

  private async onThreads(values: Parameters, shares: number): Promise<number[][]> {
    const { corridor, profiles } = this;
    const { signal } = this.options;
    this.pool ??= await startThreadPool("models/dynamic-choice/estimation/likelihood-thread.js", {
      workerData: { corridor, profiles } satisfies ThreadData,
      minThreads: shares,
      maxThreads: shares,
    });
    const { pool } = this;
    // A signal of its own for each task, since Node warns of more than ten listeners on one.
    const tasks = Array.from({ length: shares }, (_, share) =>
      pool.run({ values, share, shares }, { signal: signal && AbortSignal.any([signal]) }),
    );
    const parts = await Promise.all(tasks).finally(() => signal?.throwIfAborted());
    return profiles.map((_, at) => parts[at % shares][Math.floor(at / shares)]);
  }
}
