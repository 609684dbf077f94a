import { join } from "node:path";
import type { CommandModule, InferredOptionTypes } from "yargs";
import type { Outcome, RunOptions } from "../models/outcome.js";
import { describeProblem } from "../tables/problems.js";
import { interruptions, writeFailure } from "./failure.js";
import { loadOptions, SCENARIO_ARGUMENT, SCENARIO_FLAGS, valueFlag } from "./flags.js";
import { ProgressBar } from "./progress.js";
import { print, warn } from "./terminal.js";

const FLAGS = {
  out: valueFlag("out", "The folder for the tables (default: runs/<scenario>-expected)", "a folder", (path) => path),
  ...SCENARIO_FLAGS,
  quiet: { type: "boolean", describe: "No progress or summary; warnings still show" },
} as const;

export const expect: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { scenario: string }> = {
  command: "expect <scenario>",
  describe: "Solve a scenario whose lives do not interact, with no random numbers",
  builder: (command) => command.positional("scenario", { ...SCENARIO_ARGUMENT, demandOption: true }).options(FLAGS),
  async handler(flags) {
    const { loadScenario } = await import("../scenario/load.js");
    const scenario = await loadScenario(flags.scenario, loadOptions(flags));
    warn(scenario.warnings.map(describeProblem));

    const { describeAccuracy, expectedOutcome, planOrRefuse, solve } = await import(
      "../models/lifecourse/expect/solve.js"
    );
    const { writeRun } = await import("../output/write-run.js");
    const { expectedSummary } = await import("./expected-summary.js");
    const { lifeCourseInputs } = await import("../scenario/life-courses.js");
    const plan = planOrRefuse(lifeCourseInputs(scenario, "expect", "Use `run`, with --replicates for a precise mean."));
    let accuracy = "";
    async function solving(options: RunOptions): Promise<Outcome> {
      const solution = await solve(plan, options);
      accuracy = describeAccuracy(solution);
      return expectedOutcome(solution);
    }
    const out = flags.out ?? join("runs", `${scenario.stem}-expected`);
    const bar = flags.quiet ? undefined : new ProgressBar();
    const finished = await writeRun(scenario, solving, {
      out,
      events: "none",
      report: false,
      command: ["lifecourse", ...process.argv.slice(2)],
      signal: interruptions(),
      progress: (share) => bar?.show(share),
    })
      .catch((error) => Promise.reject(writeFailure(out, error)))
      .finally(() => bar?.clear());

    warn(finished.record.warnings.slice(scenario.warnings.length));
    if (!flags.quiet) print(expectedSummary(finished, accuracy, out));
  },
};
