import type { ProcessWorld } from "../../../processes/world.js";
import type { Outcome } from "../../outcome.js";
import type { Inputs } from "../inputs.js";
import { countsOf } from "../results/outcome.js";
import { OWN_TABLES } from "./index.js";
import { userTableOf } from "./rows.js";

/** Adds the scenario's own tables, if it has any. `world` has ended, and has absorbed every other part of the run. */
export function withUserTables(outcome: Outcome, inputs: Inputs, world: ProcessWorld): Outcome {
  if (inputs.tables === undefined) return outcome;
  const counts = countsOf(inputs, world);
  const cells = world.use(OWN_TABLES).finish(counts);
  return { ...outcome, userTables: inputs.tables.map((table) => userTableOf(table, cells, counts, inputs)) };
}
