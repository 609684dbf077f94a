import { keyOfSeed } from "../../engine/random.js";
import { World } from "../../engine/world.js";
import { births, type Nursery } from "../../processes/births/index.js";
import { ageLimit, exits } from "../../processes/exits/index.js";
import type { Process } from "../../processes/process.js";
import { retirement } from "../../processes/retirement/index.js";
import { ageChanges } from "../../processes/state-rules/age-changes.js";
import { Origins } from "../../processes/state-rules/origins.js";
import { transitions } from "../../processes/transitions/index.js";
import type { Inputs } from "./inputs.js";
import type { Hazards } from "./simulation/hazards.js";

export function createWorld(inputs: Inputs, hazards: Hazards, seed: number | string, keepsHistories: boolean): World {
  const { start, end, size } = inputs;
  const keeps = keepsHistories ? "histories" : "counts";
  return new World({ start, end, size, space: hazards.space, key: keyOfSeed(seed), keeps });
}

/** Only a scenario with rules for states pays for their columns. */
export function originsIn({ people }: World, { atBirth, atAge }: Inputs): Origins | undefined {
  return atBirth || atAge ? new Origins(people, atBirth) : undefined;
}

/** The processes that need nobody but the person. Both ways of running use these same rules. */
export function ownProcesses(
  inputs: Inputs,
  hazards: Hazards,
  nursery: Nursery,
  origins: Origins | undefined,
): Process[] {
  const processes: Process[] = [];
  if (inputs.maxAge < Infinity) processes.push(ageLimit(inputs.maxAge));
  if (hazards.has("death")) processes.push(exits("death", hazards.of("death")));
  if (hazards.has("emigration")) processes.push(exits("emigration", hazards.of("emigration")));
  if (hazards.has("birth")) processes.push(births(hazards.of("birth"), inputs.sexRatio, nursery));
  if (inputs.retirement) processes.push(retirement(inputs.retirement));
  if (inputs.atAge && origins) processes.push(ageChanges(inputs.atAge, origins));
  for (const { name } of inputs.dimensions) {
    const isMarkets = name === "marital" && inputs.marriageMarket !== undefined;
    if (hazards.has(name) && !isMarkets) processes.push(transitions(name, hazards.of(name)));
  }
  return processes;
}
