import type { Span } from "../engine/time.js";
import type { ResultTable } from "../tables/results.js";

/** An indicator's mean over the replicates, in one year. */
interface ReplicateMean {
  readonly year: number;
  readonly indicator: string;
  readonly sex: string;
  readonly mean: number;
}

/** What a chart may read of a finished run. */
export interface ChartedRun {
  /** From the scenario's start to its end. */
  readonly span: Span;
  /** Set where times count steps, and not years. */
  readonly clock?: "step";
  /** `weight` is the number of real people that a simulated one stands for. */
  readonly record: { readonly weight: number };
  /** The tables that get a file, by its name without the ending. */
  readonly tables: Readonly<Record<string, ResultTable>>;
  /** The tables that only the report uses. */
  readonly details?: Readonly<Record<string, ResultTable>>;
  /** Set if there are several replicates. The tables are then those of replicate 0. */
  readonly replicates?: { readonly runs: number; readonly summary: { rows(): readonly ReplicateMean[] } };
}

export interface YearValue {
  readonly year: number;
  readonly value: number;
}

/** An indicator in order of time. Years without a value are left out, so this may be empty. */
export function indicator({ tables }: ChartedRun, name: string, sex = "all"): YearValue[] {
  return tables.indicators.rows
    .filter((row) => row.indicator === name && row.sex === sex && Number.isFinite(row.value))
    .map((row) => ({ year: Number(row.year), value: Number(row.value) }))
    .sort((a, b) => a.year - b.year);
}

/** A flow without the parts of years at the ends of the run, which would look like a sudden fall. */
export function wholeYearFlow(run: ChartedRun, name: string, sex = "all"): YearValue[] {
  const { low, high } = run.span;
  return indicator(run, name, sex).filter(({ year }) => Number.isInteger(year) && year >= low && year + 1 <= high);
}

/** A table of `details`, with its columns' types. Empty if the run has none of that name. */
export function detailRows<Row>({ details }: ChartedRun, name: string): readonly Row[] {
  return (details?.[name]?.rows ?? []) as unknown as readonly Row[];
}

/** One of the run's `tables`, with its columns' types. Empty if the run has none of that name. */
export function tableRows<Row>({ tables }: ChartedRun, name: string): readonly Row[] {
  return (tables[name]?.rows ?? []) as unknown as readonly Row[];
}
