import { InputError } from "../../../tables/problems.js";
import type { RunOptions } from "../../outcome.js";
import { Pace } from "../../pace.js";
import type { Inputs } from "../inputs.js";
import { entrantsHeld, tooManyPeople } from "../limits.js";

/** With fewer founders in a community, its marriage market is measurably thin. docs/communities.md has the figures. */
export const SMALLEST_COMMUNITY = 5000;
/** The founders of a community that is well clear of that, and takes a few hundred megabytes at most. */
const USUAL_COMMUNITY = 20_000;
/** Assumed: a run ends with this many times the people that it held when it was found too large. */
const GROWTH = 10;

/**
 * The sentence that suggests more communities to a linked run that is already `timesTooLarge` times its limit. It is
 * empty where they would have to be too small.
 */
export function communitiesAdvice({ size, communities = 1 }: Inputs, timesTooLarge = 1): string {
  const fewest = communities * Math.max(1, timesTooLarge);
  const wanted = Math.ceil(Math.max(size / USUAL_COMMUNITY, GROWTH * fewest));
  const suggested = Math.min(wanted, Math.floor(size / SMALLEST_COMMUNITY));
  if (suggested <= fewest) return "";
  return `To keep this size, run it as separate samples, with --set communities=${suggested}.`;
}

/** The error for linked lives that pass `maxPeople`, in `year` or at the start. */
export function tooManyLinked(inputs: Inputs, year?: number): InputError {
  return tooManyPeople(inputs.maxPeople, year, communitiesAdvice(inputs, entrantsHeld(inputs) / inputs.maxPeople));
}

/** Suggests communities to linked lives that are stopped for their memory. */
export class LinkedPace extends Pace {
  private readonly abortSignal: AbortSignal | undefined;

  constructor(
    options: Pick<RunOptions, "progress" | "signal" | "bytesKept">,
    private readonly scenario: Inputs,
    bytesHeld: () => number,
  ) {
    super(options, scenario, bytesHeld);
    this.abortSignal = options.signal;
  }

  override async pause(shareDone: number): Promise<void> {
    try {
      await super.pause(shareDone);
    } catch (error) {
      if (!(error instanceof InputError) || this.abortSignal?.aborted) throw error;
      const advice = communitiesAdvice(this.scenario);
      throw new InputError(error.problems.map((problem) => ({ ...problem, fix: `${problem.fix} ${advice}`.trim() })));
    }
  }
}
