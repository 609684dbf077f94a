import type { Span } from "../engine/time.js";
import type { Replicates } from "../experiments/replicates.js";
import type { Outcome, Verification } from "../models/outcome.js";
import type { PublishedFigure } from "../models/published.js";
import type { RunRecord } from "./run-record.js";

/** What the summary and the report tell of. */
export interface FinishedRun {
  readonly name: string;
  /** From the scenario's start to its end. */
  readonly span: Span;
  /** Set where times count steps, and not years. */
  readonly clock?: "step";
  readonly record: RunRecord;
  readonly tables: Outcome["tables"];
  readonly details?: Outcome["details"];
  /** Of all the replicates, if there are several. */
  readonly published?: readonly PublishedFigure[];
  readonly verification?: Verification;
  /** If there are several. All else is then of replicate 0. */
  readonly replicates?: Replicates;
}

export interface YearValue {
  readonly year: number;
  readonly value: number;
}

/** An indicator in order of time. Years without a value are left out, so this may be empty. */
export function indicator({ tables }: FinishedRun, name: string, sex = "all"): YearValue[] {
  return tables.indicators.rows
    .filter((row) => row.indicator === name && row.sex === sex && Number.isFinite(row.value))
    .map((row) => ({ year: Number(row.year), value: Number(row.value) }))
    .sort((a, b) => a.year - b.year);
}

/** A flow without the parts of years at the ends of the run, which would look like a sudden fall. */
export function wholeYearFlow(run: FinishedRun, name: string, sex = "all"): YearValue[] {
  const { low, high } = run.span;
  return indicator(run, name, sex).filter(({ year }) => Number.isInteger(year) && year >= low && year + 1 <= high);
}
