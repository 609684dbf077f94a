import { weightOf } from "../../processes/world.js";
import type { ModelFormat } from "../model.js";
import type { Inputs } from "./inputs.js";
import { memoryAtStart } from "./loading/footprint.js";
import { loadInputs } from "./loading/load.js";
import { displaces, isSource, keepsNamed, lifecourseKeys, sizeKey } from "./loading/schema.js";

export const format: ModelFormat<Inputs> = {
  keys: lifecourseKeys,
  isSource,
  displaces,
  keepsNamed,
  takesProcesses: true,
  sizeKey,
  load: loadInputs,
  weightOf,
  memoryNeeded: memoryAtStart,
  describeLimits: ({ maxPeople }) => [`People held at once: at most ${maxPeople.toLocaleString("en")} (maxPeople).`],
  describe: async (inputs) => (await import("./loading/describe.js")).describeInputs(inputs),
};
