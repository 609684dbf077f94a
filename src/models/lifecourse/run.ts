import type { World } from "../../engine/world.js";
import type { Follower } from "../../processes/migration/index.js";
import type { Model } from "../model.js";
import type { Outcome, RunOptions } from "../outcome.js";
import { familyInteractions, interactions } from "./assemble.js";
import type { Details } from "./details/ended-run.js";
import { experience } from "./details/experience.js";
import { LifeLines } from "./details/life-lines.js";
import { rateChecks } from "./details/rate-checks.js";
import { spells } from "./details/spells.js";
import { watchLinked } from "./details/watch-society.js";
import type { Inputs } from "./inputs.js";
import { Kinship } from "./kinship/index.js";
import { lifetimeTables } from "./results/lifetime-tables.js";
import { type Counts, indicatorsTable, populationTable } from "./results/tables.js";
import { runLifeByLife } from "./simulation/blocks.js";
import { weightOf } from "./simulation/entry.js";
import { Hazards } from "./simulation/hazards.js";
import { UNEXPLAINED, unexplainedWarning } from "./simulation/imputed-history.js";
import { LinkedSimulation } from "./simulation/linked.js";

export interface LifecourseOptions extends RunOptions {
  /** Hears one person's migration decisions. It never changes a result. */
  readonly follow?: Follower;
}

/** Each adds tables for the report, if one is wanted. */
const DETAILS: readonly Details[] = [experience, spells, rateChecks];

export async function runLifecourse(inputs: Inputs, options: LifecourseOptions): Promise<Outcome> {
  const hazards = new Hazards(inputs);
  const kinship = new Kinship(inputs, options);
  const isLinked = interactions(inputs, hazards).length > 0;
  const lifeLines = new LifeLines();
  function finish(world: World, people: number, holdsEveryone: boolean, watched?: Outcome["details"]): Outcome {
    const outcome = outcomeOf(inputs, world, people);
    if (!options.details) return outcome;
    const ended = { inputs, hazards, world, counts: countsOf(inputs, world), seed: options.seed, holdsEveryone };
    if (!holdsEveryone) lifeLines.liveAgain(ended);
    const lives = { "life-lines": lifeLines.table(ended) };
    return { ...outcome, details: Object.assign(lives, watched, ...DETAILS.map((tablesOf) => tablesOf(ended))) };
  }
  const hasUserProcesses = Boolean(options.processes?.length);
  if (!isLinked && !hasUserProcesses) {
    const { world, people, entrants } = await runLifeByLife(inputs, hazards, options, kinship);
    return kinship.addTo(finish(world, people, false), entrants);
  }
  // A user's process may ask for anyone's mother, children or parity.
  const needsFamilies = hasUserProcesses || familyInteractions(inputs, hazards).length > 0;
  const simulation = new LinkedSimulation(inputs, hazards, options, needsFamilies);
  const watched = options.details ? watchLinked(simulation, inputs) : undefined;
  if (options.follow) simulation.links.migration?.follow(simulation.world, options.follow);
  if (options.details) lifeLines.listen(simulation.world);
  await simulation.run();
  const outcome = finish(simulation.world, simulation.world.people.count, true, watched?.());
  return kinship.addTo(outcome, simulation.entry.count, simulation.world.people);
}

export const model: Model<Inputs> = { run: runLifecourse };

export function countsOf(inputs: Inputs, { calendar, space, kinds, tally }: World): Counts {
  return {
    calendar,
    space,
    kinds,
    weight: weightOf(inputs),
    isSample: true,
    visit: (visitor) => tally?.visit(visitor),
  };
}

export function outcomeOf(inputs: Inputs, world: World, people: number): Outcome {
  const counts = countsOf(inputs, world);
  const { kinds, weight } = counts;
  let [events, unexplained] = [0, 0];
  counts.visit({
    events(_year, _age, _sex, kind, count) {
      if (!kinds[kind].isSilent) events += count;
      else if (kinds[kind].event === UNEXPLAINED) unexplained += count;
    },
  });
  const tables = {
    population: populationTable(counts),
    indicators: indicatorsTable(counts, world.indicators),
    ...lifetimeTables(counts),
  };
  const warnings = unexplained > 0 ? [unexplainedWarning(unexplained), ...world.warnings] : world.warnings;
  return { people, events, weight, tables, warnings };
}
