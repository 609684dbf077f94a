import type { Follower } from "../../processes/migration/migration.js";
import { Plan } from "../../processes/plan.js";
import type { ProcessWorld } from "../../processes/world.js";
import { tableOf } from "../../tables/results.js";
import type { Model } from "../model.js";
import type { Outcome, RunOptions } from "../outcome.js";
import { withDetails } from "./details/index.js";
import { LifeLines } from "./details/life-lines.js";
import { watchProcesses } from "./details/watch-processes.js";
import type { Inputs } from "./inputs.js";
import { Kinship } from "./kinship/index.js";
import { withUserTables } from "./own-tables/outcome.js";
import { countsOf, outcomeOf } from "./results/outcome.js";
import { LinkedSimulation } from "./simulation/linked.js";

export interface LifecourseOptions extends RunOptions {
  /** Is told of one person's migration decisions. It never changes a result. It is for a run of one community. */
  readonly follow?: Follower;
}

export async function runLifecourse(inputs: Inputs, options: LifecourseOptions): Promise<Outcome> {
  const plan = new Plan(inputs, options.processes);
  const kinship = new Kinship(inputs, options);
  const lifeLines = new LifeLines();
  function finish(world: ProcessWorld, people: number, watched?: Outcome["details"]): Outcome {
    const outcome = withUserTables(outcomeOf(inputs, world, people, options), inputs, world);
    if (!options.details) return outcome;
    const { hazards, linksLives: holdsEveryone } = plan;
    const ended = { plan, inputs, hazards, world, counts: countsOf(inputs, world), seed: options.seed, holdsEveryone };
    if (!holdsEveryone) lifeLines.liveAgain(ended);
    const lives = { "life-lines": lifeLines.table(ended) };
    const added = tableOf("name,kind", Object.entries(outcome.indicatorKinds ?? {}));
    return withDetails(outcome, ended, { ...lives, "added-indicators": added, ...watched });
  }
  if (!plan.linksLives) {
    // Blocks go to Node's threads, which linked lives can do without.
    const { runInBlocks } = await import("./simulation/blocks.js");
    const { world, people, entrants } = await runInBlocks(plan, options, kinship);
    kinship.add(kinship.countKept(people, entrants));
    return kinship.addTo(finish(world, people));
  }
  if (inputs.communities !== undefined) {
    const { runCommunities } = await import("./communities/run.js");
    const { world, people, table, details } = await runCommunities(plan, options, kinship);
    const outcome = finish(world, people);
    // The merged world has no people, so what needs them comes from the communities.
    return kinship.addTo({
      ...outcome,
      tables: { ...outcome.tables, communities: table },
      ...(outcome.details && { details: { ...outcome.details, ...details } }),
    });
  }
  const simulation = new LinkedSimulation(plan, options);
  const { world, entry } = simulation;
  const watched = options.details ? watchProcesses(plan, world) : undefined;
  if (options.follow && inputs.migration) world.use("migration").follow(world, options.follow);
  if (options.details) lifeLines.listen(world);
  await simulation.run();
  kinship.add(kinship.countIn(world, entry.count));
  return kinship.addTo(finish(world, world.people.count, watched?.()));
}

export const model: Model<Inputs> = {
  run: runLifecourse,
  runPart: async (inputs, part, options) =>
    (await import("./communities/parts.js")).runCommunityPart(inputs, part, options),
};
