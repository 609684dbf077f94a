import jStat from "jstat";
import { EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { total } from "../../../engine/collections.js";
import type { Maximum } from "./maximise.js";
import { type Bounds, directionsOf, evaluate, type Likelihood } from "./scores.js";

export type Uncertainty =
  | {
      readonly status: "estimated";
      /** The standard error, from the curvature of the log-likelihood. */
      readonly error: number;
      /** White's (1982) sandwich, which holds even if the model is not true. */
      readonly robustError: number;
      readonly low: number;
      readonly high: number;
    }
  /** Only a combination of this parameter and its `partners` is identified. Without partners, it has no effect. */
  | { readonly status: "not identified"; readonly partners: readonly number[] }
  | { readonly status: "weakly identified" | "at bound" | "not converged" };

interface Assessment {
  /** Whether the search ended at a point that the curvature confirms as a maximum. */
  readonly converged: boolean;
  readonly parameters: readonly Uncertainty[];
}

const Z = jStat.normal.inv(0.975, 0, 1);
/** The steps of the finite differences, in standard errors. The smaller one is used next to a bound. */
const WIDTHS = [2e-3, 2e-4];
/** A fit has converged if the measured curvature puts the maximum within this many standard errors. */
const FURTHEST_TOP = 0.1;
/** At the end of a 95% interval the log-likelihood should be 1.92 lower. With less than this, the interval is false. */
const MIN_DROP = 1;

/** How far the log-likelihood falls with a move from the maximum. NaN where the model does not allow the move. */
type Drop = (move: Matrix) => Promise<number>;

/**
 * The gradient and the negative Hessian along the columns of `directions`. Differences along the parameters themselves
 * would lose the small eigenvalues of strongly correlated ones.
 */
async function curvature(drop: Drop, directions: Matrix): Promise<{ gradient: Matrix; hessian: Matrix } | undefined> {
  const count = directions.columns;
  const bothWays = async (step: Matrix): Promise<number[]> => [await drop(step), await drop(Matrix.mul(step, -1))];
  for (const width of WIDTHS) {
    const steps = Array.from({ length: count }, (_, at) => directions.getColumnVector(at).mul(width));
    const [gradient, hessian] = [new Matrix(count, 1), new Matrix(count, count)];
    for (const [row, step] of steps.entries()) {
      const [ahead, behind] = await bothWays(step);
      gradient.set(row, 0, (behind - ahead) / (2 * width));
      hessian.set(row, row, (ahead + behind) / width ** 2);
      for (let other = 0; other < row; other++) {
        const joint = total(await bothWays(Matrix.add(step, steps[other]))) / width ** 2;
        const cross = (joint - hessian.get(row, row) - hessian.get(other, other)) / 2;
        hessian.set(row, other, cross).set(other, row, cross);
      }
    }
    if (Number.isFinite(hessian.sum())) return { gradient, hessian };
  }
  return undefined;
}

/** The covariance of the estimates, plain and robust. Undefined unless the point is a maximum. */
async function covariances(drop: Drop, informed: Matrix): Promise<{ plain: Matrix; robust: Matrix } | undefined> {
  const found = await curvature(drop, informed);
  if (!found) return undefined;
  const { gradient, hessian } = found;
  if (Math.min(...new EigenvalueDecomposition(hessian, { assumeSymmetric: true }).realEigenvalues) <= 0) return;
  const spread = inverse(hessian);
  if (gradient.dot(spread.mmul(gradient)) > FURTHEST_TOP ** 2) return undefined;
  // Along these directions the outer product of the scores, the sandwich's filling, is the identity.
  const half = informed.mmul(spread);
  return { plain: half.mmul(informed.transpose()), robust: half.mmul(half.transpose()) };
}

/** Gives a parameter a standard error only where the likelihood itself bears it out. */
export async function assess(likelihood: Likelihood, bounds: readonly Bounds[], top: Maximum): Promise<Assessment> {
  const { point, free } = top;
  const drop: Drop = async (move) => {
    const moved = point.map((value, axis) => value + move.get(axis, 0));
    return top.total - ((await evaluate(likelihood, bounds, moved))?.total ?? Number.NaN);
  };
  const hasEnded = top.ending === "converged";
  // A parameter drifts if the households' scores still pull one way, as for the cost of a move that nobody makes.
  const isAdrift = (axis: number): boolean => {
    const scores = top.scores.getColumnVector(axis);
    return hasEnded && Math.abs(scores.sum()) > 0.5 * scores.norm();
  };
  const { informed, confounded } = directionsOf(
    top.scores,
    free.filter((axis) => !isAdrift(axis)),
  );
  const covariance = hasEnded && informed.columns > 0 ? await covariances(drop, informed) : undefined;

  async function uncertaintyOf(axis: number): Promise<Uncertainty> {
    if (confounded[axis].length > 0) {
      return { status: "not identified", partners: confounded[axis].filter((other) => other !== axis) };
    }
    if (!free.includes(axis)) return { status: "at bound" };
    if (isAdrift(axis)) return { status: "weakly identified" };
    if (!covariance) return { status: "not converged" };
    const error = Math.sqrt(covariance.plain.get(axis, axis));
    for (const side of [-Z, Z]) {
      // The other parameters follow, as they would if they were fitted again.
      const fall = await drop(covariance.plain.getColumnVector(axis).mul(side / error));
      if (fall < MIN_DROP) return { status: "weakly identified" };
    }
    return {
      status: "estimated",
      error,
      robustError: Math.sqrt(covariance.robust.get(axis, axis)),
      low: Math.max(point[axis] - Z * error, bounds[axis].low),
      high: Math.min(point[axis] + Z * error, bounds[axis].high),
    };
  }

  const parameters: Uncertainty[] = [];
  for (const axis of point.keys()) parameters.push(await uncertaintyOf(axis));
  return { converged: hasEnded && (covariance !== undefined || informed.columns === 0), parameters };
}
