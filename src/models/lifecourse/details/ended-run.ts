import type { World } from "../../../engine/world.js";
import type { Hazards } from "../../../processes/hazards.js";
import type { Plan } from "../../../processes/plan.js";
import type { ResultTable } from "../../../tables/results.js";
import type { Inputs } from "../inputs.js";
import type { Counts } from "../results/counts.js";

/** What is left when a simulation has reached its end. */
export interface EndedRun {
  readonly plan: Plan<Inputs>;
  readonly inputs: Inputs;
  readonly hazards: Hazards;
  readonly world: World;
  readonly counts: Counts;
  readonly seed: number | string;
  /** False where lives were simulated one after another, so that `world.people` has only the last few. */
  readonly holdsEveryone: boolean;
}

/** Makes small tables for the report, by name. */
export type Details = (run: EndedRun) => Record<string, ResultTable>;
