import { join } from "node:path";
import type { FinishedRun } from "../output/finished-run.js";
import { describeSample, formatSpan, headlines } from "../output/headlines.js";
import { replicateHeadlines } from "../output/replicate-headlines.js";
import { entryOfRun } from "../output/run-record.js";
import { REPORT_FILE } from "../output/write-run.js";
import { formatSeconds } from "./progress.js";
import { tableSummary } from "./table-summary.js";
import { aligned } from "./terminal.js";

/** The lines that `run` prints when it has written the folder `out`. */
export async function summary(run: FinishedRun, out: string): Promise<string[]> {
  const { name, record, replicates } = run;
  const ofModel = (await (await entryOfRun(record)).headlines?.())?.HEADLINES;
  const figures = aligned(
    replicates
      ? replicateHeadlines(replicates, ofModel, run.published, run.span.high)
      : headlines(run, ofModel).map(({ label, figure, detail }) => [label, figure, detail]),
  );
  return [
    `${name}: ${formatSpan(run)}, seed ${record.seed}`,
    replicates
      ? `${replicates.runs.toLocaleString("en")} runs. Replicate 0 has ${describeSample(run)}`
      : describeSample(run),
    "",
    ...figures.map((line) => `  ${line}`),
    ...tableSummary(run, out),
    "",
    ...(replicates
      ? [
          `${run.userTables?.length ? "summary.csv and tables/ are" : "summary.csv is"} of all the runs. The usual tables are of replicate 0, which has the seed itself.`,
        ]
      : []),
    `Done in ${formatSeconds(record.seconds.total)}. The tables are in ${out}`,
    ...(record.files.includes(REPORT_FILE) ? [`For the charts, open ${join(out, REPORT_FILE)}`] : []),
  ];
}
