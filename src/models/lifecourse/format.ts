import { weightOf } from "../../processes/world.js";
import { memoryLimit } from "../memory.js";
import type { ModelFormat } from "../model.js";
import { communitiesAdvice } from "./communities/advice.js";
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
  memoryAdvice: (inputs) => communitiesAdvice(inputs, memoryAtStart(inputs) / memoryLimit(inputs)),
  partsOf: ({ communities = 1 }) => communities,
  describeLimits: ({ maxPeople, communities }) => [
    `People held at once: at most ${maxPeople.toLocaleString("en")}${communities ? " in a community" : ""} (maxPeople).`,
  ],
  describe: async (inputs) => (await import("./loading/describe.js")).describeInputs(inputs),
};
