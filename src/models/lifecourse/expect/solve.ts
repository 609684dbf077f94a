import { total } from "../../../engine/collections.js";
import type { Hazards } from "../../../processes/hazards.js";
import { Plan as ProcessPlan } from "../../../processes/plan.js";
import { headcount } from "../../../tables/cells.js";
import { InputError, type Problem } from "../../../tables/problems.js";
import type { Outcome, RunOptions } from "../../outcome.js";
import { Pace } from "../../pace.js";
import type { Inputs } from "../inputs.js";
import type { Counts } from "../results/counts.js";
import { indicatorsTable } from "../results/indicators-table.js";
import { lifetimeTables, peopleAndEvents } from "../results/lifetime-tables.js";
import { populationTable } from "../results/population-table.js";
import { Summary } from "../results/summary.js";
import { cohortsOf, Slices } from "./cohorts.js";
import { stiffness } from "./exponential.js";
import { CURVE_STEPS_A_YEAR, withPlainRates } from "./formulas.js";
import { bytesToSolve } from "./memory.js";
import { likeMothers } from "./newborns.js";
import { type Layout, Projection } from "./projection.js";
import { type Quantities, quantitiesOf } from "./quantities.js";
import { type LifeRules, lifeRules } from "./rules.js";
import { Statuses } from "./statuses.js";

/** Work is counted in statuses times steps, and not in seconds, so that the grid is the same on every machine. */
export const WORK_A_SECOND = 8e6;
const USUAL_WORK = 2.5 * WORK_A_SECOND;
const MAX_WORK = 300 * WORK_A_SECOND;
const MAX_STATUSES = 200_000;
/** The equations are set up for every joint state, whether or not anyone can reach it. */
const MAX_STATES = 20_000;
const MAX_GIGABYTES = 4;
/** What a step costs beside its statuses. */
const STEP_WORK = 12;
/** Ticks a year. They are powers of two, so that every tick is an exact number. */
const COARSEST = 2;
const FINEST = 64;
/** The stated error is that of quantities above this many a person. */
const SMALLEST_STATED = 0.01;

/** How a scenario will be solved. */
export interface Plan {
  readonly hazards: Hazards;
  readonly layout: Layout;
  /** Whether nothing rests on the grid. */
  readonly isExact: boolean;
  readonly work: number;
  /** Set where formulas' curves have become steps: the scenario as it was, and the names of those rates. */
  readonly curved?: { readonly given: Inputs; readonly rates: readonly string[] };
}

export interface Solution {
  readonly counts: Counts;
  readonly quantities: Quantities;
  /** Undefined where the answer is exact to rounding. */
  readonly grid?: {
    readonly ticksAYear: number;
    /** How far each quantity moves when the grid is made twice as wide. That is about three times its error. */
    readonly errors: Quantities;
    /** The largest of them as a share of its quantity, among those that are not rare. */
    readonly relativeError: number;
    /** The rates whose formulas are curves, and whether their steps are the only grid. */
    readonly curves?: readonly string[];
    readonly hasOnlyCurves?: boolean;
  };
}

/** The highest rate at each whole age up to 100, in any period, duration and state. */
function fastestByAge({ observed }: LifeRules): number[] {
  const fastest = new Array<number>(100).fill(0);
  for (const { ages, schedules } of observed.risks.map(({ hazard }) => hazard)) {
    const byGroup = new Float64Array(ages.length);
    for (const cells of schedules.flatMap(({ rates }) => rates)) {
      for (let cell = 0; cell < cells.length; cell++) {
        byGroup[cell % ages.length] = Math.max(byGroup[cell % ages.length], cells[cell]);
      }
    }
    for (const [age, rate] of fastest.entries()) fastest[age] = Math.max(rate, byGroup[ages.indexOf(age)]);
  }
  return fastest;
}

