import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.js";
import { NEEDS_SHARED_DATA } from "../support/shared.js";
import { SLOW, TEST_FILES } from "../tiers.mjs";

const result = (status, meta = {}) => ({ status, fullName: "a claim", meta });
const tier = (tests, { exitCode = 0, status = "passed" } = {}) => ({ tests, exitCode, status });
const PASSED = result("passed");
const WITHOUT_DATA = result("skipped", NEEDS_SHARED_DATA.meta);

/** The lines that .ci/count.mjs prints in a clone of its own, and then its exit code. */
function count(tiers, { hasShared = false, failedSteps = [] } = {}) {
  const folder = scratchFolder();
  const script = join(folder, "clone/.ci/count.mjs");
  cpSync(new URL("../../.ci/count.mjs", import.meta.url), script);
  if (hasShared) mkdirSync(join(folder, "shared"));
  const words = tiers.flatMap(({ tests, exitCode, status }, at) => {
    const report = join(folder, `tier${at}.json`);
    const testResults = [{ name: "a.test.ts", status, assertionResults: tests }];
    if (tests) writeFileSync(report, JSON.stringify({ testResults }));
    return ["--report", report, "--exit-code", String(exitCode)];
  });
  const { stdout, status } = spawnSync(process.execPath, [script, ...words, ...failedSteps], { encoding: "utf8" });
  return [...stdout.trim().split("\n"), status];
}

test("the counts of both tiers are added", () => {
  expect(count([tier([PASSED, PASSED]), tier([PASSED])])).toEqual(["3 passed, 0 failed", 0]);
  const failing = tier([PASSED, result("failed")], { exitCode: 1, status: "failed" });
  expect(count([tier([PASSED]), failing])).toEqual(["failed: a claim", "2 passed, 1 failed", 1]);
});

test("a test of the shared data may be skipped only where the folder is missing", () => {
  const tiers = [tier([PASSED, WITHOUT_DATA])];
  expect(count(tiers)).toEqual(["skipped, as ../shared is missing: a claim", "1 passed, 0 failed", 0]);
  expect(count(tiers, { hasShared: true })).toEqual(["skipped: a claim", "1 passed, 1 failed", 1]);
});

test.each([
  ["any other skip", tier([result("skipped")]), "skipped: a claim"],
  ["a failed test of the shared data", tier([result("failed", NEEDS_SHARED_DATA.meta)]), "failed: a claim"],
  ["a tier without a report", tier(undefined), "failed: tier1"],
  ["a tier in which nothing ran", tier([]), "failed: tier1"],
  ["a file that could not be loaded", tier([], { status: "failed" }), "failed outside its tests: a.test.ts"],
])("%s counts as a failure", (_, second, line) => {
  expect(count([tier([PASSED]), second])).toEqual([line, "1 passed, 1 failed", 1]);
});

test("an error outside the tests, and another step that failed, each count as a failure", () => {
  const lines = count([tier([PASSED], { exitCode: 1 })], { failedSteps: ["biome ci"] });
  expect(lines).toEqual(["failed: tier0", "failed: biome ci", "1 passed, 2 failed", 1]);
});

test("every file that is listed as slow exists", () => {
  expect(SLOW.filter((slow) => !TEST_FILES.some(({ name }) => name === slow))).toEqual([]);
});

test("every folder of tests has some in the quick tier", () => {
  const areas = (files) => new Set(files.map(({ name }) => name.match(/^(models\/)?[^/]+/)[0]));
  expect(areas(TEST_FILES.filter(({ tier }) => tier === "quick"))).toEqual(areas(TEST_FILES));
});
