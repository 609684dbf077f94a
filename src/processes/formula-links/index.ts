// Lets formulas read relatives and households, and has them looked at again when those change.
import { HOUSEHOLD, RELATIVES } from "../../formulas/names.js";
import type { ProcessDefinition } from "../definition.js";
import { formulasRead, type ProcessInputs } from "../world.js";
import { linkHouseholds } from "./households.js";
import { linkRelatives } from "./relatives.js";

const othersRead = (inputs: ProcessInputs): string[] =>
  formulasRead(inputs).filter((name) => [...RELATIVES, HOUSEHOLD].includes(name));

export const formulaLinks: ProcessDefinition = {
  name: "formulaLinks",
  linksLives: true,
  after: ["kin", "households", "budget", "migration", "delayedMoves"],
  isOn: ({ inputs }) => othersRead(inputs).length > 0,
  linksThrough: (inputs) => othersRead(inputs).map((name) => `formulas that read the ${name}`),
  setUp(world) {
    const reads = othersRead(world.inputs);
    if (reads.includes(HOUSEHOLD)) linkHouseholds(world, formulasRead(world.inputs));
    if (reads.some((name) => name !== HOUSEHOLD)) linkRelatives(world, reads);
  },
};
