import type { World } from "../../population/world.js";
import type { Follower } from "../../processes/migration/index.js";
import type { Model } from "../model.js";
import type { Outcome, RunOptions } from "../outcome.js";
import { familyInteractions, interactions } from "./assemble.js";
import type { Details } from "./details/ended-run.js";
import { experience } from "./details/experience.js";
import { LifeLines } from "./details/life-lines.js";
import { rateChecks } from "./details/rate-checks.js";
import { spells } from "./details/spells.js";
import { watchSociety } from "./details/watch-society.js";
import { weightOf } from "./entry.js";
import { Hazards } from "./hazards.js";
import type { Inputs } from "./inputs.js";
import { Kinship } from "./kinship/index.js";
import { runLifeByLife } from "./life-by-life.js";
import { lifetimeTables } from "./lifetime-tables.js";
import { UNEXPLAINED, unexplainedWarning } from "./past.js";
import { Society } from "./society.js";
import { type Counts, indicatorsTable, populationTable } from "./tables.js";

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
  const society = new Society(inputs, hazards, options, needsFamilies);
  const watched = options.details ? watchSociety(society, inputs) : undefined;
  if (options.follow) society.links.migration?.follow(society.world, options.follow);
  if (options.details) lifeLines.listen(society.world);
  await society.run();
  const outcome = finish(society.world, society.world.people.count, true, watched?.());
  return kinship.addTo(outcome, society.entry.count, society.world.people);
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
