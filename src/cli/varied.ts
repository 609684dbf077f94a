import type { Variant } from "../experiments/laboratory.js";
import { levelAt, overridesOf, type Parameter, readParameters } from "../experiments/parameters.js";
import { loadPoints } from "../experiments/sweep-points.js";
import { loadScenario } from "../scenario/load.js";
import type { LoadOptions, Scenario } from "../scenario/scenario.js";
import { InputError } from "../tables/problems.js";
import { loadOptions } from "./flags.js";

/** A scenario and the keys to vary in it. The ends of their ranges are loaded now, so that a bad one costs no run. */
export async function loadVaried(
  flags: LoadOptions & { readonly scenario: string; readonly vary: readonly string[] },
): Promise<{ scenario: Scenario; variant: Variant; parameters: Parameter[] }> {
  const variant: Variant = (overrides) =>
    loadScenario(flags.scenario, { ...loadOptions(flags), set: [...(flags.set ?? []), ...overrides] });
  const parameters = await readParameters(flags.vary, variant);
  const size = parameters.find(({ path }) => /^population\.(cohort\.)?size$/.test(path));
  if (size && flags.size !== undefined) {
    throw new InputError([{ file: "--size", cause: `this would undo --vary ${size.path}`, fix: "Leave it out." }]);
  }
  const ends = [0, 1].map((share) => parameters.map((parameter) => levelAt(parameter, share)));
  await loadPoints(parameters, ends, variant);
  // The scenario need not be whole without the keys that vary.
  const middle = parameters.map((parameter) => levelAt(parameter, 0.5));
  const scenario = await variant([]).catch(() => variant(overridesOf(parameters, middle)));
  return { scenario, variant, parameters };
}
