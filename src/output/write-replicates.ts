import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { JobResult } from "../experiments/job.js";
import { Replicates } from "../experiments/replicates.js";
import { resultOf } from "../experiments/run-job.js";
import type { MemorySetting } from "../models/memory.js";
import type { Outcome } from "../models/outcome.js";
import { csvLine, tableCsv } from "../tables/write/write-csv.js";

/** With more runs than this, a row for each run and indicator would fill gigabytes. */
const MAX_LISTED = 1000;

/** Writes `summary.csv` and `replicates.csv` in `folder`, as the results of `runs` replicates come in. */
export async function writeReplicates(
  folder: string,
  runs: number,
  first: Outcome,
  later: AsyncIterable<JobResult>,
  memory?: MemorySetting,
): Promise<Replicates> {
  const replicates = new Replicates(memory);
  const list = runs <= MAX_LISTED ? join(folder, "replicates.csv") : undefined;
  if (list) writeFileSync(list, csvLine(["replicate", "year", "indicator", "sex", "value"]), { flag: "wx" });
  function take(result: JobResult): void {
    if (list) {
      const lines = result.indicators.map(({ year, indicator, sex, value }) =>
        csvLine([replicates.runs, year, indicator, sex, value]),
      );
      appendFileSync(list, lines.join(""));
    }
    replicates.add(result);
  }
  take(resultOf(first));
  for await (const result of later) take(result);
  writeFileSync(join(folder, "summary.csv"), tableCsv(replicates.summary.table()), { flag: "wx" });
  return replicates;
}
