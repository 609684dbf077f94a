import { join, resolve } from "node:path";
import type { CommandModule, InferredOptionTypes } from "yargs";
import type { Target } from "../experiments/calibration/targets.js";
import { shellPath } from "../output/shell-word.js";
import type { Scenario } from "../scenario/scenario.js";
import { Findings } from "../tables/problems.js";
import { EXPERIMENT_FLAGS, runExperiment } from "./experiment.js";
import { countFlag, listFlag, loadOptions, SCENARIO_ARGUMENT, valueFlag } from "./flags.js";
import { aligned, tell } from "./terminal.js";

const SCENARIO_FILE = "calibrated.yaml";

const FLAGS = {
  vary: { ...listFlag("vary", "A key and its bounds, as PATH=LOW..HIGH; repeatable"), demandOption: true },
  targets: {
    ...valueFlag("targets", "A table of indicator, year, value and tolerance", "a file", (path) => path),
    demandOption: true,
  },
  method: valueFlag("method", "search (default) or grid", "search or grid", (text) =>
    (["search", "grid"] as const).find((method) => method === text),
  ),
  budget: countFlag("budget", "The most runs, with the check (default: 40, and 15 a parameter; at least 70)"),
  refine: countFlag("refine", "Follow a grid with one this many times finer, around its best point"),
  ...EXPERIMENT_FLAGS,
  replicates: countFlag("replicates", "How many fresh seeds check the best point (default: 10)"),
} as const;

/** The targets, and the scenario with their file among its inputs. */
async function withTargets(name: string, scenario: Scenario): Promise<{ targets: Target[]; recorded: Scenario }> {
  const { checkTargetCells, readTargetsFile } = await import("../experiments/calibration/targets.js");
  const { absolutePath } = await import("../scenario/files.js");
  const { withInputFile } = await import("./input-file.js");
  const path = absolutePath(name, process.cwd());
  const findings = new Findings();
  const targets = await readTargetsFile(path, findings);
  checkTargetCells(targets, scenario, findings);
  return { targets, recorded: await withInputFile(scenario, path, findings) };
}

export const calibrate: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { scenario: string }> = {
  command: "calibrate <scenario>",
  describe: "Find the parameter values that fit a table of targets",
  builder: (command) => command.positional("scenario", { ...SCENARIO_ARGUMENT, demandOption: true }).options(FLAGS),
  async handler(flags) {
    const { calibrate: findBest } = await import("../experiments/calibration/calibrate.js");
    const { describePlan, planCalibration } = await import("../experiments/calibration/plan.js");
    const { calibrationTables, fitRows, parameterRows, verdict } = await import("../experiments/calibration/tables.js");
    const { calibrationWarnings } = await import("../experiments/calibration/warnings.js");
    const { overridesOf } = await import("../experiments/parameters.js");
    const { realPath } = await import("../output/destination.js");
    const { extensionOf } = await import("../scenario/extension.js");
    const { loadVaried } = await import("./varied.js");
    const { scenario, variant, parameters } = await loadVaried(flags);
    const { targets, recorded } = await withTargets(flags.targets, scenario);
    const { method = "search", budget, replicates: checks, out = join("runs", `${scenario.stem}-calibration`) } = flags;
    const { settings, seed } = scenario;
    const plan = planCalibration({ method, parameters, targets, settings, seed, budget, checks, refine: flags.refine });
    const design = describePlan(plan);
    if (!flags.quiet) tell([design]);
    const processFlags = (flags.process ?? []).map((file) => ` --process ${shellPath(file)}`).join("");

    await runExperiment(flags, out, [recorded], async (runner) => {
      const found = await findBest(plan, variant, runner);
      const values = found.parameters.map(({ value }) => value);
      const best = overridesOf(parameters, values);
      const options = { ...loadOptions(flags), set: [...(flags.set ?? []), ...best] };
      // Behind a link, ".." depends on the way in, so no relative path would always hold.
      const folder = realPath(out) === resolve(out) ? out : undefined;
      const comment = [`Fitted to ${flags.targets} by lifecourse calibrate:`, ...best.map((one) => `  ${one}`)];
      const yaml = await extensionOf(flags.scenario, options, await variant(best), folder, [
        ...comment,
        verdict(found),
      ]);
      return {
        title: `Calibration of ${scenario.name}`,
        subtitle: design,
        tables: calibrationTables(found),
        files: { [SCENARIO_FILE]: yaml },
        lines: [
          ...aligned(parameterRows(found)),
          "",
          ...aligned(fitRows(found)),
          "",
          verdict(found),
          `To use these values: lifecourse run ${shellPath(join(out, SCENARIO_FILE))}${processFlags}`,
        ],
        warnings: calibrationWarnings(found),
        sections: async () => (await import("../output/report/calibration.js")).calibrationSections(found),
        record: { method, runs: found.tried.length, loss: found.loss },
      };
    });
  },
};
