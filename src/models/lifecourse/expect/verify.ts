import { sumOf, total } from "../../../engine/collections.js";
import { Plan as ProcessPlan } from "../../../processes/plan.js";
import type { Comparison, Outcome, RunOptions, Verification } from "../../outcome.js";
import { Pace } from "../../pace.js";
import type { Inputs } from "../inputs.js";
import { peopleAndEvents } from "../results/lifetime-tables.js";
import { countsOf } from "../results/outcome.js";
import { Summary } from "../results/summary.js";
import { runInBlocks } from "../simulation/blocks.js";
import { comparedDates, isYearsLived, type Quantities, quantitiesIn, quantitiesOf } from "./quantities.js";
import { describeAccuracy, type Plan, planSolution, type Solution, solve, WORK_A_SECOND } from "./solve.js";

/** The chance that a correct run is said to disagree, over all its comparisons. */
const FALSE_ALARMS = 0.001;
/** A count of rare events is far from normal. Adding this much variance, in squared events, covers its long tail. */
const RARE_VARIANCE = 4;
/** What one life can add to the years lived in a state, as one event does to a count. */
const YEARS_A_LIFE = 25;

/** How many small simulations estimate the standard errors, and the people and events in all of them together. */
export interface Effort {
  readonly runs: number;
  readonly lifeEvents: number;
}
const THOROUGH: Effort = { runs: 40, lifeEvents: 2_000_000 };
export const BRIEF: Effort = { runs: 20, lifeEvents: 200_000 };
const BRIEF_WORK = 0.3 * WORK_A_SECOND;
/** Each small simulation must clear and read a tally of all years and states. */
const BRIEF_STATE_YEARS = 2500;

/** A plan for a comparison that nobody asked for, if it would take under about a second. */
export function briefPlan(inputs: Inputs): Plan | undefined {
  const states = inputs.dimensions.reduce((product, { values }) => product * values.length, 2);
  if (states * (inputs.end - inputs.start) > BRIEF_STATE_YEARS) return undefined;
  const plan = planSolution(inputs, BRIEF_WORK);
  return "cause" in plan || plan.work > BRIEF_WORK ? undefined : plan;
}

/**
 * Each quantity's variance in a run, from the spread of small runs with other seeds. Those have the same families,
 * repeated events and stratified founders as the run, and variance grows in proportion to size.
 */
async function variancesOf(
  { layout: { inputs } }: Plan,
  solution: Solution,
  { runs, lifeEvents }: Effort,
  { seed, signal }: RunOptions,
): Promise<{ variances: Quantities; size: number }> {
  const { people, events } = peopleAndEvents(new Summary(solution.counts));
  const size = Math.min(inputs.size, Math.ceil((inputs.size * lifeEvents) / runs / (people + events)));
  const small = new ProcessPlan({ ...inputs, size });
  const samples: Quantities[] = [];
  const pace = new Pace({ signal });
  for (let run = 0; run < runs; run++) {
    const { world } = await runInBlocks(small, { seed: `${seed} verification ${run}`, signal, threads: 1 });
    samples.push(quantitiesOf(countsOf(small.inputs, world)));
    if (pace.isPauseDue) await pace.pause(run / runs);
  }
  const variances: Quantities = new Map();
  for (const name of solution.quantities.keys()) {
    const values = samples.map((sample) => sample.get(name) ?? 0);
    const mean = total(values) / runs;
    const variance = sumOf(values, (value) => (value - mean) ** 2) / (runs - 1);
    variances.set(name, (variance * inputs.size) / size);
  }
  return { variances, size };
}

/** Sets a run's tables beside the exact answer of its scenario. */
export async function verify(
  plan: Plan,
  tables: Outcome["tables"],
  options: RunOptions,
  effort = THOROUGH,
): Promise<Verification> {
  const { inputs } = plan.layout;
  const solution = await solve(plan, { signal: options.signal });
  const { variances, size } = await variancesOf(plan, solution, effort, options);
  const found = quantitiesIn(tables, comparedDates(solution.counts));
  // Something that the small runs never met can still happen in a run that is larger than all of them.
  const unseen = RARE_VARIANCE * Math.max(1, inputs.size / (size * effort.runs));
  const comparisons = [...new Set([...solution.quantities.keys(), ...found.keys()])].flatMap(
    (quantity): Comparison[] => {
      const [exact, simulated] = [solution.quantities.get(quantity) ?? 0, found.get(quantity) ?? 0];
      if (exact === 0 && simulated === 0) return [];
      const unit = isYearsLived(quantity) ? Math.min(YEARS_A_LIFE, inputs.end - inputs.start) : 1;
      const gridError = solution.grid?.errors.get(quantity) ?? 0;
      const se = Math.sqrt((variances.get(quantity) ?? 0) + unseen * unit ** 2 + gridError ** 2);
      return [{ quantity, exact, simulated, se, z: (simulated - exact) / se }];
    },
  );

  // Bonferroni's bound, with Student's t because the standard errors are themselves estimates.
  const { default: jStat } = await import("jstat");
  const limit = -jStat.studentt.inv(FALSE_ALARMS / 2 / comparisons.length, effort.runs - 1);
  const worst = comparisons.reduce((most, one) => (Math.abs(one.z) > Math.abs(most.z) ? one : most));
  const beyond = comparisons.filter(({ z }) => !(Math.abs(z) <= limit)).length;
  const [gap, allowed] = [Math.abs(worst.z).toFixed(1), limit.toFixed(1)];
  const verdict =
    beyond === 0
      ? `The simulation agrees with the exact answer. The largest gap in ${comparisons.length} comparisons is ${gap} standard errors, and chance allows ${allowed}.`
      : `The simulation disagrees with the exact answer in ${beyond} of ${comparisons.length} comparisons. The largest gap is ${gap} standard errors (${worst.quantity}), and chance allows ${allowed}.`;
  const method = `Standard errors come from ${effort.runs} other simulations of size ${size.toLocaleString("en")}, scaled to this one. ${describeAccuracy(solution)}`;
  return { comparisons, limit, agrees: beyond === 0, verdict, method };
}
