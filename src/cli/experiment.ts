import { join } from "node:path";
import type { Runner } from "../experiments/runner.js";
import type { ExperimentResults } from "../output/write-experiment.js";
import type { Scenario } from "../scenario/scenario.js";
import { describeProblem } from "../tables/problems.js";
import { countFlag, SCENARIO_FLAGS, valueFlag } from "./flags.js";
import { formatSeconds } from "./progress.js";
import type { RunnerFlags } from "./runner.js";
import { print, warn } from "./terminal.js";

export const EXPERIMENT_FLAGS = {
  out: valueFlag("out", "The folder for the results (default: in runs/)", "a folder", (path) => path),
  ...SCENARIO_FLAGS,
  replicates: countFlag("replicates", "How many runs to average, each with a seed of its own"),
  threads: countFlag("threads", "The most threads to use (default: all cores)"),
  queue: valueFlag("queue", "Run on the workers of this Redis: redis://HOST:PORT", "a Redis URL", (url) => url),
  report: { type: "boolean", default: true, describe: "Write report.html; --no-report leaves it out" },
  quiet: { type: "boolean", describe: "No progress or summary; warnings still show" },
} as const;

export interface ExperimentFlags extends RunnerFlags {
  readonly out?: string;
  readonly report?: boolean;
}

/**
 * Gives `body` a runner, writes what it finds, and tells the user. The first of `scenarios` gives the folder's
 * seed. Their warnings are shown here.
 */
export async function runExperiment(
  flags: ExperimentFlags,
  defaultOut: string,
  scenarios: readonly Scenario[],
  body: (runner: Runner, signal: AbortSignal) => Promise<ExperimentResults>,
): Promise<void> {
  const { out = defaultOut, report = true } = flags;
  const early = new Set(scenarios.flatMap(({ warnings }) => warnings.map(describeProblem)));
  warn([...early]);
  const { withRunner } = await import("./runner.js");
  const { writeExperiment } = await import("../output/write-experiment.js");
  const { REPORT_FILE } = await import("../output/write-run.js");
  let found: ExperimentResults | undefined;
  const { lines, warnings, hasReport } = await withRunner(flags, out, ({ runner, command, signal }) =>
    writeExperiment(scenarios, async () => (found = await body(runner, signal)), { out, report, command, signal }),
  ).catch((error) => {
    // Where the folder cannot be written, the screen is the only place left for what a long search has found.
    if (found) {
      warn(found.warnings);
      print(found.lines.filter((line) => !line.includes("lifecourse run ")));
    }
    throw error;
  });
  warn([...new Set(warnings)].filter((warning) => !early.has(warning)));
  if (flags.quiet) return;
  print([
    ...lines,
    "",
    `Done in ${formatSeconds(performance.now() / 1000)}. The tables are in ${out}`,
    ...(hasReport ? [`For the charts, open ${join(out, REPORT_FILE)}`] : []),
  ]);
}
