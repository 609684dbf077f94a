// The scenario's own tables as text: for the terminal, and for a report where a table has few cells.
import { formatFigure } from "../charts/format.js";
import type { CellTable } from "../experiments/table-summary.js";
import type { Label } from "../experiments/table-values.js";
import type { FinishedRun } from "./finished-run.js";

/** One run's value, or a mean with its 95% interval. */
export interface ShownFigure {
  readonly mean: number;
  readonly low?: number | null;
  readonly high?: number | null;
}

export type RunTables = Pick<FinishedRun, "userTables" | "replicates">;

/** The means over the replicates if there are several, and otherwise the run's own values. */
export function shownTables(run: RunTables): CellTable<ShownFigure>[] {
  if (run.replicates) return run.replicates.tables();
  return (run.userTables ?? []).map(({ name, by, measures, rows }) => ({
    name,
    by,
    measures,
    rows: rows.map((row) => ({
      labels: by.map((column) => row[column.name] ?? null),
      figures: measures.map(({ name }) => (Number.isFinite(row[name]) ? { mean: Number(row[name]) } : undefined)),
    })),
  }));
}

export function labelText(label: Label): string {
  return typeof label === "number" ? String(Number(label.toPrecision(15))) : (label ?? "unknown");
}

function figureText(figure: ShownFigure | undefined): string {
  if (!figure) return "none";
  const { mean, high } = figure;
  return formatFigure(mean) + (typeof high === "number" ? ` ± ${formatFigure(high - mean, 2)}` : "");
}

/** A table's text, with the headings first. One with no `by` has a row a measure. */
export function textRows({ by, measures, rows }: CellTable<ShownFigure>): string[][] {
  if (by.length === 0) {
    return [["measure", "value"], ...measures.map(({ name }, at) => [name, figureText(rows[0]?.figures[at])])];
  }
  return [
    [...by, ...measures].map(({ name }) => name),
    ...rows.map(({ labels, figures }) => [...labels.map(labelText), ...figures.map(figureText)]),
  ];
}
