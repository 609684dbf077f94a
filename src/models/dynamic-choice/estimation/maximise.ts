import { Matrix } from "ml-matrix";
import { total } from "../../../engine/collections.js";
import { type Bounds, directionsOf, type Evaluated, evaluate, type Likelihood, scoresAt } from "./scores.js";

export interface Maximum extends Evaluated {
  readonly scores: Matrix;
  /** The parameters that do not press against a bound. */
  readonly free: readonly number[];
  /** `stalled` if the slopes promised a rise that no step gave. */
  readonly ending: "converged" | "stalled" | "out of iterations";
  /** The start, and the point after each iteration. */
  readonly trail: readonly Pick<Evaluated, "point" | "total">[];
}

export interface SearchOptions {
  readonly iterations: number;
  readonly progress?: (iteration: number, total: number) => void;
}

/** A step, and how much the gradient fell over it. */
interface Secant {
  readonly step: readonly number[];
  readonly fall: readonly number[];
}

/** The search ends this many standard errors from the top. Further off, a bent ridge would distort the curvature. */
const CLOSE_ENOUGH = 0.002;
/** Error in the slopes can stop it short of that, but not by more than this. */
const NEAR_ENOUGH = 0.05;
/** After a greater rise than this, the curvature behind says little about the curvature ahead. */
const NEARBY_RISE = 10;
const MAX_TRIALS = 12;

const dot = (a: readonly number[], b: readonly number[]): number => total(a.map((value, axis) => value * b[axis]));
const plus = (a: readonly number[], times: number, b: readonly number[]): number[] =>
  a.map((value, axis) => value + times * b[axis]);

/**
 * Berndt, Hall, Hall and Hausman (1974) take the outer product of the scores for the curvature. It is that only if
 * the model is true, so the latest steps correct it, by the two loops of Nocedal (1980).
 */
function ascent(scores: Matrix, free: readonly number[], secants: readonly Secant[]): number[] {
  const { informed } = directionsOf(scores, free);
  if (informed.columns === 0) return new Array(scores.columns).fill(0);
  const onFree = (values: readonly number[]): number[] => values.map((one, axis) => (free.includes(axis) ? one : 0));
  const usable = secants
    .filter(({ step }) => step.every((move, axis) => move === 0 || free.includes(axis)))
    .map(({ step, fall }) => ({ step, fall: onFree(fall), curve: dot(step, fall) }))
    .filter(({ curve }) => curve > 0);
  let way = onFree(scores.sum("column"));
  const weights: number[] = [];
  for (const { step, fall, curve } of [...usable].reverse()) {
    weights.unshift(dot(step, way) / curve);
    way = plus(way, -weights[0], fall);
  }
  way = informed.mmul(informed.transpose().mmul(Matrix.columnVector(way))).to1DArray();
  for (const [at, { step, fall, curve }] of usable.entries())
    way = plus(way, weights[at] - dot(fall, way) / curve, step);
  return way;
}

/** A higher point along `way`, folded into the bounds. `slope` is the rise that a whole step would give on a plane. */
async function lineSearch(
  likelihood: Likelihood,
  bounds: readonly Bounds[],
  from: Evaluated,
  way: readonly number[],
  slope: number,
): Promise<Evaluated | undefined> {
  const at = (length: number): Promise<Evaluated | undefined> =>
    evaluate(
      likelihood,
      bounds,
      plus(from.point, length, way).map((value, axis) =>
        Math.min(Math.max(value, bounds[axis].low), bounds[axis].high),
      ),
    );
  // Where the likelihood is nearly flat, a whole step would leap to values at which nobody ever moves.
  const longest = Math.min(...way.map((move, axis) => Math.max(1, Math.abs(from.point[axis])) / Math.abs(move)));
  let length = Math.min(1, longest);
  let best: Evaluated | undefined;
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const tried = await at(length);
    const isBetter = tried !== undefined && tried.total > (best ?? from).total;
    if (best && !isBetter) break;
    // The top of the parabola through what is known, as a multiple of this step.
    const shortfall = tried ? 1 - (tried.total - from.total) / (slope * length) : 1;
    const top = shortfall > 0 ? 0.5 / shortfall : Infinity;
    if (isBetter) best = tried;
    if (isBetter && top > 0.7 && (top < 1.4 || length >= longest)) break;
    length = Math.min(length * Math.min(Math.max(top, 0.1), 4), longest);
  }
  return best;
}

/** Climbs from `start` to the nearest maximum within the bounds. */
export async function maximise(
  likelihood: Likelihood,
  bounds: readonly Bounds[],
  start: Evaluated,
  { iterations, progress }: SearchOptions,
): Promise<Maximum> {
  const trail = [{ point: start.point, total: start.total }];
  let here = start;
  let scores = await scoresAt(likelihood, bounds, here);
  let secants: Secant[] = [];
  for (;;) {
    const { point } = here;
    const gradient = scores.sum("column");
    const inward = (moves: readonly number[], axes: readonly number[]): number[] =>
      axes.filter((axis) => moves[axis] === 0 || point[axis] !== bounds[axis][moves[axis] > 0 ? "high" : "low"]);
    const free = inward(gradient, [...point.keys()]);
    const end = (ending: Maximum["ending"]): Maximum => ({ ...here, scores, free, ending, trail });
    let way = ascent(scores, free, secants);
    const distance = Math.sqrt(Math.max(0, dot(way, gradient)));
    if (distance < CLOSE_ENOUGH) return end("converged");
    if (trail.length > iterations) return end("out of iterations");
    // The others can drag a parameter out of bounds against its own slope. Then they must do without it.
    const movable = inward(way, free);
    if (movable.length < free.length) way = ascent(scores, movable, secants);

    const next = await lineSearch(likelihood, bounds, here, way, dot(way, gradient));
    if (!next && secants.length === 0) return end(distance < NEAR_ENOUGH ? "converged" : "stalled");
    if (!next) {
      secants = [];
      continue;
    }
    trail.push({ point: next.point, total: next.total });
    progress?.(trail.length - 1, next.total);
    scores = await scoresAt(likelihood, bounds, next, scores);
    const secant = { step: plus(next.point, -1, point), fall: plus(gradient, -1, scores.sum("column")) };
    secants = next.total - here.total < NEARBY_RISE ? [...secants, secant].slice(-point.length) : [];
    here = next;
  }
}
