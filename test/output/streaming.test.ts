import { join } from "node:path";
import { expect, test } from "vitest";
import { start } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const built = (path) => JSON.stringify(new URL(`../../dist/${path}.js`, import.meta.url).href);

/** Prints the rows written and the bytes alive after every tenth batch of events. */
const WATCHED_RUN = `
import { loadScenario } from ${built("scenario/load")};
import { runLifecourse } from ${built("models/lifecourse/run")};
import { HistoryFiles } from ${built("output/history-files")};
const { inputs } = await loadScenario("cohort", { size: 45000 });
const files = await HistoryFiles.open(".", process.argv[2]);
const marks = [];
let [rows, batches] = [0, 0];
function histories(batch) {
  files.write(batch);
  rows += batch.length;
  if (batch.table !== "events" || ++batches % 10 > 0) return;
  gc();
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  marks.push({ rows, bytes: heapUsed + arrayBuffers });
}
await runLifecourse(inputs, { seed: 1, threads: 1, histories });
console.log(JSON.stringify(marks));
`;

test.each(["csv", "parquet"])("memory does not grow with the rows written as %s", async (format) => {
  const cwd = scratchFolder({ "run.mjs": WATCHED_RUN });
  const { stdout, stderr } = await start(process.execPath, ["--expose-gc", join(cwd, "run.mjs"), format], cwd).ended;
  expect(stderr).toBe("");
  const [early, late] = JSON.parse(stdout);
  // A row that was kept would take 17 bytes as Parquet, and more in any other form.
  expect((late.bytes - early.bytes) / (late.rows - early.rows)).toBeLessThan(8);
});
