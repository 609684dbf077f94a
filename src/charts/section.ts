import type { ChartedRun } from "./charted-run.js";
import type { Markup } from "./html.js";

/** A part of a run's report. Neighbouring sections with the same title are joined under one heading. */
export interface Section<Run = ChartedRun> {
  readonly title: string;
  /** Figures, or other blocks. The page leaves out a section that has none for this run. */
  blocks(run: Run): Markup[];
}
