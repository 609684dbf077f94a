import { sumOf } from "../../engine/collections.js";

/** Each parameter as a share of its range. */
export type Point = readonly number[];

/** For each fitted target, simulated minus wanted, in tolerances. NaN where a run has no value. */
export type Gaps = readonly number[];

export interface Attempt {
  readonly point: Point;
  /** Attempts with the same number share their random numbers. */
  readonly replicate: number;
}

/** Runs a batch, perhaps all at once. What is in a batch never depends on how many can. */
export type Evaluate = (attempts: readonly Attempt[]) => Promise<Gaps[]>;

export function sumOfSquares(values: readonly number[]): number {
  return sumOf(values, (value) => value * value);
}

/** A point at which a target has no value is worse than any other. */
export function lossOf(gaps: Gaps): number {
  const loss = sumOfSquares(gaps);
  return Number.isNaN(loss) ? Infinity : loss;
}

export function columnMeans(rows: readonly (readonly number[])[]): number[] {
  return rows[0].map((_, column) => sumOf(rows, (row) => row[column]) / rows.length);
}

export function minus(values: readonly number[], others: readonly number[]): number[] {
  return values.map((value, index) => value - others[index]);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}
