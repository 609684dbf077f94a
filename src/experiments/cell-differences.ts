import { bracketed } from "./cell-names.js";
import type { JudgedCell } from "./compare-verdict.js";
import type { CellTable } from "./table-summary.js";

export type NamedDifference = JudgedCell & { readonly name: string };

/** The `count` figures of a table that stand furthest out from the noise, in the table's order, named as measures are. */
export function clearestDifferences(
  { name, by, measures, rows }: CellTable<JudgedCell>,
  count: number,
): NamedDifference[] {
  const all = rows.flatMap(({ labels, figures }) =>
    figures.flatMap((figure, measure) => (figure ? { labels, measure, figure } : [])),
  );
  const rank = ({ verdict }: JudgedCell): number => (verdict === "identical" ? 0 : verdict === "within noise" ? 1 : 2);
  // Both of the verdict's tests, as normal deviates.
  const clarity = ({ mean, se, step, runs }: JudgedCell): number =>
    Math.min(Math.abs(mean) / (se ?? Infinity), Math.sqrt((2 * runs * Math.abs(mean)) / step), Number.MAX_VALUE) || 0;
  const clearest = all.toSorted(
    ({ figure: one }, { figure: other }) => rank(other) - rank(one) || clarity(other) - clarity(one),
  );
  const chosen = new Set(clearest.slice(0, count));
  return all
    .filter((one) => chosen.has(one))
    .map(({ labels, measure, figure }) => ({
      ...figure,
      name: `${name}.${measures[measure].name}${bracketed(by.map((column, at) => [column.name, labels[at]]))}`,
    }));
}
