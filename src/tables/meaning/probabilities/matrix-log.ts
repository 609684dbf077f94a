// The logarithm and the exponential of a small square matrix, both by scaling and squaring (Higham 2008, chapters 10
// and 11). The rates that give a matrix of transition probabilities are its logarithm.
import { inverse, Matrix } from "ml-matrix";

const TERMS = 40;
const MAX_STEPS = 60;
/** The series converge to the last digit in TERMS terms where no row's absolute sum is above this. */
const SMALL = 0.25;

const norm = (matrix: Matrix): number => Math.max(...Matrix.abs(matrix).sum("row"));

/** The principal square root, by the iteration of Denman and Beavers. Undefined where there is none. */
function squareRoot(matrix: Matrix): Matrix | undefined {
  let [root, inverseRoot] = [matrix, Matrix.eye(matrix.rows)];
  for (let step = 0; step < MAX_STEPS; step++) {
    try {
      [root, inverseRoot] = [inverse(inverseRoot).add(root).div(2), inverse(root).add(inverseRoot).div(2)];
    } catch {
      return undefined;
    }
    if (norm(root.mmul(root).sub(matrix)) < 1e-14) return root;
  }
  return undefined;
}

/** Undefined where the matrix has no real principal logarithm: with an eigenvalue of 0 or below. */
export function matrixLog(rows: number[][]): number[][] | undefined {
  const identity = Matrix.eye(rows.length);
  let [root, halvings]: [Matrix | undefined, number] = [new Matrix(rows), 0];
  for (; root && norm(Matrix.sub(root, identity)) > SMALL; halvings++)
    root = halvings < MAX_STEPS ? squareRoot(root) : undefined;
  if (root === undefined) return undefined;
  const gap = Matrix.sub(root, identity);
  const sum = Matrix.zeros(rows.length, rows.length);
  for (let term = 1, power = gap; term <= TERMS; term++, power = power.mmul(gap))
    sum.add(Matrix.mul(power, (term % 2 ? 1 : -1) / term));
  return sum.mul(2 ** halvings).to2DArray();
}

export function matrixExp(rows: number[][]): number[][] {
  const halvings = Math.max(0, Math.ceil(Math.log2(norm(new Matrix(rows)) / SMALL)));
  const small = new Matrix(rows).div(2 ** halvings);
  let sum = Matrix.eye(rows.length);
  for (let term = 1, power = Matrix.eye(rows.length); term <= TERMS / 2; term++) {
    power = power.mmul(small).div(term);
    sum.add(power);
  }
  for (let step = 0; step < halvings; step++) sum = sum.mmul(sum);
  return sum.to2DArray();
}
