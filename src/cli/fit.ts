import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import type { CommandModule, InferredOptionTypes } from "yargs";
import { rounded } from "../experiments/rounded.js";
import type { Estimate } from "../models/dynamic-choice/estimation/fit.js";
import type { ChoiceInputs } from "../models/dynamic-choice/format.js";
import { shellPath } from "../output/shell-word.js";
import type { Scenario } from "../scenario/scenario.js";
import { Findings, InputError } from "../tables/problems.js";
import { EXPERIMENT_FLAGS, runExperiment } from "./experiment.js";
import { countFlag, listFlag, SCENARIO_ARGUMENT, valueFlag } from "./flags.js";
import { formatSeconds } from "./progress.js";
import { aligned, tell } from "./terminal.js";

const MODEL = "dynamic-choice";
const SCENARIO_FILE = "fitted.yaml";

const FLAGS = {
  panel: {
    ...valueFlag("panel", "A table with a row a person and year", "a file", (path) => path),
    demandOption: true,
  },
  vary: { ...listFlag("vary", "A parameter to estimate, as NAME or NAME=START; repeatable"), demandOption: true },
  iterations: countFlag("iterations", "The most steps of the search (default: 100)"),
  out: EXPERIMENT_FLAGS.out,
  set: EXPERIMENT_FLAGS.set,
  threads: EXPERIMENT_FLAGS.threads,
  quiet: EXPERIMENT_FLAGS.quiet,
} as const;

function corridorOf(name: string, { model, inputs }: Scenario): ChoiceInputs {
  if (model !== MODEL) {
    const cause = `\`fit\` needs the likelihood of \`model: ${MODEL}\`, and this scenario's model is ${model}`;
    const fix =
      "Use a scenario such as mexico-choice. For other models, see `lifecourse calibrate` and `lifecourse estimate`.";
    throw new InputError([{ file: name, cause, fix }]);
  }
  if ((inputs as ChoiceInputs).whatIf.wives === "held") {
    const cause = "`whatIf.wives: held` is a thought experiment, which no panel can come from";
    throw new InputError([{ file: name, cause, fix: "Fit the scenario that it extends." }]);
  }
  return inputs as ChoiceInputs;
}

function estimateRow(one: Estimate): string[] {
  const rest =
    one.status === "estimated"
      ? [rounded(one.error, 3), `${rounded(one.low)} to ${rounded(one.high)}`]
      : ["none", one.status];
  return [one.name, rounded(one.start), rounded(one.value), ...rest];
}

export const fit: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { scenario: string }> = {
  command: "fit <scenario>",
  describe: "Estimate the dynamic-choice model's parameters from a panel",
  builder: (command) => command.positional("scenario", { ...SCENARIO_ARGUMENT, demandOption: true }).options(FLAGS),
  async handler(flags) {
    const { fitPanel } = await import("../models/dynamic-choice/estimation/fit.js");
    const { readPanel } = await import("../models/dynamic-choice/estimation/read-panel.js");
    const { describePanel, fitTables, fitWarnings, logLikelihoodText, verdict } = await import(
      "../models/dynamic-choice/estimation/results.js"
    );
    const { readStarts } = await import("../models/dynamic-choice/estimation/starts.js");
    const { realPath } = await import("../output/destination.js");
    const { extensionOf } = await import("../scenario/extension.js");
    const { absolutePath, shownName } = await import("../scenario/files.js");
    const { openScenario } = await import("../scenario/load.js");
    const { withInputFile } = await import("./input-file.js");

    const load = await openScenario(flags.scenario);
    const scenario = await load({ set: flags.set });
    const corridor = corridorOf(flags.scenario, scenario);
    const findings = new Findings();
    const starts = readStarts(flags.vary, corridor, findings);
    const path = absolutePath(flags.panel, process.cwd());
    const panel = await readPanel(path, corridor, findings);
    const recorded = await withInputFile(scenario, path, findings);
    const { out = join("runs", `${scenario.stem}-fit`), threads = availableParallelism(), iterations } = flags;
    const say = (line: string): void => tell(flags.quiet ? [] : [line]);
    say(describePanel(panel));

    let hasConverged = false;
    await runExperiment({ ...flags, report: false }, out, [recorded], async (_, signal) => {
      const found = await fitPanel(corridor, panel, starts, {
        ...{ file: shownName(path), threads, iterations, signal },
        progress: (iteration, total) =>
          say(
            `Iteration ${iteration}: log-likelihood ${logLikelihoodText(total)}, at ${formatSeconds(performance.now() / 1000)}`,
          ),
        searched: () => say("Checking the maximum, for the standard errors."),
      });
      const { converged, estimates, logLikelihood } = found;
      hasConverged = converged;
      const options = {
        set: [...(flags.set ?? []), ...estimates.map(({ name, value }) => `parameters.${name}=${value}`)],
      };
      // Behind a link, ".." depends on the way in, so no relative path would always hold.
      const folder = realPath(out) === resolve(out) ? out : undefined;
      const doubts = estimates.flatMap(({ name, status }) => (status === "estimated" ? [] : `${name}: ${status}`));
      const comment = [`Fitted to ${flags.panel} by lifecourse fit.`, verdict(found), ...doubts];
      const yaml = await extensionOf(flags.scenario, options, await load(options), folder, comment);
      return {
        title: `Fit of ${scenario.name}`,
        tables: fitTables(found),
        files: { [SCENARIO_FILE]: yaml },
        lines: [
          ...aligned([
            ["Parameter", "Start", "Estimate", "Standard error", "95% interval"],
            ...estimates.map(estimateRow),
          ]),
          "",
          verdict(found),
          ...(converged ? [`To use these values: lifecourse run ${shellPath(join(out, SCENARIO_FILE))}`] : []),
        ],
        warnings: fitWarnings(found),
        sections: [],
        record: { converged, logLikelihood, households: panel.length },
      };
    });
    if (!hasConverged) process.exitCode = 1;
  },
};
