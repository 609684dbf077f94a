import type { ModelFormat } from "../model.js";
import { weightOf } from "./entry.js";
import { memoryAtStart } from "./footprint.js";
import type { Inputs } from "./inputs.js";
import { loadInputs } from "./load.js";
import { displaces, isSource, keepsNamed, lifecourseKeys, sizeKey } from "./schema.js";

export const format: ModelFormat<Inputs> = {
  keys: lifecourseKeys,
  isSource,
  displaces,
  keepsNamed,
  sizeKey,
  load: loadInputs,
  weightOf,
  memoryNeeded: memoryAtStart,
  describeLimits: ({ maxPeople }) => [`People held at once: at most ${maxPeople.toLocaleString("en")} (maxPeople).`],
  describe: async (inputs) => (await import("./describe.js")).describeInputs(inputs),
};
