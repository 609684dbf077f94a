// Prints "N passed, N failed" from vitest's JSON report, and exits with 1 if anything failed.
// Arguments: the report, the exit code of the tests, and the name of each other step that failed.
import { existsSync, readFileSync } from "node:fs";

const [report, exitCode, ...failedSteps] = process.argv.slice(2);
const suites = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")).testResults : [];

let passed = 0;
const failures = [];
for (const { name, status, assertionResults: tests } of suites) {
  // A skipped test proves nothing, so it counts as failed.
  const notPassed = tests.filter((test) => test.status !== "passed");
  passed += tests.length - notPassed.length;
  failures.push(...notPassed.map((test) => `${test.status}: ${test.fullName}`));
  if (status === "failed" && notPassed.length === 0) failures.push(`failed outside its tests: ${name}`);
}
if (failures.length === 0 && (exitCode !== "0" || passed === 0)) failures.push("failed: npm test");
failures.push(...failedSteps.map((step) => `failed: ${step}`));

for (const failure of failures) console.log(failure);
console.log(`${passed} passed, ${failures.length} failed`);
process.exitCode = failures.length === 0 ? 0 : 1;
