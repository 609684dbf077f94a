import { STROKES } from "../../../charts/chart.js";
import type { ChartedRun } from "../../../charts/charted-run.js";
import { REGIONS } from "../inputs.js";

/** Each region has the same colour and dashes in every chart. */
export const PLACES = ["Rural Ecuador", "Urban Ecuador", "New York"].map((label, at) => ({
  label,
  region: REGIONS[at],
  ...STROKES[at],
}));

export interface Measured {
  readonly region: string;
  readonly measure: string;
  readonly value: number | null;
  readonly se: number | null;
}

/** One of the run's tables, with its columns' types. */
export function rowsOf<Row>({ tables }: ChartedRun, name: string): readonly Row[] {
  return (tables[name]?.rows ?? []) as unknown as readonly Row[];
}
