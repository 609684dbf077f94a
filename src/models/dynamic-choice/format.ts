import type { ModelFormat, ModelInputs } from "../model.js";
import { describeCorridor } from "./describe.js";
import type { Corridor } from "./inputs.js";
import { readCorridor } from "./reading/corridor.js";
import { corridorKeys, TABLE_KEYS } from "./schema.js";
import { describeSample, type Sample } from "./simulation/sample.js";
import { HOMES_KEY, readSample, SIZE_KEY, sampleKeys } from "./simulation/sample-schema.js";

export interface ChoiceInputs extends ModelInputs, Corridor {
  readonly sample: Sample;
}

export const format: ModelFormat<ChoiceInputs> = {
  keys: { ...sampleKeys, ...corridorKeys },
  isSource: (path) => [...TABLE_KEYS, HOMES_KEY.join(".")].includes(path.join(".")),
  sizeKey: () => SIZE_KEY,
  async load(given, reader) {
    const corridor = await readCorridor(given, reader);
    const sample = corridor && (await readSample(given, corridor, reader));
    return corridor && sample && { ...corridor, sample, start: sample.start, end: sample.end, size: sample.size };
  },
  describe: (inputs) => [...describeSample(inputs.sample), ...describeCorridor(inputs, inputs.end - 1)],
};
