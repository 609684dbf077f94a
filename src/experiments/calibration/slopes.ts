import { inverse, Matrix } from "ml-matrix";
import type { Sequence } from "../../engine/random.js";
import { clamp, columnMeans, type Gaps, lossOf, minus, type Point, sumOfSquares } from "./gaps.js";

/** Runs on one seed at corners of a box around `centre`. */
export interface Survey {
  readonly centre: Point;
  readonly widths: readonly number[];
  readonly points: readonly Point[];
  readonly gaps: readonly Gaps[];
}

export interface Slopes {
  /** How each gap (a row) changes over each parameter's range (a column). */
  readonly jacobian: Matrix;
  /** The covariance of a row's errors, for a gap whose noise has a variance of 1. */
  readonly uncertainty: Matrix;
  /** The covariance between the gaps of what the slopes leave unexplained. Zero if no runs were spare to tell. */
  readonly scatter: Matrix;
}

function isPrime(number: number): boolean {
  for (let divisor = 2; divisor * divisor <= number; divisor++) if (number % divisor === 0) return false;
  return true;
}

/** The fewest runs for which Paley's construction has a column for each parameter. */
export function surveySize(parameters: number): number {
  if (parameters === 1) return 2;
  let prime = parameters;
  while (prime % 4 !== 3 || !isPrime(prime)) prime++;
  return prime + 1;
}

/**
 * A Plackett and Burman (1946) design. Every run moves every parameter, so that each slope rests on all the runs, and
 * not on two. Columns and signs are drawn afresh, so that interactions do not bias the same slopes each time.
 */
export function surveyPoints(centre: Point, widths: readonly number[], random: Sequence): Point[] {
  const prime = surveySize(centre.length) - 1;
  const squares = new Set(Array.from({ length: prime }, (_, root) => (root * root) % prime));
  const columns = random.shuffle([...Array(prime).keys()]);
  const signs = centre.map(() => (random.below(2) === 0 ? 1 : -1));
  return Array.from({ length: prime + 1 }, (_, run) =>
    centre.map((share, axis) => {
      const side = run < prime && squares.has((run + columns[axis]) % prime) ? 1 : -1;
      return clamp(share + side * signs[axis] * widths[axis], 0, 1);
    }),
  );
}

/** The weight at one point of what was seen at another. It falls to a quarter at `reach`. */
export function nearness(one: Point, other: Point, reach: number): number {
  return (1 + sumOfSquares(minus(one, other)) / reach ** 2) ** -2;
}

/** Weighted least squares. Each survey has its own intercept, which takes up its seed's noise and any curvature. */
export function fitSlopes(surveys: readonly Survey[], at: Point, targets: number): Slopes {
  const moves: number[][] = [];
  const changes: number[][] = [];
  const weights: number[] = [];
  let spare = 0;
  for (const survey of surveys) {
    const kept = [...survey.gaps.keys()].filter((run) => lossOf(survey.gaps[run]) < Infinity);
    if (kept.length < 2) continue;
    const [points, gaps] = [kept.map((run) => survey.points[run]), kept.map((run) => survey.gaps[run])];
    const [middle, level] = [columnMeans(points), columnMeans(gaps)];
    // A wide survey has the most leverage, but on a steep curve its slopes are not the local ones.
    const latest = surveys[surveys.length - 1].widths;
    const narrowing = Math.min(1, ...survey.widths.map((width, axis) => (2 * latest[axis]) / width));
    const weight = nearness(survey.centre, at, 0.15) * narrowing ** 8;
    moves.push(...points.map((point) => minus(point, middle)));
    changes.push(...gaps.map((gap) => minus(gap, level)));
    weights.push(...kept.map(() => weight));
    spare += weight * (kept.length - 1);
  }
  const none = Matrix.zeros(targets, targets);
  if (moves.length === 0) {
    return { jacobian: Matrix.zeros(targets, at.length), uncertainty: Matrix.eye(at.length), scatter: none };
  }
  const [x, y] = [new Matrix(moves), new Matrix(changes)];
  const weighted = x.transpose().mulRowVector(weights);
  // The small ridge gives a slope of zero where runs without a value have left no evidence.
  const solver = inverse(weighted.mmul(x).add(Matrix.eye(at.length).mul(1e-12))).mmul(weighted);
  const slopes = solver.mmul(y);
  const left = y.sub(x.mmul(slopes));
  spare -= solver.clone().mulRowVector(weights).mmul(x).trace();
  return {
    jacobian: slopes.transpose(),
    uncertainty: solver.mmul(solver.transpose()),
    scatter: spare > 1e-4 ? left.transpose().mulRowVector(weights).mmul(left).div(spare) : none,
  };
}

/** The gaps that the slopes predict at `to`, from those at `from`. */
export function predict(jacobian: Matrix, gaps: Gaps, from: Point, to: Point): number[] {
  const change = jacobian.mmul(Matrix.columnVector(minus(to, from)));
  return gaps.map((gap, target) => gap + change.get(target, 0));
}
