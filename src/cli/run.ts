import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { CommandModule, InferredOptionTypes } from "yargs";
import type { ExactCheck, ModelEntry } from "../models/entry.js";
import { DEFAULT_SCENARIO, loadEntry, loadFormat, loadModel, requirePart } from "../models/registry.js";
import type { FinishedRun } from "../output/finished-run.js";
import type { WriteOptions } from "../output/write-run.js";
import type { Scenario } from "../scenario/scenario.js";
import { describeProblem } from "../tables/problems.js";
import { EXPERIMENT_FLAGS } from "./experiment.js";
import { usageError } from "./failure.js";
import { countFlag, loadOptions, SCENARIO_ARGUMENT, SCENARIO_FLAGS, valueFlag } from "./flags.js";
import { runOnce, type Writing } from "./run-once.js";
import { print, warn } from "./terminal.js";

const FORMATS: readonly WriteOptions["events"][] = ["csv", "parquet", "none"];
const FORMAT_NAMES = `${FORMATS.slice(0, -1).join(", ")} or ${FORMATS.at(-1)}`;

const NOTHING_TO_QUEUE =
  "--queue needs --replicates of 2 or more, or a single run of linked lives with `communities` of 2 or more.";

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

/** The comparison with an exact answer: a full one for `--verify`, and otherwise a brief one for the report. */
async function checkOf(
  entry: ModelEntry,
  scenario: Scenario,
  { verify, report }: InferredOptionTypes<typeof FLAGS>,
): Promise<ExactCheck | undefined> {
  if (!entry.exactCheck || !(verify || report)) return undefined;
  const { briefCheck, fullCheck } = await entry.exactCheck();
  return verify ? fullCheck(scenario) : briefCheck(scenario);
}

export const run: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { scenario: string }> = {
  command: "run [scenario]",
  describe: "Simulate a scenario and write a run folder",
  builder: (command) =>
    command.positional("scenario", { ...SCENARIO_ARGUMENT, default: DEFAULT_SCENARIO }).options(FLAGS),
  async handler(flags) {
    if (flags.queue !== undefined && flags.replicates === 1) throw usageError(NOTHING_TO_QUEUE);
    const { loadScenario } = await import("../scenario/load.js");
    const scenario = await loadScenario(flags.scenario, loadOptions(flags));
    const queuesParts = flags.queue !== undefined && flags.replicates === undefined;
    if (queuesParts && ((await loadFormat(scenario.model)).partsOf?.(scenario.inputs) ?? 1) < 2) {
      throw usageError(NOTHING_TO_QUEUE);
    }
    warn(scenario.warnings.map(describeProblem));

    if (flags.verify) await requirePart(scenario, "--verify", (entry) => entry.exactCheck);
    for (const name of ["episodes", "kinship"] as const) {
      if (flags[name]) await requirePart(scenario, `--${name}`, (entry) => entry[name]);
    }
    const entry = await loadEntry(scenario.model);
    const model = await loadModel(scenario.model);
    const kinship = await entry.kinship?.();
    const { writeRun } = await import("../output/write-run.js");
    const { summary } = await import("./summary.js");
    const check = await checkOf(entry, scenario, flags);
    const out = flags.out ?? join("runs", scenario.stem);
    const write: Writing = (options) =>
      writeRun(scenario, (runOptions) => model.run(scenario.inputs, runOptions), {
        out,
        events: flags.events ?? "csv",
        episodes: flags.episodes,
        report: flags.report,
        kinship: kinship?.kinshipOption(flags.kinship, !flags.report && flags.events === "none"),
        check,
        threads: flags.threads ?? availableParallelism(),
        ...options,
      });
    let finished: FinishedRun;
    if (queuesParts) finished = await (await import("./run-parts.js")).runParts(scenario, flags, out, write);
    else if (flags.replicates === undefined) finished = await runOnce(write, out, flags.quiet);
    else
      finished = await (await import("./run-replicates.js")).runReplicates(
        scenario,
        flags.replicates,
        flags,
        out,
        write,
      );

    warn(finished.record.warnings.slice(scenario.warnings.length));
    if (!flags.quiet) print(await summary(finished, out));
    if (!flags.verify || !finished.verification) return;
    const { agrees, verdict, method } = finished.verification;
    if (!flags.quiet) print(["", verdict, method]);
    if (!agrees) process.exitCode = 1;
  },
};
