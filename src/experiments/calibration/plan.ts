import { InputError } from "../../tables/problems.js";
import { levelAt, levelsOf, type Parameter, type Range } from "../parameters.js";
import { clamp } from "./gaps.js";
import { runsBesideGrid } from "./grid-search.js";
import { leastSearchBudget } from "./search.js";
import type { Target } from "./targets.js";

export interface CalibrationRequest {
  readonly method: "search" | "grid";
  readonly parameters: readonly Parameter[];
  readonly targets: readonly Target[];
  /** The scenario's, which hold the values to start from. */
  readonly settings: object;
  readonly seed: number | string;
  /** The most runs, the check included. */
  readonly budget?: number;
  /** How many times finer a second grid is, around the best point of the first. */
  readonly refine?: number;
  /** How many fresh seeds check the best point. */
  readonly checks?: number;
}

export interface CalibrationPlan extends Pick<CalibrationRequest, "targets" | "seed"> {
  readonly parameters: readonly Range[];
  /** The scenario's own values, or the middle of the range where it has none within bounds. */
  readonly start: readonly number[];
  /** All of them, the check included. A finer grid that meets a bound needs fewer. */
  readonly runs: number;
  readonly checks: number;
  /** Missing for a search. */
  readonly grid?: Grid;
}

export interface Grid {
  readonly levels: readonly (readonly number[])[];
  readonly seeds: number;
  readonly refine?: number;
}

const CHECKS = 10;
const MIN_STEPS = 3;
const MAX_RUNS = 100_000;

function refuse(cause: string, fix: string): never {
  throw new InputError([{ cause, fix }]);
}

export function shareOf({ low, high, whole }: Range, value: number): number {
  return whole ? (value - low + 0.5) / (high - low + 1) : (value - low) / (high - low);
}

/** To five digits of the range, which is finer than any search and still easy to read. */
export function valueAt(range: Range, share: number): number {
  const value = Number(levelAt({ ...range, steps: undefined }, share));
  if (share <= 0 || share >= 1) return value;
  const decimals = clamp(4 - Math.floor(Math.log10(range.high - range.low)), 0, 100);
  return clamp(Number(value.toFixed(decimals)), range.low, range.high);
}

function startOf(range: Range, settings: object): number {
  const own = range.path.split(".").reduce<unknown>((above, key) => Object(above)[key], settings);
  return typeof own === "number" && own >= range.low && own <= range.high ? own : valueAt(range, 0.5);
}

/** How many of its own steps a finer grid goes each way, to get at least halfway to the first grid's next levels. */
function finerReach(refine: number): number {
  return Math.ceil(refine / 2);
}

/** A parameter's levels on the finer grid, around one of its `count` levels on the first, and within its bounds. */
export function finerLevels(range: Range, count: number, refine: number, centre: number): number[] {
  const even = (range.high - range.low) / (count - 1) / refine;
  const step = range.whole ? Math.ceil(even) : even;
  const reach = finerReach(refine);
  const levels = Array.from({ length: 2 * reach + 1 }, (_, at) => centre + (at - reach) * step);
  return [...new Set(levels.map((level) => valueAt(range, shareOf(range, level))))];
}

/** The finest grid of at most `room` points, or else the coarsest of all. */
function gridLevels(parameters: readonly Range[], room: number): number[][] {
  const levels = (steps: number): number[][] => parameters.map((range) => levelsOf(range, steps).map(Number));
  let steps = MIN_STEPS;
  while (steps < Math.min(room, 101) && countOf(levels(steps + 1)) <= room) steps++;
  return levels(steps);
}

function countOf(levels: readonly (readonly number[])[]): number {
  return levels.reduce((product, { length }) => product * length, 1);
}

/** Settles what will be run, or throws an InputError that says what is missing. */
export function planCalibration(request: CalibrationRequest): CalibrationPlan {
  const { method, targets, seed, refine, checks = CHECKS } = request;
  const parameters = request.parameters.map((parameter) => {
    const { path } = parameter;
    if (parameter.kind !== "range") refuse(`${path} has a list, and no bounds`, `Write --vary ${path}=LOW..HIGH.`);
    if (method === "search" && parameter.steps !== undefined) {
      refuse(`${path} has a number of steps, which a search does not use`, "Remove it, or add --method grid.");
    }
    return parameter;
  });
  if (checks < 2) refuse("one run gives no standard error", "Give --replicates 2 or more.");
  if (refine !== undefined && method === "search") {
    refuse("--refine asks for a finer grid, and a search has no grid", "Remove it, or add --method grid.");
  }
  if (refine === 1) refuse("--refine 1 would make the grid no finer", "Give 2 or more, or leave it out.");
  const count = parameters.length;
  const usual = Math.max(60, 30 + 15 * count);
  if (usual + checks > MAX_RUNS) refuse(`--replicates ${checks} is too large`, `Give at most ${MAX_RUNS - usual}.`);
  const budget = request.budget ?? usual + checks;
  if (budget > MAX_RUNS) refuse(`--budget ${budget} is too large`, `Give at most ${MAX_RUNS}.`);
  const common = { parameters, targets, seed, checks, start: parameters.map((one) => startOf(one, request.settings)) };
  if (method === "search") {
    const least = leastSearchBudget(count) + checks;
    if (budget < least) refuse(`${budget} runs are too few for this search`, `Give --budget ${least} or more.`);
    return { ...common, runs: budget };
  }
  // One more run, at the start, finds a mistyped target before the grid is spent.
  const beside = 1 + runsBesideGrid(count) + checks;
  const finer = refine === undefined ? 0 : (2 * finerReach(refine) + 1) ** count;
  const levels = gridLevels(parameters, budget - beside - finer);
  const points = countOf(levels) + finer;
  // A grid that is spelt out in full says itself how many runs it may take.
  const isSpeltOut = request.budget === undefined && parameters.every(({ steps }) => steps !== undefined);
  const seeds = Math.max(isSpeltOut ? 1 : 0, Math.floor((budget - beside) / points));
  const shown = (number: number): string => number.toLocaleString("en");
  const need = `${finer ? "two grids" : "a grid"} of ${shown(points)} points and the check need ${shown(points + beside)} runs`;
  if (points + beside > MAX_RUNS) {
    const fix = `Take fewer values${finer ? " or a lower --refine" : ""}, or use --method search.`;
    refuse(`${need}, and ${shown(MAX_RUNS)} is the most`, fix);
  }
  if (seeds < 1) {
    refuse(`${need}, and the budget is ${shown(budget)}`, `Give --budget ${points + beside}, or use --method search.`);
  }
  return { ...common, runs: points * seeds + beside, grid: { levels, seeds, refine } };
}

/** What will be run, in a sentence. */
export function describePlan({ grid, runs, checks }: CalibrationPlan): string {
  const points = `A grid of ${grid?.levels.map(({ length }) => length).join(" × ")} points`;
  const way = grid?.refine
    ? `${points}, and one ${grid.refine} times finer around its best, take at most`
    : `${grid ? points : "The search"} takes`;
  return `${way} ${runs.toLocaleString("en")} runs, of which ${checks} check the best point.`;
}
