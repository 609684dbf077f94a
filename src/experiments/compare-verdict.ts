import jStat from "jstat";
import { type IndicatorKinds, overTheRun } from "../models/indicator-meanings.js";
import type { SummaryRow } from "./summary.js";

/** The chance that noise alone makes any one of the judged figures stand out. */
const RISK = 0.05;
/** Small counts can differ by the same amount a few times running. Six times is past the sign test's 5%. */
const FEWEST_EQUAL = 6;

/** Both sides' means rest on the same replicates as the difference, so they differ by exactly its mean. */
export type Sides = Readonly<Record<"a" | "b" | "difference", readonly SummaryRow[]>>;

export interface WholeRunFigure extends Omit<SummaryRow, "year"> {
  readonly figure: ReturnType<typeof overTheRun>;
  readonly a: number;
  readonly b: number;
  /** Only the figures for both sexes together are judged, to keep the comparisons few. */
  readonly verdict: "higher" | "lower" | "within noise" | "identical" | null;
}

/** Holm's (1979) step-down test of each mean difference, by Student's t. It holds however the figures are correlated. */
export function judge({ a, b, difference }: Sides, kinds?: IndicatorKinds): WholeRunFigure[] {
  const isIdentical = ({ mean, se }: SummaryRow): boolean => mean === 0 && !se;
  const chance = ({ mean, se, runs }: SummaryRow): number => {
    if (!se) return runs >= FEWEST_EQUAL ? 0 : 1;
    return 2 * jStat.studentt.cdf(-Math.abs(mean / se), runs - 1);
  };
  const judged = difference
    .filter((row) => row.sex === "all" && !isIdentical(row))
    .sort((one, other) => chance(one) - chance(other));
  const firstInNoise = judged.findIndex((row, rank) => !(chance(row) <= RISK / (judged.length - rank)));
  const beyond = new Set(firstInNoise < 0 ? judged : judged.slice(0, firstInNoise));
  const verdict = (row: SummaryRow): WholeRunFigure["verdict"] => {
    if (row.sex !== "all") return null;
    if (beyond.has(row)) return row.mean > 0 ? "higher" : "lower";
    return isIdentical(row) ? "identical" : "within noise";
  };
  return difference.map((row, index) => ({
    ...row,
    figure: overTheRun(row.indicator, kinds),
    a: a[index].mean,
    b: b[index].mean,
    verdict: verdict(row),
  }));
}

/** Which differences exceed the noise, in sentences. */
export function statement({ wholeRun }: { readonly wholeRun: readonly WholeRunFigure[] }): string[] {
  const named = (verdict: WholeRunFigure["verdict"]): string[] =>
    wholeRun.filter((row) => row.verdict === verdict).map(({ indicator }) => indicator);
  const [higher, lower, unclear] = [named("higher"), named("lower"), named("within noise")];
  const count = higher.length + lower.length + unclear.length;
  if (count === 0) return ["A and B give the same whole-run figures in every replicate."];
  return [
    count === unclear.length && "No whole-run difference exceeds the noise.",
    higher.length > 0 && `Higher in B, beyond the noise: ${higher.join(", ")}.`,
    lower.length > 0 && `Lower in B, beyond the noise: ${lower.join(", ")}.`,
    unclear.length > 0 &&
      `${unclear.length} of the ${count} figures that differ ${unclear.length === 1 ? "is" : "are"} within the noise. That does not show there is no effect: more --replicates or a larger --size may find one.`,
    `The verdicts allow for making ${count} comparison${count === 1 ? "" : "s"}: the chance that noise alone gives any "higher" or "lower" is at most about ${100 * RISK}%.`,
  ].filter((line) => line !== false);
}
