import type { FinishedRun } from "../output/finished-run.js";
import type { Markup } from "./html.js";

export interface Section {
  readonly title: string;
  /** Figures, or other blocks. The page leaves out a section that has none for this run. */
  blocks(run: FinishedRun): Markup[];
}
