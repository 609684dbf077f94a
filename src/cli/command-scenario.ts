import { resolve } from "node:path";
import type { OpenScenario, ScenarioFlags } from "../models/command.js";
import { realPath } from "../output/destination.js";
import { writeRun } from "../output/write-run.js";
import { extensionOf } from "../scenario/extension.js";
import { openScenario } from "../scenario/load.js";
import { describeProblem } from "../tables/problems.js";
import { runExperiment } from "./experiment.js";
import { loadOptions } from "./flags.js";
import { withInputFile } from "./input-file.js";
import { runOnce, type Writing } from "./run-once.js";
import { warn } from "./terminal.js";

/** Loads the scenario of a model's command. */
export async function commandScenario(
  name: string,
  flags: ScenarioFlags & { readonly quiet?: boolean },
): Promise<OpenScenario> {
  const load = await openScenario(name);
  const options = loadOptions(flags);
  const scenario = await load(options);
  let recorded = scenario;
  return {
    scenario,
    warn: () => warn(scenario.warnings.map(describeProblem)),
    async writeTables(out, simulation) {
      const write: Writing = (given) =>
        writeRun(recorded, simulation, { out, events: "none", report: false, ...given });
      const finished = await runOnce(write, out, flags.quiet);
      warn(finished.record.warnings.slice(scenario.warnings.length));
      return finished;
    },
    async addInput(path, findings) {
      recorded = await withInputFile(recorded, path, findings);
    },
    writeSearch: (out, search) =>
      runExperiment({ ...flags, report: false }, out, [recorded], async (_, signal) => ({
        ...(await search(signal)),
        sections: [],
      })),
    async extension(out, overrides, comment) {
      const changed = { ...options, set: [...(options.set ?? []), ...overrides] };
      // Behind a link, ".." depends on the way in, so no relative path would always hold.
      const folder = realPath(out) === resolve(out) ? out : undefined;
      return extensionOf(name, changed, await load(changed), folder, comment);
    },
  };
}
