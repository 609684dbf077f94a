import { keyOfSeed, Sequence } from "../../engine/random.js";
import { Findings, InputError } from "../../tables/problems.js";
import { EmptyCells } from "../empty-cells.js";
import { measureOrNone } from "../measures.js";
import { overridesOf, type Range } from "../parameters.js";
import { type Runner, replicateSeed, type Trial, type Variant } from "../runner.js";
import { type Estimate, Moments } from "../summary.js";
import { type Evaluate, type Gaps, lossOf, type Point } from "./gaps.js";
import { searchGrid } from "./grid-search.js";
import { type Identification, identify } from "./identification.js";
import { type CalibrationPlan, finerLevels, type Grid, shareOf, valueAt } from "./plan.js";
import { type Found, search } from "./search.js";
import { checkTargetCells, checkTargets, type Target } from "./targets.js";

/** One run. `figures` has one for each target, NaN where it has no value. */
export interface Tried {
  readonly stage: "fit" | "check";
  readonly values: readonly number[];
  readonly seed: number | string;
  readonly figures: readonly number[];
  readonly loss: number;
  readonly warnings: readonly string[];
}

export interface FittedParameter extends Identification {
  readonly range: Range;
  readonly start: number;
  readonly value: number;
  /** An approximate interval, within the bounds. */
  readonly low: number;
  readonly high: number;
  readonly bound?: "lower" | "upper";
  /** At an end of the finer grid that is no bound, so that a better value may lie just beyond. */
  readonly atGridEnd: boolean;
}

export interface Fit {
  readonly target: Target;
  /** On the fresh seeds. The mean is NaN if none gave a value. */
  readonly simulated: Estimate;
  /** Simulated less wanted, in tolerances. */
  readonly gap: number;
  readonly met: boolean;
}

export interface Calibration {
  readonly plan: CalibrationPlan;
  readonly parameters: readonly FittedParameter[];
  readonly fits: readonly Fit[];
  /** Of the means on the fresh seeds. */
  readonly loss: number;
  readonly tried: readonly Tried[];
  /** Warnings of the targets' cells that nobody was in, in some runs. */
  readonly emptyCells: readonly string[];
}

/** A search on noisy runs can stop just short of the bound that holds it. */
const NEAR_BOUND = 0.01;

function fitOf(target: Target, figures: readonly number[]): Fit {
  const moments = new Moments();
  for (const figure of figures.filter(Number.isFinite)) moments.add(figure);
  const estimate = moments.estimate();
  const simulated = estimate.runs > 0 ? estimate : { ...estimate, mean: Number.NaN };
  const gap = (simulated.mean - target.value) / target.tolerance;
  return { target, simulated, gap, met: Math.abs(gap) <= 1 };
}

/** With the levels of the finer grid, if there was one. */
async function find(plan: CalibrationPlan, evaluate: Evaluate): Promise<(Found & { fine?: number[][] }) | undefined> {
  const { parameters, grid } = plan;
  const random = new Sequence(keyOfSeed(plan.seed), "calibration");
  const start = parameters.map((range, axis) => shareOf(range, plan.start[axis]));
  const grains = parameters.map(({ whole, low, high }) => (whole ? 1 / (high - low + 1) : 0));
  if (!grid) return search({ start, grains, random, budget: plan.runs - plan.checks }, evaluate);
  await evaluate([{ point: start, replicate: 0 }]);
  const { levels, seeds, refine } = grid;
  const shares = (all: Grid["levels"]): number[][] =>
    all.map((own, axis) => own.map((level) => shareOf(parameters[axis], level)));
  let fine: number[][] | undefined;
  const finer = (times: number, best: Point): number[][] => {
    fine = parameters.map((range, axis) => finerLevels(range, levels[axis].length, times, valueAt(range, best[axis])));
    return shares(fine);
  };
  const found = await searchGrid(
    { axes: shares(levels), finer: refine ? (best) => finer(refine, best) : undefined, grains, random, seeds },
    evaluate,
  );
  return found && { ...found, fine };
}

