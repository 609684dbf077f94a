// `atBirth` and `atAge`: states that are drawn or inherited at birth, and changed at exact ages.
import type { ProcessDefinition } from "../definition.js";
import { scenarioNeedsKin } from "../kin/index.js";
import type { ProcessInputs } from "../world.js";
import { AgeChanges } from "./age-changes.js";
import { noteFoundersParents } from "./founders-parents.js";
import { Origins } from "./origins.js";
import type { AgeChange, BirthRule } from "./rules.js";

declare module "../world.js" {
  interface ProcessInputs {
    readonly atBirth?: readonly BirthRule[];
    readonly atAge?: readonly AgeChange[];
  }
  interface Services {
    origins: Origins;
  }
}

/** Only a scenario with such rules pays for their columns. */
const hasRules = ({ atBirth, atAge }: ProcessInputs): boolean => Boolean(atBirth || atAge);

export const stateRules: ProcessDefinition[] = [
  {
    name: "origins",
    linksLives: false,
    actsInHistory: true,
    after: ["kin"],
    isOn: ({ inputs }) => hasRules(inputs),
    setUp: ({ people, inputs }) => new Origins(people, inputs.atBirth),
  },
  {
    name: "atAge",
    linksLives: false,
    actsInHistory: true,
    requires: ["origins"],
    after: ["retirement", "birth"],
    isOn: ({ inputs }) => inputs.atAge !== undefined,
    setUp: (world) => void new AgeChanges(world, world.inputs.atAge ?? [], world.use("origins")),
  },
  {
    name: "foundersParents",
    linksLives: true,
    requires: ["origins"],
    after: ["migration"],
    // Families that only a user's process has asked for must not change the run.
    isOn: (scenario) => hasRules(scenario.inputs) && scenarioNeedsKin(scenario),
    setUp: (world) => noteFoundersParents(world, world.use("origins")),
  },
];
