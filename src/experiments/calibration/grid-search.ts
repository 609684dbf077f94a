import type { Sequence } from "../../engine/random.js";
import { grid } from "../designs.js";
import { columnMeans, type Evaluate, lossOf, type Point } from "./gaps.js";
import type { Found } from "./search.js";
import { fitSlopes, type Survey, surveyPoints, surveySize } from "./slopes.js";

export interface GridPlan {
  /** For each parameter, its shares on the grid. */
  readonly axes: readonly (readonly number[])[];
  /** The shares of a finer grid around the first one's best point, if there is to be one. */
  readonly finer?: (best: Point) => number[][];
  readonly grains: readonly number[];
  /** How many seeds each point is run on. All points have the same ones. */
  readonly seeds: number;
  readonly random: Sequence;
}

const SURVEYS = 2;
const WIDTH = 0.15;

/** Runs around the best point, which do not move it, and tell how well the targets pin it down. */
export function runsBesideGrid(parameters: number): number {
  return SURVEYS * surveySize(parameters);
}

/** Undefined if no point gives every target a value. */
async function bestOnGrid(axes: GridPlan["axes"], seeds: number, run: Evaluate): Promise<Point | undefined> {
  const points = grid(axes);
  const results = await run(
    points.flatMap((point) => Array.from({ length: seeds }, (_, replicate) => ({ point, replicate }))),
  );
  const losses = points.map((_, index) => lossOf(columnMeans(results.slice(index * seeds, (index + 1) * seeds))));
  const best = losses.reduce((least, loss, index) => (loss < losses[least] ? index : least), 0);
  return losses[best] === Infinity ? undefined : points[best];
}

export async function searchGrid(plan: GridPlan, run: Evaluate): Promise<Found | undefined> {
  const { axes, finer, grains, seeds, random } = plan;
  const first = await bestOnGrid(axes, seeds, run);
  const centre = first && finer ? await bestOnGrid(finer(first), seeds, run) : first;
  if (!centre) return undefined;

  const widths = grains.map((grain) => Math.max(WIDTH, grain));
  const surveys: Survey[] = [];
  for (let replicate = seeds; replicate < seeds + SURVEYS; replicate++) {
    const around = surveyPoints(centre, widths, random);
    surveys.push({ centre, widths, points: around, gaps: await run(around.map((point) => ({ point, replicate }))) });
  }
  return { point: centre, slopes: fitSlopes(surveys, centre, surveys[0].gaps[0].length), seeds };
}