function layOut(inputs: Inputs, hazards: Hazards, rules: LifeRules, ticksAYear: number): Plan {
  const { start, end, maxAge } = inputs;
  const statuses = new Statuses(inputs, hazards, ticksAYear);
  // Cutting here keeps all of a slice on one side of each birthday and milestone, at every census and at the end.
  const ages = [0, ...rules.observed.milestones.map(({ age }) => age)];
  const slices = new Slices(
    ticksAYear,
    [0, start, end].flatMap((date) => ages.map((age) => date - age)),
  );
  const { cohorts, isExact } = cohortsOf(inputs, hazards, slices);
  const isSliced = statuses.hasDurations || hazards.has("birth") || inputs.immigrants.length > 0;
  const longestLife = Math.min(maxAge, hazards.has("death") ? 150 : Infinity);
  let steps = 0;
  for (const { born, immigrants } of cohorts) {
    const observed = Math.max(0, Math.min(end, born + longestLife) - Math.max(start, born));
    const past = Math.max(0, start - born) + (immigrants.length > 0 ? 2 * observed : 0);
    steps += observed * (isSliced ? slices.perYear + 1 : 2) + past * (statuses.hasDurations ? ticksAYear + 1 : 1);
  }
  if (hazards.has("birth")) steps *= new Set(likeMothers(inputs, hazards.space)).size;
  const slowing = fastestByAge(rules).map((rate) =>
    stiffness(rate / (isSliced ? slices.perYear + 1 : 2), statuses.size),
  );
  steps *= total(slowing) / slowing.length;
  const work = statuses.size > MAX_STATUSES ? Infinity : steps * (statuses.size + STEP_WORK);
  return {
    hazards,
    layout: { inputs, rules, statuses, slices, cohorts },
    isExact: isExact && !statuses.hasDurations,
    work,
  };
}

function obstacles(found: readonly string[], inputs: Inputs): Problem {
  const blocks = found.filter((name) => Object.hasOwn(inputs, name));
  const fixes = [
    ...(blocks.length > 0 ? [`add ${blocks.map((block) => `--set ${block}=null`).join(" ")}`] : []),
    ...(found.includes("align") ? ["add --set align=null"] : []),
    ...(found.includes("keepAverage") ? ["remove `keepAverage` from `adjust`"] : []),
    ...(found.some((name) => name.startsWith("formulas")) ? ["let formulas read only the person"] : []),
    ...(found.some((name) => name.includes("children"))
      ? ["use `parity` in place of `children` in the rates and in `adjust`"]
      : []),
  ];
  return {
    cause: `There is no exact answer, because lives depend on each other through: ${found.join(", ")}.`,
    fix: `To make them independent, ${fixes.join(", and ")}.`,
  };
}

/** Picks the finest grid that takes about `work`, or says why the scenario cannot be solved. */
export function planSolution(scenario: Inputs, work = USUAL_WORK): Plan | Problem {
  // What only tables read links no lives, and a table that cannot be solved is left out.
  const { formulaReads } = scenario;
  const given = formulaReads ? { ...scenario, formulaReads: { ...formulaReads, watching: [] } } : scenario;
  const found = new ProcessPlan(given).interactions();
  if (found.length > 0) return obstacles(found, given);
  const [delay] = given.delays ?? [];
  if (delay) {
    return {
      ...delay.after.place,
      cause: `There is no exact answer, because a move of ${delay.dimension} has \`after\`, and the equations take only rates.`,
      fix: "Simulate it.",
    };
  }
  const plain = withPlainRates(given);
  if ("cause" in plain) return plain;
  const { inputs, curves } = plain;
  const { hazards } = new ProcessPlan(inputs);
  const { size } = hazards.space;
  if (size > MAX_STATES) {
    return {
      cause: `The scenario is too large to solve exactly: it has ${headcount(size)} joint states, and the limit is ${headcount(MAX_STATES)}.`,
      fix: "Use fewer dimensions or fewer states, or simulate it.",
    };
  }
  const rules = lifeRules(inputs, hazards);
  let plan = layOut(inputs, hazards, rules, COARSEST);
  if (plan.work > MAX_WORK) {
    const { statuses, cohorts } = plan.layout;
    return {
      cause: `The scenario is too large to solve exactly: ${headcount(statuses.size)} combinations of state, parity and duration, in ${headcount(cohorts.length)} birth ${cohorts.length === 1 ? "cohort" : "cohorts"}.`,
      fix: "Use fewer dimensions, fewer rates that depend on duration, an earlier last duration, fewer years or no huge rates; or simulate it.",
    };
  }
  const gigabytes = bytesToSolve(plan.layout) / 2 ** 30;
  if (gigabytes > MAX_GIGABYTES) {
    return {
      cause: `The scenario is too large to solve exactly: ${headcount(size)} joint states and ${headcount(rules.kinds.length)} kinds of event, at every year and age, need about ${headcount(Math.ceil(gigabytes))} GB, and the limit is ${MAX_GIGABYTES} GB.`,
      fix: "Use fewer states, fewer moves between them or fewer years; or simulate it.",
    };
  }
  for (let ticks = 2 * COARSEST; !plan.isExact && ticks <= FINEST && plan.work < work; ticks *= 2) {
    const finer = layOut(inputs, hazards, rules, ticks);
    if (finer.work > work) break;
    plan = finer;
  }
  return curves.length > 0 ? { ...plan, curved: { given, rates: curves } } : plan;
}

