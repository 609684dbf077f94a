import { suggest } from "../tables/nearest.js";
import { InputError, type Place } from "../tables/problems.js";
import type { Model, ModelFormat } from "./model.js";

export const DEFAULT_MODEL = "lifecourse";

/** The two halves load apart, since `check` runs nothing and a worker reads no scenario. */
interface Entry {
  format(): Promise<{ readonly format: ModelFormat }>;
  run(): Promise<{ readonly model: Model }>;
}

/** By the value of a scenario's `model`. A name is only ever looked up here, so a job cannot name code to load. */
const MODELS = new Map<string, Entry>([
  [DEFAULT_MODEL, { format: () => import("./lifecourse/format.js"), run: () => import("./lifecourse/run.js") }],
  ["circular", { format: () => import("./circular/format.js"), run: () => import("./circular/run.js") }],
  ["remittances", { format: () => import("./remittances/format.js"), run: () => import("./remittances/run.js") }],
  [
    "dynamic-choice",
    { format: () => import("./dynamic-choice/format.js"), run: () => import("./dynamic-choice/run.js") },
  ],
]);

export const MODEL_NAMES: readonly string[] = [...MODELS.keys()];

function entry(name: string, place?: Place): Entry {
  const found = MODELS.get(name);
  if (found) return found;
  throw new InputError([{ ...place, cause: `unknown model "${name}"`, fix: suggest(name, MODEL_NAMES) }]);
}

/** `place` is where the name was given. */
export async function loadFormat(name: string, place?: Place): Promise<ModelFormat> {
  return (await entry(name, place).format()).format;
}

export async function loadModel(name: string): Promise<Model> {
  return (await entry(name).run()).model;
}
