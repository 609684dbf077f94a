import { formatFigure, formatTime } from "../charts/format.js";
import type { Headline, Headlines } from "../models/reported-run.js";
import type { FinishedRun } from "./finished-run.js";

export function formatSpan({ span, clock }: Pick<FinishedRun, "span" | "clock">): string {
  return `${clock ? "steps " : ""}${formatTime(span.low)} to ${formatTime(span.high)}`;
}

/** The few figures that a reader wants first, for the terminal and the report alike. Only those that the run has. */
export function headlines(run: FinishedRun, ofModel: Headlines | undefined): Headline[] {
  if (run.published) {
    return run.published
      .filter(({ isHeadline }) => isHeadline)
      .map(({ label, published, simulated, basis }) => ({
        label,
        figure: simulated === null ? "none" : formatFigure(simulated),
        detail: `the paper has ${formatFigure(published, 6)}${basis === "fitted" ? " (fitted)" : ""}`,
      }));
  }
  return ofModel?.ofRun(run) ?? [];
}

/** How much was simulated, as a sentence. */
export function describeSample({ record: { people, events, weight } }: FinishedRun): string {
  const counted = (count: number, one: string, many: string): string =>
    `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
  const sample = `${counted(people, "simulated person", "simulated people")} and ${counted(events, "event", "events")}.`;
  if (weight === 1) return sample;
  return `${sample} Each person stands for ${weight.toLocaleString("en", { maximumSignificantDigits: 4 })} real people.`;
}
