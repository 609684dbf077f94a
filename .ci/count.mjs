// Prints "N passed, N failed" from vitest's JSON reports, and exits with 1 if anything failed.
// Arguments: `--report FILE --exit-code N` for each tier of tests, and then the name of each other step that failed.
import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { parseArgs } from "node:util";

const list = { type: "string", multiple: true };
const { values, positionals: failedSteps } = parseArgs({
  options: { report: list, "exit-code": list },
  allowPositionals: true,
});

// A skipped test proves nothing, so it counts as failed. The one exception is a test of the published data beside the
// checkout, where that folder is missing. test/support/shared.ts marks such tests.
const hasSharedFolder = existsSync(new URL("../../shared", import.meta.url));
const isExcused = ({ status, meta }) => status === "skipped" && meta?.needsSharedData === true && !hasSharedFolder;

function tally(report, exitCode) {
  const suites = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")).testResults : [];
  const counts = { passed: [], skipped: [], failed: [] };
  for (const { name, status, assertionResults: tests } of suites) {
    const failedBefore = counts.failed.length;
    for (const test of tests) {
      if (test.status === "passed") counts.passed.push(test.fullName);
      else if (isExcused(test)) counts.skipped.push(test.fullName);
      else counts.failed.push(`${test.status}: ${test.fullName}`);
    }
    if (status === "failed" && counts.failed.length === failedBefore) {
      counts.failed.push(`failed outside its tests: ${name}`);
    }
  }
  if (counts.failed.length === 0 && (exitCode !== "0" || counts.passed.length === 0)) {
    counts.failed.push(`failed: ${basename(report, ".json")}`);
  }
  return counts;
}

const tiers = values.report.map((report, at) => tally(report, values["exit-code"][at]));
const [passed, skipped, failed] = ["passed", "skipped", "failed"].map((kind) => tiers.flatMap((tier) => tier[kind]));
failed.push(...failedSteps.map((step) => `failed: ${step}`));

for (const name of skipped) console.log(`skipped, as ../shared is missing: ${name}`);
for (const failure of failed) console.log(failure);
console.log(`${passed.length} passed, ${failed.length} failed`);
process.exitCode = failed.length === 0 ? 0 : 1;
