import { InputError } from "../tables/problems.js";
import type { Outcome, RunOptions } from "./outcome.js";

/** All that the rest of the program knows of a model: a scenario's inputs and a seed in, tables out. */
export interface Model {
  run(inputs: object, options: RunOptions): Promise<Outcome>;
}

/** By the value of a scenario's `model`. A name is only ever looked up here, so a job cannot name code to load. */
const MODELS = new Map<string, () => Promise<Model>>([
  ["lifecourse", async () => ({ run: (await import("./lifecourse/run.js")).runLifecourse })],
]);

export async function loadModel(name: string): Promise<Model> {
  const load = MODELS.get(name);
  if (load) return load();
  const fix = `use one of ${[...MODELS.keys()].join(", ")}.`;
  throw new InputError([{ cause: `There is no model ${JSON.stringify(name)}.`, fix }]);
}
