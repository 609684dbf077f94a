import jStat from "jstat";
import { type IndicatorKinds, overTheRun } from "../models/indicator-meanings.js";
import type { Difference } from "./compare-cells.js";
import type { Estimate, SummaryRow } from "./summary.js";
import type { CellTable } from "./table-summary.js";

/** The chance that noise alone makes any one of the judged figures stand out. */
const RISK = 0.05;
/** Small counts can differ by the same amount a few times running. Six times is past the sign test's 5%. */
const FEWEST_EQUAL = 6;
const MAX_NAMED = 20;

/** Both sides' means rest on the same replicates as the difference, so they differ by exactly its mean. */
export type Sides = Readonly<Record<"a" | "b" | "difference", readonly SummaryRow[]>>;

export type Verdict = "higher" | "lower" | "within noise" | "identical";

export interface WholeRunFigure extends Omit<SummaryRow, "year"> {
  readonly figure: ReturnType<typeof overTheRun>;
  readonly a: number;
  readonly b: number;
  /** Only the figures for both sexes together are judged, to keep the comparisons few. */
  readonly verdict: Verdict | null;
}

export type JudgedCell = Difference & { readonly verdict: Verdict };

export const isBeyondNoise = ({ verdict }: { readonly verdict: Verdict | null }): boolean =>
  verdict === "higher" || verdict === "lower";

const isIdentical = ({ mean, se }: Estimate): boolean => mean === 0 && !se;

/** How often noise alone would give a mean difference this far from zero. */
function chanceOf({ mean, se, runs, step }: Estimate & Partial<Difference>): number {
  const byT = se ? 2 * jStat.studentt.cdf(-Math.abs(mean / se), runs - 1) : runs >= FEWEST_EQUAL ? 0 : 1;
  // In a thin cell, a small and steady gap may be made up by rare events that no replicate has had, which t cannot see.
  // This is the Poisson chance of having none of them.
  const byEvents = step ? Math.exp((-runs * Math.abs(mean)) / step) : 0;
  return Number.isNaN(byT) ? 1 : Math.max(byT, byEvents);
}

/**
 * Holm's (1979) weighted step-down test of each mean difference, by Student's t. It holds however the figures are
 * correlated. Each family has the same share of the risk, so that a table of many cells does not drown the indicators.
 */
export function verdicts(
  indicators: readonly Estimate[],
  cellFamilies: readonly (readonly Difference[])[] = [],
): (figure: Estimate) => Verdict {
  const tests = [indicators, ...cellFamilies].flatMap((family) => {
    const differing = family.filter((figure) => !isIdentical(figure));
    return differing.map((figure) => ({ figure, chance: chanceOf(figure), weight: 1 / differing.length }));
  });
  tests.sort((one, other) => one.chance / one.weight - other.chance / other.weight);
  let weightLeft = tests.reduce((sum, { weight }) => sum + weight, 0);
  const beyond = new Set<Estimate>();
  for (const { figure, chance, weight } of tests) {
    if (chance > (RISK * weight) / Math.max(weight, weightLeft)) break;
    beyond.add(figure);
    weightLeft -= weight;
  }
  return (figure) => {
    if (beyond.has(figure)) return figure.mean > 0 ? "higher" : "lower";
    return isIdentical(figure) ? "identical" : "within noise";
  };
}

export const forBothSexes = <Row extends { readonly sex: string }>(rows: readonly Row[]): Row[] =>
  rows.filter(({ sex }) => sex === "all");

/** The indicators' whole-run figures with their verdicts. `verdictOf` is given where other figures share the risk. */
export function judge(
  { a, b, difference }: Sides,
  kinds?: IndicatorKinds,
  verdictOf = verdicts(forBothSexes(difference)),
): WholeRunFigure[] {
  return difference.map((row, index) => ({
    ...row,
    figure: overTheRun(row.indicator, kinds),
    a: a[index].mean,
    b: b[index].mean,
    verdict: row.sex === "all" ? verdictOf(row) : null,
  }));
}

interface Judged {
  readonly wholeRun: readonly WholeRunFigure[];
  readonly yearsLived?: readonly WholeRunFigure[];
  readonly tables?: readonly CellTable<JudgedCell>[];
  /** A and B are the same work on the same seeds. Nothing less shows that their runs are the same. */
  readonly isSameWork?: boolean;
}

/** Each figure that has this verdict, by name. The cells of one measure share a name. */
function having(
  verdict: Verdict,
  { wholeRun, yearsLived = [], tables = [] }: Judged,
): { names: string[]; count: number } {
  const [indicators, states] = [wholeRun, yearsLived].map((rows) =>
    rows.filter((row) => row.verdict === verdict).map(({ indicator }) => indicator),
  );
  let count = indicators.length + states.length;
  const ofTables = tables.flatMap(({ name, by, measures, rows }) =>
    measures.flatMap((measure, at) => {
      const cells = rows.filter(({ figures }) => figures[at]?.verdict === verdict).length;
      count += cells;
      const share = ` (${cells.toLocaleString("en")} of ${rows.length.toLocaleString("en")} cells)`;
      return cells === 0 ? [] : `${name}.${measure.name}${by.length > 0 ? share : ""}`;
    }),
  );
  const few = (all: readonly string[]): string[] =>
    all.length > MAX_NAMED ? [...all.slice(0, MAX_NAMED), `${all.length - MAX_NAMED} more`] : [...all];
  return { names: [...indicators, ...few(states), ...few(ofTables)], count };
}

/** Which differences exceed the noise, in sentences. */
export function statement(judged: Judged): string[] {
  const [higher, lower, unclear] = (["higher", "lower", "within noise"] as const).map((one) => having(one, judged));
  const count = higher.count + lower.count + unclear.count;
  if (count === 0) {
    if (judged.isSameWork) return ["A and B give the same whole-run figures in every replicate."];
    const ofLives = ", an attribute, a cause of death or the order of moves. To compare one, measure it under `tables`";
    return [
      "None of the whole-run figures differs, but A and B have other settings or seeds.",
      `Their runs may differ in what these figures do not hold, such as single years${judged.yearsLived?.length ? ofLives : ""}.`,
    ];
  }
  const [all, some] = [count, unclear.count].map((one) => one.toLocaleString("en"));
  return [
    count === unclear.count && "No whole-run difference exceeds the noise.",
    higher.count > 0 && `Higher in B, beyond the noise: ${higher.names.join(", ")}.`,
    lower.count > 0 && `Lower in B, beyond the noise: ${lower.names.join(", ")}.`,
    unclear.count > 0 &&
      `${some} of the ${all} figures that differ ${unclear.count === 1 ? "is" : "are"} within the noise. That does not show there is no effect: more --replicates or a larger --size may find one.`,
    `The verdicts allow for making ${all} comparison${count === 1 ? "" : "s"}: the chance that noise alone gives any "higher" or "lower" is at most about ${100 * RISK}%.`,
  ].filter((line) => line !== false);
}
