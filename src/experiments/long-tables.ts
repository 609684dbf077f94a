import type { ResultTable, Value } from "../tables/results.js";
import type { CellTable } from "./table-summary.js";

/** A table's `by` columns, then `measure`, then these columns of its figures. A figure with no value has `runs` 0. */
export function longTable<Column extends string>(
  { name, by, measures, rows }: CellTable<Readonly<Record<Column, Value>>>,
  columns: readonly Column[],
): ResultTable & { readonly name: string } {
  const ours: readonly string[] = ["measure", ...columns];
  // A dimension may be called `a` or `runs` too.
  const heads = [...by.map((one) => (ours.includes(one.name) ? `${one.name} (by)` : one.name)), ...ours];
  const lines = rows.flatMap(({ labels, figures }) =>
    figures.map((figure, at) => {
      const values = columns.map((column) => (figure ? figure[column] : column === "runs" ? 0 : null));
      return Object.fromEntries([...labels, measures[at].name, ...values].map((cell, column) => [heads[column], cell]));
    }),
  );
  return { name, columns: heads, rows: lines };
}
