import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Slopes } from "./slopes.js";

export interface Identification {
  /** How far the parameter can move either way, as a share of its range, before the loss rises by 1. */
  readonly margin: number;
  /** `alone` if the targets hardly respond to it, and `together` if others can make up for it. */
  readonly loose?: "alone" | "together";
  /** The parameters that can. */
  readonly partners: readonly number[];
}

/** A parameter is not pinned down if its interval is half as wide as its range. */
const LOOSE = 0.25;

/**
 * From the curvature of the loss, with the other parameters fitted again. `errors` are the standard errors, in
 * tolerances, of the gaps that the point was chosen on: they widen each tolerance by two of themselves.
 */
export function identify({ jacobian, uncertainty, scatter }: Slopes, errors: readonly number[]): Identification[] {
  const weights = errors.map((error) => 1 / Math.sqrt(1 + 4 * error ** 2));
  const slopes = jacobian.clone().mulColumnVector(weights);
  const noise = scatter.clone().mulColumnVector(weights).mulRowVector(weights);
  // Noise in the slopes looks like information. Its mean and two standard deviations are taken off.
  const spurious = noise.trace() + 2 * Math.SQRT2 * noise.norm("frobenius");
  const information = slopes.transpose().mmul(slopes).sub(uncertainty.clone().mul(spurious));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(information, { assumeSymmetric: true });
  // Nothing can move further than its whole range, however little the targets say.
  const spreads = Matrix.diag(realEigenvalues.map((value) => 1 / Math.max(value, 1)));
  const covariance = eigenvectorMatrix.mmul(spreads).mmul(eigenvectorMatrix.transpose());
  const margins = covariance.diag().map(Math.sqrt);
  const isFelt = (axis: number): boolean => information.get(axis, axis) >= LOOSE ** -2;

  return margins.map((margin, axis) => {
    if (margin <= LOOSE) return { margin, partners: [] };
    const partners = [...margins.keys()].filter(
      (other) =>
        other !== axis && isFelt(other) && Math.abs(covariance.get(axis, other)) > 0.5 * margin * margins[other],
    );
    return isFelt(axis) ? { margin, loose: "together", partners } : { margin, loose: "alone", partners: [] };
  });
}