export async function calibrate(plan: CalibrationPlan, variant: Variant, runner: Runner): Promise<Calibration> {
  const { parameters, targets } = plan;
  const tried: Tried[] = [];
  const emptyCells = new EmptyCells(targets);
  const valuesAt = (point: Point): number[] => parameters.map((range, axis) => valueAt(range, point[axis]));
  // The search sees nothing else, so a held-out target cannot influence it.
  const gapsOf = (figures: readonly number[]): Gaps =>
    targets.flatMap(({ use, value, tolerance }, at) => (use === "fit" ? (figures[at] - value) / tolerance : []));

  async function runAll(stage: Tried["stage"], runs: readonly Pick<Tried, "values" | "seed">[]): Promise<Tried[]> {
    async function* trials(): AsyncIterable<Trial> {
      let scenario: Trial["scenario"] | undefined;
      for (const [index, { values, seed }] of runs.entries()) {
        if (!scenario || values.join() !== runs[index - 1].values.join()) {
          scenario = await variant(overridesOf(parameters, values));
          checkTargetCells(targets, scenario, new Findings());
        }
        yield { scenario, seed };
      }
    }
    const first = tried.length;
    for await (const result of runner.run(trials())) {
      emptyCells.add(result);
      if (tried.length === 0) {
        checkTargets(targets, result, new Findings());
        // Other values may bring people into a state, but seldom into a year or an age.
        emptyCells.check("outOfRange");
      }
      const figures = targets.map(({ measure }) => measureOrNone(measure, result) ?? Number.NaN);
      const { warnings } = result;
      tried.push({ stage, ...runs[tried.length - first], figures, loss: lossOf(gapsOf(figures)), warnings });
    }
    return tried.slice(first);
  }

  runner.plan(plan.runs);
  const found = await find(plan, async (attempts) => {
    const runs = attempts.map((one) => ({
      values: valuesAt(one.point),
      seed: replicateSeed(plan.seed, one.replicate),
    }));
    return (await runAll("fit", runs)).map(({ figures }) => gapsOf(figures));
  });
  if (!found) {
    emptyCells.check();
    const lacking = targets.filter(
      ({ use }, at) => use === "fit" && tried.some((run) => Number.isNaN(run.figures[at])),
    );
    const fix = "Give it more years, raise --size, or start from values at which it has one.";
    throw new InputError(
      lacking.map(({ place, measure }) => ({ ...place, cause: `${measure.name} has no value in the runs tried`, fix })),
    );
  }

  runner.plan(tried.length + plan.checks);
  const values = valuesAt(found.point);
  const seeds = Array.from({ length: plan.checks }, (_, check) => `${plan.seed}/check/${check + 1}`);
  const checks = await runAll(
    "check",
    seeds.map((seed) => ({ values, seed })),
  );
  emptyCells.check();
  const fits = targets.map((target, at) =>
    fitOf(
      target,
      checks.map(({ figures }) => figures[at]),
    ),
  );
  const fitted = fits.filter(({ target }) => target.use === "fit");
  const errors = fitted.map(({ simulated, target }) => (simulated.sd ?? 0) / Math.sqrt(found.seeds) / target.tolerance);
  const described = identify(found.slopes, errors).map((identification, axis): FittedParameter => {
    const [range, value] = [parameters[axis], values[axis]];
    const width = range.high - range.low;
    // A grid cannot tell its best level from what lies between that and the next.
    const fine = found.fine?.[axis];
    const atGridEnd = (value === fine?.[0] && value > range.low) || (value === fine?.at(-1) && value < range.high);
    const finer = atGridEnd ? 1 : (plan.grid?.refine ?? 1);
    const halfStep = plan.grid ? 0.5 / (plan.grid.levels[axis].length - 1) / finer : 0;
    const reach = Math.hypot(identification.margin, halfStep) * width;
    const [low, high] = [Math.max(range.low, value - reach), Math.min(range.high, value + reach)];
    const isNear = (bound: number): boolean => Math.abs(value - bound) <= NEAR_BOUND * width;
    const bound = isNear(range.low) ? "lower" : isNear(range.high) ? "upper" : undefined;
    return { ...identification, range, start: plan.start[axis], value, low, high, bound, atGridEnd };
  });
  return {
    plan,
    parameters: described,
    fits,
    loss: lossOf(fitted.map(({ gap }) => gap)),
    tried,
    emptyCells: emptyCells.warnings,
  };
}
