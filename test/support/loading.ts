import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { InputError } from "../../src/tables/problems.js";

/** Loads a small cohort with these keys changed. */
export const load = (keys = {}, options = {}) =>
  loadScenario({ start: 2000, end: 2050, population: { cohort: { size: 10 } }, ...keys }, options);

/** The error of a load that must fail. */
export async function refusal(loading) {
  const error = await loading.then(
    () => new Error("the scenario was accepted"),
    (thrown) => thrown,
  );
  if (error instanceof InputError) return error;
  throw error;
}

/** Writes files to a folder that lasts for one test, and gives a function from their names to their paths. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "lifecourse-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return (name) => join(folder, name);
}

/** Rows in place, from a header and lines with commas. */
export function rows(header, ...lines) {
  return lines.map((line) => Object.fromEntries(header.split(",").map((name, at) => [name, line.split(",")[at]])));
}

export const causes = (problems) => problems.map(({ cause }) => cause).join("\n");
