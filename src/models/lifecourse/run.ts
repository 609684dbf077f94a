import type { World } from "../../engine/world.js";
import type { Follower } from "../../processes/migration/migration.js";
import { Plan } from "../../processes/plan.js";
import type { ProcessWorld } from "../../processes/world.js";
import { tableOf } from "../../tables/results.js";
import type { Model } from "../model.js";
import type { Outcome, RunOptions } from "../outcome.js";
import { withDetails } from "./details/index.js";
import { LifeLines } from "./details/life-lines.js";
import type { Inputs } from "./inputs.js";
import { Kinship } from "./kinship/index.js";
import { countsOf, outcomeOf } from "./results/outcome.js";
import { LinkedSimulation } from "./simulation/linked.js";

export interface LifecourseOptions extends RunOptions {
  /** Is told of one person's migration decisions. It never changes a result. */
  readonly follow?: Follower;
}

/** Starts each process's watch over a linked run. Call the result after the run, for their tables. */
export function watchProcesses(plan: Plan, world: ProcessWorld): () => Outcome["details"] {
  const watchers = plan.processes.map((process) =>
    process.details?.(world.find(process.name), world, plan.settingsOf(process)),
  );
  return () => Object.assign({}, ...watchers.map((tables) => tables?.()));
}

export async function runLifecourse(inputs: Inputs, options: LifecourseOptions): Promise<Outcome> {
  const plan = new Plan(inputs, options.processes);
  const kinship = new Kinship(inputs, options);
  const lifeLines = new LifeLines();
  function finish(world: World, people: number, watched?: Outcome["details"]): Outcome {
    const outcome = outcomeOf(inputs, world, people, options);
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
    return kinship.addTo(finish(world, people), entrants);
  }
  const simulation = new LinkedSimulation(plan, options);
  const { world, entry } = simulation;
  const watched = options.details ? watchProcesses(plan, world) : undefined;
  if (options.follow && inputs.migration) world.use("migration").follow(world, options.follow);
  if (options.details) lifeLines.listen(world);
  await simulation.run();
  return kinship.addTo(finish(world, world.people.count, watched?.()), entry.count, world.people);
}

export const model: Model<Inputs> = { run: runLifecourse };
