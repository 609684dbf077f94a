import { Matrix } from "ml-matrix";
import { clamp, type Gaps, minus, type Point } from "./gaps.js";

/** Enough to keep a parameter still if no target depends on it. */
const MIN_DAMPING = 0.02;
const MAX_SWEEPS = 5000;

/** The longest move along any one axis. */
export function stride(from: Point, to: Point): number {
  return Math.max(...minus(to, from).map(Math.abs));
}

/** The least of a damped quadratic in the unit cube, one coordinate at a time, which treats the bounds exactly. */
function descend(curvature: readonly number[][], gradient: readonly number[], from: Point, damping: number): Point {
  const to = [...from];
  for (let sweep = 0, moved = 1; sweep < MAX_SWEEPS && moved > 1e-9; sweep++) {
    moved = 0;
    for (const [axis, row] of curvature.entries()) {
      let slope = gradient[axis] + damping * (to[axis] - from[axis]);
      for (let other = 0; other < row.length; other++) slope += row[other] * (to[other] - from[other]);
      const next = clamp(to[axis] - slope / (row[axis] + damping), 0, 1);
      moved = Math.max(moved, Math.abs(next - to[axis]));
      to[axis] = next;
    }
  }
  return to;
}

/** A Gauss-Newton step within the bounds, damped (Levenberg 1944) until no parameter moves by more than `radius`. */
export function stepFrom(from: Point, gaps: Gaps, jacobian: Matrix, radius: number): Point {
  const turned = jacobian.transpose();
  const curvature = turned.mmul(jacobian).to2DArray();
  const gradient = turned.mmul(Matrix.columnVector([...gaps])).to1DArray();
  for (let damping = MIN_DAMPING; damping < Infinity; damping *= 1.5) {
    const to = descend(curvature, gradient, from, damping);
    if (stride(from, to) <= radius) return to;
  }
  return from;
}
