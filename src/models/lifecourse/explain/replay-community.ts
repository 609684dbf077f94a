import { keyOfSeed } from "../../../engine/random.js";
import { Community } from "../../../processes/community.js";
import type { Decision } from "../../../processes/migration/migration.js";
import { Plan } from "../../../processes/plan.js";
import type { Batch } from "../../../tables/results.js";
import { csvLine } from "../../../tables/write/write-csv.js";
import type { LoadedScenario } from "../../model.js";
import type { RunOptions } from "../../outcome.js";
import type { SavedRun } from "../../saved-run.js";
import { renumbered } from "../communities/held-batches.js";
import { SUMMARY_COLUMNS, summaryOf } from "../communities/live.js";
import type { Inputs } from "../inputs.js";
import { LinkedSimulation } from "../simulation/linked.js";

export const COMMUNITIES_FILE = "communities.csv";

/** What a replay tells of as it goes. */
export interface Listeners extends Pick<RunOptions, "progress"> {
  histories(batch: Batch): void;
  episodes?(batch: Batch): void;
  onDecision(decision: Decision): void;
}

/** Runs only the community of the person `id` again. Resolves to how it differs from the run's, if it does. */
export async function replayCommunity(
  run: SavedRun,
  { inputs: given, seed, processes }: LoadedScenario,
  id: number,
  { histories, episodes, onDecision, progress }: Listeners,
): Promise<string | undefined> {
  const recorded = (await run.read(COMMUNITIES_FILE))?.split(/\r?\n/);
  if (recorded === undefined) return `${COMMUNITIES_FILE} is missing, so a replay cannot be checked`;
  const inputs = given as Inputs;
  const { communities = 1 } = inputs;
  const community = new Community(keyOfSeed(seed), (id - 1) % communities, communities);
  const options = {
    seed,
    progress,
    histories: (batch: Batch) => histories(renumbered(batch, community)),
    episodes: episodes && ((batch: Batch) => episodes(renumbered(batch, community))),
  };
  const simulation = new LinkedSimulation(new Plan(inputs, processes), options, community.index);
  const { world } = simulation;
  if (inputs.migration) world.use("migration").follow(world, { person: community.ownNumberOf(id) - 1, onDecision });
  await simulation.run();
  const summary = summaryOf(inputs, world);
  if (recorded.includes(csvLine(SUMMARY_COLUMNS.map((name) => summary[name])).trimEnd())) return undefined;
  return `a replay of community ${summary.community} does not give its row in the run's ${COMMUNITIES_FILE}`;
}
