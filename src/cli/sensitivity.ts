import { join } from "node:path";
import type { CommandModule, InferredOptionTypes } from "yargs";
import { InputError } from "../tables/problems.js";
import { EXPERIMENT_FLAGS, runExperiment } from "./experiment.js";
import { countFlag, listFlag, SCENARIO_ARGUMENT, valueFlag } from "./flags.js";
import { aligned, tell } from "./terminal.js";

/** A bootstrap of fewer has too few different resamples to mean anything. */
const MIN_SAMPLES = 4;
const MAX_RUNS = 1_000_000;

// Each sample has seeds of its own, so there is nothing for --replicates to do.
const { replicates: _, ...SHARED_FLAGS } = EXPERIMENT_FLAGS;

const FLAGS = {
  vary: { ...listFlag("vary", "A key and its range, as PATH=LOW..HIGH; repeatable"), demandOption: true },
  measure: {
    ...listFlag("measure", "What to explain, as in population@2050 or health.qalys[sex=female]; repeatable"),
    demandOption: true,
  },
  method: valueFlag("method", "morris (default; few runs) or sobol (shares of variance)", "morris or sobol", (text) =>
    (["morris", "sobol"] as const).find((method) => method === text),
  ),
  samples: countFlag("samples", "Trajectories for morris (default: 10), or base points for sobol (default: 128)"),
  ...SHARED_FLAGS,
} as const;

export const sensitivity: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { scenario: string }> = {
  command: "sensitivity <scenario>",
  describe: "Find which parameters matter to a result",
  builder: (command) => command.positional("scenario", { ...SCENARIO_ARGUMENT, demandOption: true }).options(FLAGS),
  async handler(flags) {
    const { checkCells, parseMeasure } = await import("../experiments/measures.js");
    const { METHODS, studySensitivity } = await import("../experiments/sensitivity/study.js");
    const { EXPLANATIONS, indexTable, influenceRows, runTable } = await import("../experiments/sensitivity/tables.js");
    const { loadVaried } = await import("./varied.js");
    const { method = "morris", samples = METHODS[method].samples } = flags;
    const runs = METHODS[method].runs(flags.vary.length, samples);
    const count = `${runs.toLocaleString("en")} runs`;
    if (samples < MIN_SAMPLES || runs > MAX_RUNS) {
      const cause = samples < MIN_SAMPLES ? "these are too few for an interval" : `this would take ${count}`;
      const fix = `Give ${MIN_SAMPLES} to ${Math.floor(MAX_RUNS / (runs / samples))}.`;
      throw new InputError([{ file: `--samples ${samples}`, cause, fix }]);
    }
    const measures = [...new Set(flags.measure.map((text) => text.trim()))].map(parseMeasure);
    const { scenario, variant, parameters } = await loadVaried(flags);
    for (const measure of measures) checkCells(measure, scenario);
    const design = `${method === "morris" ? "Morris screening" : "Sobol analysis"} takes ${count}: ${samples} samples of ${runs / samples}.`;
    if (!flags.quiet) tell([design]);

    await runExperiment(flags, join("runs", `${scenario.stem}-sensitivity`), [scenario], async (runner) => {
      const plan = { method, samples, parameters, measures, seed: scenario.seed };
      const study = await studySensitivity(plan, variant, runner);
      const tables = measures.flatMap(({ name }, at) => [
        `What moves ${name}`,
        ...aligned(influenceRows(study.influences[at], method)),
        "",
      ]);
      return {
        title: `Sensitivity of ${scenario.name}`,
        subtitle: design,
        tables: { sensitivity: indexTable(study), points: runTable(study) },
        lines: [...tables, EXPLANATIONS[method]],
        warnings: study.warnings,
        sections: async () => (await import("../output/report/sensitivity.js")).sensitivitySections(study),
        record: { method, samples, runs },
      };
    });
  },
};
