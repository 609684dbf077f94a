import { rounded } from "../experiments/rounded.js";
import type { CommandHost } from "../models/command.js";
import { shellPath } from "../output/shell-word.js";
import { EXPERIMENT_FLAGS } from "./experiment.js";
import { countFlag, listFlag, PROCESS_FLAG, SCENARIO_ARGUMENT, SCENARIO_FLAGS, valueFlag } from "./flags.js";
import { formatSeconds, ProgressBar } from "./progress.js";
import { tableSummary } from "./table-summary.js";
import { aligned, print, tell, warn } from "./terminal.js";

/** What the commands of the model with this name get from the command line. */
export function commandHost(model: string): CommandHost {
  return {
    model,
    flags: {
      scenarioArgument: SCENARIO_ARGUMENT,
      scenario: SCENARIO_FLAGS,
      shared: { ...EXPERIMENT_FLAGS, process: PROCESS_FLAG },
      path: (name, describe, wanted) => valueFlag(name, describe, wanted, (path) => path),
      count: countFlag,
      list: listFlag,
    },
    text: { aligned, formatSeconds, rounded, shellPath, tableSummary },
    print,
    tell,
    warn,
    progressBar: () => new ProgressBar(),
    async inputFile(name) {
      const { absolutePath, shownName } = await import("../scenario/files.js");
      const path = absolutePath(name, process.cwd());
      return { path, shown: shownName(path) };
    },
    openScenario: async (name, flags) => (await import("./command-scenario.js")).commandScenario(name, flags),
    openRun: async (folder, options) => (await import("../output/open-run.js")).openRun(folder, options),
  };
}
