import { join } from "node:path";
import type { CommandModule, InferredOptionTypes } from "yargs";
import { DEFAULT_RUNS_A_POINT } from "../experiments/defaults.js";
import { EXPERIMENT_FLAGS, runExperiment } from "./experiment.js";
import { countFlag, SCENARIO_ARGUMENT } from "./flags.js";
import { ProgressBar } from "./progress.js";

const REPEATABLE = { type: "string", array: true, requiresArg: true } as const;

const FLAGS = {
  vary: {
    ...REPEATABLE,
    demandOption: "Say what to vary, as in --vary sexRatio=1..1.1:3.",
    describe: "A key and its values: PATH=LOW..HIGH, PATH=LOW..HIGH:N or PATH=a,b,c; repeatable",
  },
  lhs: countFlag("lhs", "Take a Latin hypercube of this many points, in place of the whole grid"),
  measure: {
    ...REPEATABLE,
    describe:
      "A figure to show: INDICATOR[:SEX][@YEAR or @FROM-TO], TABLE.MEASURE[COLUMN=LABEL,...], or A/B; repeatable",
  },
  ...EXPERIMENT_FLAGS,
  replicates: countFlag("replicates", `How many runs at each point (default: ${DEFAULT_RUNS_A_POINT})`),
} as const;

export const sweep: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { scenario: string }> = {
  command: "sweep <scenario>",
  describe: "Run a scenario over a grid or a Latin hypercube of its keys",
  builder: (command) => command.positional("scenario", { ...SCENARIO_ARGUMENT, demandOption: true }).options(FLAGS),
  async handler(flags) {
    const { replicates = DEFAULT_RUNS_A_POINT, lhs } = flags;
    const { parseMeasure } = await import("../experiments/measures.js");
    const { levelAt } = await import("../experiments/parameters.js");
    const { design, loadPoints } = await import("../experiments/sweep-points.js");
    const { readVaried } = await import("./varied.js");
    const measures = [...new Set(flags.measure?.map((text) => String(text).trim()))].map(parseMeasure);
    const { variant, parameters } = await readVaried(flags);
    // The scenario need not be whole without the keys that vary.
    const [{ scenario }] = await loadPoints(parameters, [parameters.map((one) => levelAt(one, 0))], variant);
    const { seed } = scenario;
    const bar = flags.quiet ? undefined : new ProgressBar();
    const points = await loadPoints(parameters, design(parameters, seed, lhs), variant, (share) =>
      bar?.show(share),
    ).finally(() => bar?.clear());

    const first = points[0].scenario;
    const all = {
      ...first,
      files: points.flatMap((point) => point.scenario.files),
      warnings: points.flatMap((point) => point.scenario.warnings),
    };
    const { sweepResults } = await import("./sweep-results.js");
    await runExperiment(flags, join("runs", `${first.stem}-sweep`), [all], (runner) =>
      sweepResults(runner, { parameters, points, isGrid: lhs === undefined }, { seed, replicates, measures }),
    );
  },
};
