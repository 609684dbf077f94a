import { join } from "node:path";
import type { FinishedRun } from "../output/finished-run.js";
import { describeSample, formatSpan, headlines } from "../output/headlines.js";
import { replicateHeadlines } from "../output/replicate-headlines.js";
import { REPORT_FILE } from "../output/write-run.js";
import { formatSeconds } from "./progress.js";
import { aligned } from "./terminal.js";

export function summary(run: FinishedRun, out: string): string[] {
  const { name, record, replicates } = run;
  const figures = aligned(
    replicates
      ? replicateHeadlines(replicates, run.published, run.span.high)
      : headlines(run).map(({ label, figure, detail }) => [label, figure, detail]),
  );
  return [
    `${name}: ${formatSpan(run)}, seed ${record.seed}`,
    replicates
      ? `${replicates.runs.toLocaleString("en")} runs. Replicate 0 has ${describeSample(run)}`
      : describeSample(run),
    "",
    ...figures.map((line) => `  ${line}`),
    "",
    ...(replicates
      ? ["summary.csv is of all the runs. The usual tables are of replicate 0, which has the seed itself."]
      : []),
    `Done in ${formatSeconds(record.seconds.total)}. The tables are in ${out}`,
    ...(record.files.includes(REPORT_FILE) ? [`For the charts, open ${join(out, REPORT_FILE)}`] : []),
  ];
}
