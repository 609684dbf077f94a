import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { total } from "../../../engine/collections.js";

/** Each household's log-likelihood at a point. Undefined if the model does not allow the point. */
export type Likelihood = (point: readonly number[]) => Promise<Float64Array | undefined>;

export interface Bounds {
  readonly low: number;
  readonly high: number;
}

export interface Evaluated {
  readonly point: readonly number[];
  readonly terms: Float64Array;
  readonly total: number;
}

/** A household's log-likelihood that moves by less than this has moved by rounding alone. */
const ROUNDING = 1e-11;
/** An eigenvalue of the scores' correlations below this is error of the differences, and no information. */
const MIN_EIGENVALUE = 1e-8;

/** Undefined outside the bounds, and where some household's history could not happen. */
export async function evaluate(
  likelihood: Likelihood,
  bounds: readonly Bounds[],
  point: readonly number[],
): Promise<Evaluated | undefined> {
  if (!point.every((value, axis) => value >= bounds[axis].low && value <= bounds[axis].high)) return undefined;
  const terms = await likelihood(point);
  const sum = terms ? total(terms) : Number.NaN;
  return terms && Number.isFinite(sum) ? { point, terms, total: sum } : undefined;
}

/**
 * The slope of each household's log-likelihood (rows) in each parameter (columns), by forward differences. `earlier`
 * scores set each difference to a sliver of a standard error, since the parameters' units differ by orders of magnitude.
 */
export async function scoresAt(
  likelihood: Likelihood,
  bounds: readonly Bounds[],
  { point, terms }: Evaluated,
  earlier?: Matrix,
): Promise<Matrix> {
  const scores = new Matrix(terms.length, point.length);
  for (const [axis, value] of point.entries()) {
    const size = Math.max(1, Math.abs(value));
    const width = earlier ? Math.min(1e-5 / earlier.getColumnVector(axis).norm(), 1e-4 * size) : 1e-6 * size;
    const shifted = (by: number): number[] => point.map((old, other) => (other === axis ? old + by : old));
    const beside =
      (await evaluate(likelihood, bounds, shifted(width))) ?? (await evaluate(likelihood, bounds, shifted(-width)));
    if (!beside) continue;
    const changes = Array.from(beside.terms, (term, household) => term - terms[household]);
    if (changes.every((change) => Math.abs(change) < ROUNDING)) continue;
    scores.setColumn(
      axis,
      changes.map((change) => change / (beside.point[axis] - value)),
    );
  }
  return scores;
}

interface Directions {
  /** Moves of the parameters, as columns, along which the scores are uncorrelated and their squares sum to one. */
  readonly informed: Matrix;
  /** For each parameter, the set of which only a combination is identified. Empty if the parameter is identified. */
  readonly confounded: readonly (readonly number[])[];
}

/** Splits the space of the `free` parameters by whether the outer product of the scores says anything about it. */
export function directionsOf(scores: Matrix, free: readonly number[]): Directions {
  const axes = Array.from({ length: scores.columns }, (_, axis) => axis);
  const norms = axes.map((axis) => scores.getColumnVector(axis).norm());
  const felt = free.filter((axis) => norms[axis] > 0);
  const confounded = axes.map((axis) => (free.includes(axis) && norms[axis] === 0 ? [axis] : []));
  if (felt.length === 0) return { informed: new Matrix(axes.length, 0), confounded };

  const scaled = scores.subMatrixColumn(felt).divRowVector(felt.map((axis) => norms[axis]));
  const { realEigenvalues: values, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(
    scaled.transpose().mmul(scaled),
    { assumeSymmetric: true },
  );
  const kept = [...values.keys()].filter((at) => values[at] >= MIN_EIGENVALUE);
  const flat = [...values.keys()].filter((at) => values[at] < MIN_EIGENVALUE);
  const shared = (a: number, b: number): number => total(flat.map((at) => vectors.get(a, at) * vectors.get(b, at)));
  const isLoose = (row: number): boolean => shared(row, row) > 1e-7;
  const informed = new Matrix(axes.length, kept.length);
  for (const [row, axis] of felt.entries()) {
    informed.setRow(
      axis,
      kept.map((at) => vectors.get(row, at) / (norms[axis] * Math.sqrt(values[at]))),
    );
    const isTied = (other: number): boolean =>
      Math.abs(shared(row, other)) > 1e-2 * Math.sqrt(shared(row, row) * shared(other, other));
    if (isLoose(row)) confounded[axis] = felt.filter((_, other) => isLoose(other) && isTied(other));
  }
  return { informed, confounded };
}
