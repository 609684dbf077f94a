import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { CommandModule, InferredOptionTypes } from "yargs";
import type { WriteOptions } from "../output/write-run.js";
import type { Scenario } from "../scenario/scenario.js";
import { describeProblem } from "../tables/problems.js";
import { EXPERIMENT_FLAGS } from "./experiment.js";
import { interruptions, usageError, writeFailure } from "./failure.js";
import { countFlag, loadOptions, SCENARIO_ARGUMENT, SCENARIO_FLAGS, valueFlag } from "./flags.js";
import { ProgressBar } from "./progress.js";
import type { Writing } from "./run-replicates.js";
import { print, warn } from "./terminal.js";

const FORMATS: readonly WriteOptions["events"][] = ["csv", "parquet", "none"];
const FORMAT_NAMES = `${FORMATS.slice(0, -1).join(", ")} or ${FORMATS.at(-1)}`;

const FLAGS = {
  out: valueFlag("out", "The run folder (default: runs/<scenario>)", "a folder", (path) => path),
  ...SCENARIO_FLAGS,
  events: valueFlag("events", `Format of events and people: ${FORMAT_NAMES} (default: csv)`, FORMAT_NAMES, (text) =>
    FORMATS.find((format) => format === text),
  ),
  episodes: { type: "boolean", describe: "Also write episodes, a row a spell, for survival analysis" },
  kinship: { type: "boolean", describe: "Count everyone's kin, not a sample's; --no-kinship counts none" },
  report: { type: "boolean", default: true, describe: "Write report.html; --no-report leaves it out" },
  verify: { type: "boolean", describe: "Compare with the exact answer, and exit with 1 if they disagree" },
  quiet: { type: "boolean", describe: "No progress or summary; warnings still show" },
  threads: EXPERIMENT_FLAGS.threads,
  replicates: countFlag("replicates", "Make this many runs, and write their means and intervals in summary.csv"),
  queue: EXPERIMENT_FLAGS.queue,
} as const;

function runOnce(write: Writing, out: string, isQuiet = false): ReturnType<Writing> {
  const bar = isQuiet ? undefined : new ProgressBar();
  const command = ["lifecourse", ...process.argv.slice(2)];
  return write({ command, signal: interruptions(), progress: (share) => bar?.show(share) })
    .catch((error) => Promise.reject(writeFailure(out, error)))
    .finally(() => bar?.clear());
}

/** Also refuses the flags that the scenario's model has no use for. */
async function checkOf(scenario: Scenario, flags: InferredOptionTypes<typeof FLAGS>): Promise<WriteOptions["check"]> {
  const { hasLifeCourses, lifeCourseInputs } = await import("../scenario/life-courses.js");
  for (const name of ["verify", "episodes", "kinship"] as const)
    if (flags[name]) lifeCourseInputs(scenario, `--${name}`);
  if (!hasLifeCourses(scenario) || !(flags.verify || flags.report)) return undefined;
  const { briefCheck, fullCheck } = await import("./verification.js");
  return (flags.verify ? fullCheck : briefCheck)(lifeCourseInputs(scenario, "--verify"));
}

export const run: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { scenario: string }> = {
  command: "run [scenario]",
  describe: "Simulate a scenario and write a run folder",
  builder: (command) => command.positional("scenario", { ...SCENARIO_ARGUMENT, default: "senegal" }).options(FLAGS),
  async handler(flags) {
    if (flags.queue !== undefined && (flags.replicates ?? 1) < 2) {
      throw usageError("--queue needs --replicates of 2 or more: a single run is done on this machine.");
    }
    const { loadScenario } = await import("../scenario/load.js");
    const scenario = await loadScenario(flags.scenario, loadOptions(flags));
    warn(scenario.warnings.map(describeProblem));

    const { loadModel } = await import("../models/registry.js");
    const model = await loadModel(scenario.model);
    const { kinshipOption } = await import("../models/lifecourse/kinship/index.js");
    const { writeRun } = await import("../output/write-run.js");
    const { summary } = await import("./summary.js");
    const check = await checkOf(scenario, flags);
    const out = flags.out ?? join("runs", scenario.stem);
    const write: Writing = (options) =>
      writeRun(scenario, (runOptions) => model.run(scenario.inputs, runOptions), {
        out,
        events: flags.events ?? "csv",
        episodes: flags.episodes,
        report: flags.report,
        kinship: kinshipOption(flags.kinship, !flags.report && flags.events === "none"),
        check,
        threads: flags.threads ?? availableParallelism(),
        ...options,
      });
    const finished = await (flags.replicates === undefined
      ? runOnce(write, out, flags.quiet)
      : (await import("./run-replicates.js")).runReplicates(scenario, flags.replicates, flags, out, write));

    warn(finished.record.warnings.slice(scenario.warnings.length));
    if (!flags.quiet) print(summary(finished, out));
    if (!flags.verify || !finished.verification) return;
    const { agrees, verdict, method } = finished.verification;
    if (!flags.quiet) print(["", verdict, method]);
    if (!agrees) process.exitCode = 1;
  },
};