export function planOrRefuse(inputs: Inputs, work?: number): Plan {
  const plan = planSolution(inputs, work);
  if ("cause" in plan) throw new InputError([plan]);
  return plan;
}

function withWiderSteps(given: Inputs, ticksAYear: number): Layout {
  const plain = withPlainRates(given, CURVE_STEPS_A_YEAR / 2);
  if ("cause" in plain) throw new InputError([plain]);
  const { hazards } = new ProcessPlan(plain.inputs);
  return layOut(plain.inputs, hazards, lifeRules(plain.inputs, hazards), ticksAYear).layout;
}

/** The expected values of everything that a run would count. It draws no random numbers. */
export async function solve(
  { hazards, layout, isExact, curved }: Plan,
  options: Pick<RunOptions, "progress" | "signal"> = {},
): Promise<Solution> {
  const counts = await new Projection(layout).run(new Pace(options, layout.inputs));
  const quantities = quantitiesOf(counts);
  if (isExact && !curved) return { counts, quantities };

  const { ticksAYear } = layout.statuses;
  const wider = curved
    ? withWiderSteps(curved.given, isExact ? ticksAYear : ticksAYear / 2)
    : layOut(layout.inputs, hazards, layout.rules, ticksAYear / 2).layout;
  const rougher = quantitiesOf(await new Projection(wider).run(new Pace({ signal: options.signal }, layout.inputs)));
  const errors: Quantities = new Map();
  let relativeError = 0;
  for (const [name, value] of quantities) {
    const error = Math.abs(value - (rougher.get(name) ?? 0));
    errors.set(name, error);
    if (value >= SMALLEST_STATED * layout.inputs.size) relativeError = Math.max(relativeError, error / value);
  }
  return {
    counts,
    quantities,
    grid: { ticksAYear, errors, relativeError, ...(curved && { curves: curved.rates, hasOnlyCurves: isExact }) },
  };
}

export function describeAccuracy({ grid }: Solution): string {
  if (!grid) return "No grid was needed: the answer is exact but for rounding.";
  const percent = (100 * grid.relativeError).toLocaleString("en", { maximumSignificantDigits: 2 });
  const change = grid.relativeError < 1e-9 ? "do not change" : `change by at most ${percent}%`;
  const dates = grid.hasOnlyCurves
    ? ""
    : `Dates of birth, arrivals and durations are on a grid of 1/${grid.ticksAYear} year. `;
  const curves = grid.curves
    ? `The curves in the ${grid.curves.join(" and ")} rates are on a grid of 1/${CURVE_STEPS_A_YEAR} year. `
    : "";
  return `${dates}${curves}On one twice as wide, the main totals ${change}.`;
}

/** A solution in the form of a run. */
export function expectedOutcome(solution: Solution): Outcome {
  const { counts, quantities, grid } = solution;
  const rows = [...quantities].map(([quantity, exact]) => ({
    quantity,
    exact,
    error: grid?.errors.get(quantity) ?? 0,
  }));
  const summary = new Summary(counts);
  const tables = {
    population: populationTable(summary),
    indicators: indicatorsTable(summary),
    ...lifetimeTables(summary),
    accuracy: { columns: ["quantity", "exact", "error"], rows },
  };
  const warnings =
    (grid?.relativeError ?? 0) > 0.01 ? [`The grid is coarse for these rates. ${describeAccuracy(solution)}`] : [];
  return { ...peopleAndEvents(summary), weight: counts.weight, tables, warnings };
}
