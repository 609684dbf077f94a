import { EmptyCells } from "../empty-cells.js";
import { checkCells, type Measure, readMeasure } from "../measures.js";
import { type Level, levelAt, overridesOf, type Parameter } from "../parameters.js";
import { type Runner, replicateSeed, type Trial, type Variant } from "../runner.js";
import type { Analysis, Estimate } from "./indices.js";
import { morris, morrisRuns } from "./morris.js";
import { sobol, sobolRuns } from "./sobol.js";

/** `ranks` is the index that orders the parameters, and that is held against the seed's. */
export const METHODS = {
  morris: { analysis: morris, runs: morrisRuns, samples: 10, ranks: "muStar" },
  sobol: { analysis: sobol, runs: sobolRuns, samples: 128, ranks: "total" },
} as const;

export interface SensitivityPlan {
  readonly method: keyof typeof METHODS;
  /** Trajectories for Morris, and pairs of points for Sobol. */
  readonly samples: number;
  readonly parameters: readonly Parameter[];
  readonly measures: readonly Measure[];
  readonly seed: number | string;
}

export interface Influence {
  /** A parameter's path, or `seed`. */
  readonly factor: string;
  readonly indices: Readonly<Record<string, Estimate>>;
  /** Its ranking index lies wholly above the seed's interval. */
  readonly exceedsNoise: boolean;
}

export interface Sensitivity extends SensitivityPlan {
  /** For each measure, the parameters from the most influential down, and then the seed. */
  readonly influences: readonly (readonly Influence[])[];
  readonly runs: readonly { levels: readonly Level[]; seed: number | string; values: readonly number[] }[];
  readonly warnings: readonly string[];
}

export async function studySensitivity(plan: SensitivityPlan, variant: Variant, runner: Runner): Promise<Sensitivity> {
  const { method, parameters, measures } = plan;
  const analysis: Analysis<string> = METHODS[method].analysis(parameters.length, plan.samples, plan.seed);
  const runs = analysis.probes.map(({ shares, replicate }) => ({
    levels: parameters.map((parameter, index) => levelAt(parameter, shares[index])),
    seed: replicateSeed(plan.seed, replicate),
    values: [] as number[],
  }));
  async function* trials(): AsyncIterable<Trial> {
    for (const { levels, seed } of runs) {
      const scenario = await variant(overridesOf(parameters, levels));
      for (const measure of measures) checkCells(measure, scenario);
      yield { scenario, seed };
    }
  }
  runner.plan(runs.length);
  const warnings: string[] = [];
  const emptyCells = new EmptyCells(measures.map((measure) => ({ measure })));
  let done = 0;
  for await (const result of runner.run(trials())) {
    // One run's are enough: the others would repeat them with other figures.
    if (warnings.length === 0) warnings.push(...result.warnings.map((warning) => `In run ${done + 1}: ${warning}`));
    runs[done++].values = measures.map((measure) => readMeasure(measure, result));
    emptyCells.add(result);
  }
  emptyCells.check();
  warnings.push(...emptyCells.warnings);

  const { ranks } = METHODS[method];
  const influences = measures.map(({ name }, column) => {
    const values = runs.map((run) => run.values[column]);
    const all = analysis.indices(values);
    const noise = all[parameters.length];
    const ranked = parameters
      .map(({ path }, at) => ({ factor: path, indices: all[at], exceedsNoise: all[at][ranks].low > noise[ranks].high }))
      .sort((one, other) => other.indices[ranks].value - one.indices[ranks].value || 0);
    if (values.every((value) => value === values[0])) {
      warnings.push(`${name} is ${values[0]} in every run, so it says nothing of the parameters.`);
    } else if (!ranked.some(({ exceedsNoise }) => exceedsNoise)) {
      warnings.push(
        `No parameter clearly moves ${name} more than the seed does. Raise --size or --samples, or widen the ranges.`,
      );
    }
    return [...ranked, { factor: "seed", indices: noise, exceedsNoise: false }];
  });
  return { ...plan, influences, runs, warnings };
}
