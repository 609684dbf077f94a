import { HOME } from "../../../engine/dimensions.js";
import { watchHouseholds } from "../../../processes/households/details.js";
import { watchWeddings } from "../../../processes/marriage/details.js";
import { migrationDecisions } from "../../../processes/migration/decision-details.js";
import { watchHomeGrid } from "../../../processes/migration/map-details.js";
import type { ResultTable } from "../../../tables/results.js";
import type { Inputs } from "../inputs.js";
import type { LinkedSimulation } from "../simulation/linked.js";

/** Watches marriages, households and migration, and changes nothing. Call it before the run, and the result after. */
export function watchLinked({ world, links }: LinkedSimulation, inputs: Inputs): () => Record<string, ResultTable> {
  const { households, accounts, network } = links;
  const { marriageMarket, migration } = inputs;
  const watchers = [
    marriageMarket && watchWeddings(world),
    households && watchHouseholds(world, households, accounts),
    migration && households && network && watchHomeGrid(world, households, network.grids[HOME]),
    migration && (() => migrationDecisions(world, migration)),
  ];
  return () => Object.assign({}, ...watchers.map((tables) => tables?.()));
}
