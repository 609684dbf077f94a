import { HOME } from "../../../rates/rate-table.js";
import type { ResultTable } from "../../../tables/results.js";
import type { Inputs } from "../inputs.js";
import type { Society } from "../society.js";
import { watchHouseholds } from "./households.js";
import { migrationDecisions } from "./migration-decisions.js";
import { watchHomeGrid } from "./migration-map.js";
import { watchWeddings } from "./weddings.js";

/** Watches marriages, households and migration, and changes nothing. Call it before the run, and the result after. */
export function watchSociety({ world, links }: Society, inputs: Inputs): () => Record<string, ResultTable> {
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
