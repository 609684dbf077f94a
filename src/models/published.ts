import type { ResultTable } from "../tables/results.js";

/** A figure that a model's paper prints, beside ours. */
export interface PublishedFigure {
  /** The figure's name in `published.csv`. */
  readonly quantity: string;
  /** The figure's name for a reader, with its unit. */
  readonly label: string;
  /** The paper's table, figure or section. */
  readonly source: string;
  readonly published: number;
  /** Null where this run cannot give it. */
  readonly simulated: number | null;
  readonly se: number | null;
  /** `fitted` if any shipped setting or reading of the paper was chosen to come near it. */
  readonly basis: "fitted" | "independent";
  /** The indicator whose last value for both sexes is `simulated`. Replicates then give its mean and standard error. */
  readonly indicator?: string;
  /** Shown in the terminal, and first in the report. */
  readonly isHeadline?: boolean;
}

/** Our figure's name, and the paper's name, label, source and value. */
export type PublishedEntry = readonly [
  figure: string,
  quantity: string,
  label: string,
  source: string,
  published: number,
];

/** A run's tables, with `published` among them if it has such figures. */
export function withPublished(
  tables: Readonly<Record<string, ResultTable>>,
  figures: readonly PublishedFigure[] | undefined,
): Readonly<Record<string, ResultTable>> {
  if (figures === undefined) return tables;
  const rows = figures.map(({ quantity, published, simulated, se, basis }) => ({
    quantity,
    published,
    simulated,
    se,
    basis,
  }));
  return { ...tables, published: { columns: ["quantity", "published", "simulated", "se", "basis"], rows } };
}
