import type { RateStep } from "../life-table.js";
import { solveIncreasing } from "../solve-increasing.js";
import { requireBetween, singleAges } from "./solve.js";

const END_AGE = 100;
/** The standard's rate at all ages, beside its childhood and labour-force parts. */
const CONSTANT = 0.003;

export interface MigrationTarget {
  /** The gross migraproduction rate: the moves that someone who lived to 100 would make. */
  readonly gmr: number;
  /** Where the curve is highest among adults, from 15 to 40. The default is 23. */
  readonly peakAge?: number;
}

/**
 * Migration rates for each age from 0 to 99, then zero, with exactly the given sum. The curve is Rogers and Castro's
 * (1981) basic standard, read at the middle of each year, with its labour-force part moved to peak at `peakAge`.
 */
export function migrationSchedule({ gmr, peakAge }: MigrationTarget): RateStep[] {
  requireBetween("gmr", gmr, 0, 50);
  return [...shares(CONSTANT, peakAge).map((share, age) => ({ age, rate: gmr * share })), { age: END_AGE, rate: 0 }];
}

/**
 * The share of migrants at each age from 0 to 99. The constant is left out: few people are old, and as a share of
 * migrants it would make as many of them 95 as 75.
 */
export function migrantShares(peakAge?: number): number[] {
  return shares(0, peakAge);
}

function shares(constant: number, peakAge = 23): number[] {
  requireBetween("peakAge", peakAge, 15, 40);
  const slopeAtPeak = (centre: number): number => standard(peakAge + 1e-4, centre) - standard(peakAge - 1e-4, centre);
  const centre = solveIncreasing(slopeAtPeak, 0, peakAge - 6, peakAge);
  const heights = singleAges(0, END_AGE).map((age) => standard(age + 0.5, centre) + constant);
  const total = heights.reduce((sum, height) => sum + height);
  return heights.map((height) => height / total);
}

/** `centre` is the paper's μ2. */
function standard(age: number, centre: number): number {
  const childhood = 0.02 * Math.exp(-0.1 * age);
  const labourForce = 0.06 * Math.exp(-0.1 * (age - centre) - Math.exp(-0.4 * (age - centre)));
  return childhood + labourForce;
}
