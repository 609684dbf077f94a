// A trust-region Gauss-Newton search on a regression model of the gaps. Each round takes new seeds, so that no seed's
// noise is fitted, and compares points only on seeds that they share.
import type { Matrix } from "ml-matrix";
import type { Sequence } from "../../engine/random.js";
import { clamp, columnMeans, type Evaluate, type Gaps, lossOf, minus, type Point, sumOfSquares } from "./gaps.js";
import { fitSlopes, nearness, predict, type Slopes, type Survey, surveyPoints, surveySize } from "./slopes.js";
import { stepFrom, stride } from "./step.js";

export interface SearchPlan {
  readonly start: Point;
  /** For each parameter, the least move that changes it: zero, unless it takes whole numbers. */
  readonly grains: readonly number[];
  readonly budget: number;
  readonly random: Sequence;
}

export interface Found {
  readonly point: Point;
  readonly slopes: Slopes;
  /** How many seeds the choice of the point rests on. */
  readonly seeds: number;
}

/** The mean gaps at a point, over some seeds. */
interface Reading {
  readonly point: Point;
  readonly gaps: Gaps;
  readonly seeds: number;
}

const SEEDS_A_ROUND = 2;
const STEPS_A_ROUND = 3;
/** Of the budget, for the last steps, which need the gaps precisely and the slopes only roughly. */
const SETTLING_SHARE = 0.22;
const [NARROWEST, FIRST_WIDTH, WIDEST] = [0.01, 0.15, 0.25];

const roundSize = (parameters: number): number => surveySize(parameters) + 2 * SEEDS_A_ROUND;

export function leastSearchBudget(parameters: number): number {
  return 2 * roundSize(parameters) + 4 * SEEDS_A_ROUND;
}

/** Wide enough for each parameter to show above the noise, and no wider, since the slopes are meant to be local. */
function nextWidths(widths: readonly number[], jacobian: Matrix, noise: number): number[] {
  return widths.map((width, axis) => {
    const wanted = 2 * Math.sqrt(noise / sumOfSquares(jacobian.getColumn(axis)));
    return clamp(clamp(Number.isNaN(wanted) ? WIDEST : wanted, width / 2, width * 2), NARROWEST, WIDEST);
  });
}

/** The gaps at a point from all readings near it, each carried there along the slopes. */
function pooled(readings: readonly Reading[], at: Point, jacobian: Matrix, noise: number): Gaps {
  const sums = readings[0].gaps.map(() => 0);
  let total = 0;
  for (const { point, gaps, seeds } of readings) {
    const carried = predict(jacobian, gaps, point, at);
    // The slopes may be wrong by half, so a long carry counts for little unless the noise is greater still.
    const doubt = noise / seeds + sumOfSquares(minus(carried, gaps)) / 4 + 1e-12;
    const weight = nearness(point, at, 0.2) / doubt;
    for (const [target, gap] of carried.entries()) sums[target] += weight * gap;
    total += weight;
  }
  return sums.map((sum) => sum / total);
}

/** Uses at most `budget` runs. Undefined if a target has no value at the start, or anywhere near it. */
export async function search({ start, grains, budget, random }: SearchPlan, run: Evaluate): Promise<Found | undefined> {
  let [left, nextSeed] = [budget, 0];
  const newSeeds = (count: number): number[] => Array.from({ length: count }, () => nextSeed++);
  const evaluate = (point: Point, seeds: readonly number[], others: readonly Point[] = []): Promise<Gaps[]> => {
    left -= seeds.length + others.length;
    return run([
      ...seeds.map((replicate) => ({ point, replicate })),
      ...others.map((other) => ({ point: other, replicate: seeds[0] })),
    ]);
  };
  const settling = 2 * SEEDS_A_ROUND * Math.max(1, Math.floor((SETTLING_SHARE * budget) / (2 * SEEDS_A_ROUND)));
  const surveys: Survey[] = [];
  const readings: Reading[] = [];
  let centre = start;
  let widths = start.map(() => FIRST_WIDTH);
  let radius = 0.35;
  let targets = 0;
  /** The variance between seeds, summed over the gaps. */
  let noise = 0;

  while (left - settling >= roundSize(start.length)) {
    const seeds = newSeeds(SEEDS_A_ROUND);
    const spans = widths.map((width, axis) => Math.max(width, grains[axis]));
    const points = surveyPoints(centre, spans, random);
    const results = await evaluate(centre, seeds, points);
    const around = results.slice(SEEDS_A_ROUND);
    surveys.push({ centre, widths: spans, points, gaps: around });
    let gaps: Gaps = columnMeans(results.slice(0, SEEDS_A_ROUND));
    targets = gaps.length;
    if (lossOf(gaps) === Infinity) {
      const losses = around.map(lossOf);
      if (Math.min(...losses) < Infinity) centre = points[losses.indexOf(Math.min(...losses))];
      else if (readings.length === 0) return undefined;
      continue;
    }
    // Older rounds fade, since the noise changes with the point.
    noise += (sumOfSquares(minus(results[0], results[1])) / 2 - noise) / Math.min(3, readings.length + 1);
    const { jacobian } = fitSlopes(surveys, centre, targets);
    const overreached = around.some((one) => lossOf(one) === Infinity);
    widths = overreached ? widths.map((width) => Math.max(NARROWEST, width / 2)) : nextWidths(widths, jacobian, noise);
    const floor = noise / SEEDS_A_ROUND;

    radius = Math.max(radius, 0.1);
    for (let step = 0; step < STEPS_A_ROUND && left - settling >= SEEDS_A_ROUND; step++) {
      const next = stepFrom(centre, gaps, jacobian, radius);
      const promised = lossOf(gaps) - lossOf(predict(jacobian, gaps, centre, next));
      if (promised <= (step === 0 ? floor / 2 : 2 * floor) + 1e-6) break;
      const found = columnMeans(await evaluate(next, seeds));
      const gained = lossOf(gaps) - lossOf(found);
      if (gained > 0.6 * promised) radius = Math.min(0.5, Math.max(radius, 2 * stride(centre, next)));
      else if (gained < 0.2 * promised) radius = stride(centre, next) / 2.5;
      if (gained > 0) [centre, gaps] = [next, found];
    }
    readings.push({ point: centre, gaps, seeds: SEEDS_A_ROUND });
  }
  if (readings.length === 0) return undefined;

  const lastSeeds = left;
  for (const count of [Math.floor(left / 2), Math.ceil(left / 2)]) {
    const results = (await evaluate(centre, newSeeds(count))).filter((gaps) => lossOf(gaps) < Infinity);
    if (results.length > 0) readings.push({ point: centre, gaps: columnMeans(results), seeds: results.length });
    const { jacobian } = fitSlopes(surveys, centre, targets);
    centre = stepFrom(centre, pooled(readings, centre, jacobian, noise), jacobian, clamp(radius, 0.03, 0.1));
  }
  return { point: centre, slopes: fitSlopes(surveys, centre, targets), seeds: lastSeeds };
}
