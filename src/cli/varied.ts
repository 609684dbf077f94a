import { levelAt, overridesOf, type Parameter, readParameters } from "../experiments/parameters.js";
import type { Variant } from "../experiments/runner.js";
import { checkSizeIsFixed, loadPoints } from "../experiments/sweep-points.js";
import { openScenario } from "../scenario/load.js";
import type { Scenario } from "../scenario/scenario.js";
import { loadOptions, type ScenarioFlags } from "./flags.js";

type VariedFlags = ScenarioFlags & { readonly scenario: string; readonly vary: readonly string[] };

/** The keys to vary, and a way to load the scenario with any values of them. */
export async function readVaried(flags: VariedFlags): Promise<{ variant: Variant; parameters: Parameter[] }> {
  const load = await openScenario(flags.scenario);
  const variant: Variant = (overrides) => load({ ...loadOptions(flags), set: [...(flags.set ?? []), ...overrides] });
  const parameters = await readParameters(flags.vary.map(String), variant);
  if (flags.size !== undefined) await checkSizeIsFixed(parameters, variant);
  return { variant, parameters };
}

/** A scenario and the keys to vary in it. The ends of their ranges are loaded now, so that a bad one costs no run. */
export async function loadVaried(
  flags: VariedFlags,
): Promise<{ scenario: Scenario; variant: Variant; parameters: Parameter[] }> {
  const { variant, parameters } = await readVaried(flags);
  const ends = [0, 1].map((share) => parameters.map((parameter) => levelAt(parameter, share)));
  const [low] = await loadPoints(parameters, ends, variant);
  // These tell of a varied key itself, as of a parameter that no formula uses.
  const warnings = overridesOf(parameters, low.levels).flatMap((override) =>
    low.scenario.warnings
      .filter(({ file }) => file === `--set ${override}`)
      .map((warning) => ({ ...warning, file: `--vary ${override}` })),
  );
  // The scenario need not be whole without the keys that vary.
  const middle = parameters.map((parameter) => levelAt(parameter, 0.5));
  const scenario = await variant([]).catch(() => variant(overridesOf(parameters, middle)));
  return { scenario: { ...scenario, warnings: [...scenario.warnings, ...warnings] }, variant, parameters };
}
