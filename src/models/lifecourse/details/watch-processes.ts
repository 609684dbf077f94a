import type { Plan } from "../../../processes/plan.js";
import type { ProcessWorld } from "../../../processes/world.js";
import type { Outcome } from "../../outcome.js";

/** Starts each process's watch over a linked run. Call the result after the run, for their tables. */
export function watchProcesses(plan: Plan, world: ProcessWorld): () => Outcome["details"] {
  const watchers = plan.processes.map((process) =>
    process.details?.(world.find(process.name), world, plan.settingsOf(process)),
  );
  return () => Object.assign({}, ...watchers.map((tables) => tables?.()));
}
