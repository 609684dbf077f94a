import { suggest } from "../tables/nearest.js";
import { InputError, type Place } from "../tables/problems.js";
import type { ModelEntry } from "./entry.js";
import type { LoadedScenario, Model, ModelFormat } from "./model.js";

export const DEFAULT_MODEL = "lifecourse";
/** The shipped scenario that `run` and `init` take when none is named. */
export const DEFAULT_SCENARIO = "senegal";

/** By the value of a scenario's `model`. A name is only ever looked up here, so a job cannot name code to load. */
const MODELS = new Map<string, () => Promise<{ readonly entry: ModelEntry }>>([
  [DEFAULT_MODEL, () => import("./lifecourse/index.js")],
  ["circular", () => import("./circular/index.js")],
  ["remittances", () => import("./remittances/index.js")],
  ["dynamic-choice", () => import("./dynamic-choice/index.js")],
]);

export const MODEL_NAMES: readonly string[] = [...MODELS.keys()];

/** `place` is where the name was given. */
export async function loadEntry(name: string, place?: Place): Promise<ModelEntry> {
  const load = MODELS.get(name);
  if (load) return (await load()).entry;
  throw new InputError([{ ...place, cause: `unknown model "${name}"`, fix: suggest(name, MODEL_NAMES) }]);
}

/** `place` is where the name was given. */
export async function loadFormat(name: string, place?: Place): Promise<ModelFormat> {
  return (await (await loadEntry(name, place)).format()).format;
}

export async function loadModel(name: string): Promise<Model> {
  return (await (await loadEntry(name)).run()).model;
}

/**
 * Refuses `what`, a flag or an option, unless the scenario's model has the part that it needs. The message names the
 * models that do have it.
 */
export async function requirePart(
  { name, model }: Pick<LoadedScenario, "name" | "model">,
  what: string,
  partOf: (entry: ModelEntry) => unknown,
): Promise<void> {
  if (await partOf(await loadEntry(model))) return;
  const titles: string[] = [];
  for (const other of MODEL_NAMES) {
    const entry = await loadEntry(other);
    if (await partOf(entry)) titles.push(entry.title);
  }
  const cause = `${what} needs ${titles.join(" or ")}, and ${name} has \`model: ${model}\``;
  throw new InputError([{ cause, fix: "Leave it out." }]);
}
