import { join } from "node:path";
import type { FinishedRun } from "../output/finished-run.js";
import { describeSample, formatTime, headlines } from "../output/headlines.js";
import { REPORT_FILE } from "../output/write-run.js";
import { formatSeconds } from "./progress.js";
import { aligned } from "./terminal.js";

export function summary(run: FinishedRun, out: string): string[] {
  const { name, span, record } = run;
  const figures = aligned(headlines(run).map(({ label, figure, detail }) => [label, figure, detail]));
  return [
    `${name}: ${formatTime(span.low)} to ${formatTime(span.high)}, seed ${record.seed}`,
    describeSample(run),
    "",
    ...figures.map((line) => `  ${line}`),
    "",
    `Done in ${formatSeconds(record.seconds.total)}. The tables are in ${out}`,
    ...(record.files.includes(REPORT_FILE) ? [`For the charts, open ${join(out, REPORT_FILE)}`] : []),
  ];
}
