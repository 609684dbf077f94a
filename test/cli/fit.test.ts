import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { lifecourse, STACK_TRACE, startLifecourse } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const SMALL = fileURLToPath(new URL("../../bench/fit-corridor.yaml", import.meta.url));
const HEADINGS = "person,year,age,sex,education,home,place\n";
const rowsOf = (person: number, born: number, places: string[]) =>
  places.map((place, at) => `${person},${born + 17 + at},${17 + at},male,12,Jalisco,${place}\n`).join("");

/** Of 40 men, 10 are in Texas at 18, and as many as that are born in each year. */
const menBorn = (...years: number[]) =>
  HEADINGS +
  years
    .flatMap((born) =>
      Array.from({ length: 40 }, (_, at) => rowsOf(100 * born + at, born, ["Jalisco", at < 10 ? "abroad" : "origin"])),
    )
    .join("");

const read = (folder: string, path: string) => readFileSync(join(folder, path), "utf8");

test("a run's panel is fitted as it stands, and the fitted scenario holds the estimates", async () => {
  const folder = scratchFolder();
  await lifecourse(["run", SMALL, "--size", "80", "--out", "run", "--no-report"], folder);
  const flags = ["--panel", "run/panel.csv", "--vary", "home_bias=0.6", "--set", "parameters.discount=0.94"];
  const { code, stdout, stderr } = await lifecourse(["fit", SMALL, ...flags, "--threads", "1"], folder);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/couples.*\nIteration 0: log-likelihood -\d/)]);
  expect(stdout).toMatch(/Converged after \d+ iterations/);
  const out = join(folder, "runs/fit-corridor-fit");
  expect(readdirSync(out).sort()).toEqual(["estimates.csv", "fitted.yaml", "run.json", "search.csv"]);
  const [row] = parse(read(out, "estimates.csv"), { columns: true, cast: true });
  expect(Math.abs(row.value - 0.2)).toBeLessThan(3 * row.se);
  const { parameters } = (await loadScenario(join(out, "fitted.yaml"))).inputs;
  expect([parameters.home_bias, parameters.discount]).toEqual([expect.closeTo(row.value, 9), 0.94]);
  const { logLikelihood, inputs } = JSON.parse(read(out, "run.json"));
  expect(logLikelihood.end).toBeGreaterThan(logLikelihood.start);
  expect(inputs.at(-1).file).toBe(join(folder, "run/panel.csv"));
});

test("a search that is cut short says so, gives no standard error, and exits with 1", async () => {
  const folder = scratchFolder({ "panel.csv": menBorn(1980) });
  const flags = ["--panel", "panel.csv", "--vary", "entry_shift=6", "--iterations", "1", "--out", "out", "--quiet"];
  const { code, stderr } = await lifecourse(["fit", SMALL, ...flags], folder);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^Warning: the search has not converged/)]);
  expect(read(folder, "out/estimates.csv")).toMatch(/,,,,,6,not converged\n$/);
  expect(read(folder, "out/fitted.yaml")).toContain("NOT CONVERGED");
});

test("bad parameters and bad rows are reported together, and nothing is written", async () => {
  const folder = scratchFolder({
    "panel.csv": HEADINGS + rowsOf(1, 1980, ["Jalisco", "Texsa", "Texas", "California"]),
  });
  const varied = ["home_bais", "mover_share=2", "discount=0..1"].flatMap((text) => ["--vary", text]);
  const { code, stderr } = await lifecourse(["fit", SMALL, "--panel", "panel.csv", ...varied], folder);
  expect(code).toBe(2);
  for (const part of [
    '"home_bias"?',
    "from 0 to 1",
    "not a number",
    "panel.csv:3: unknown",
    "panel.csv:5: impossible",
  ]) {
    expect(stderr).toContain(part);
  }
  expect(stderr).not.toMatch(STACK_TRACE);
  expect(readdirSync(folder)).toEqual(["panel.csv"]);
});

test("another model's scenario is refused", async () => {
  const { code, stderr } = await lifecourse(["fit", "cohort", "--panel", "none.csv", "--vary", "a"], scratchFolder());
  expect([code, stderr]).toEqual([2, expect.stringContaining("needs the likelihood of `model: dynamic-choice`")]);
});

test("Ctrl-C stops a fit, and leaves no folder", async () => {
  const folder = scratchFolder({ "panel.csv": menBorn(...Array.from({ length: 20 }, (_, at) => 1965 + at)) });
  const varied = ["entry_shift=6", "entry_age", "discount", "wage_weight"].flatMap((text) => ["--vary", text]);
  const { child, ended } = startLifecourse(
    ["fit", "mexico-choice", "--panel", "panel.csv", "--out", "out", ...varied],
    folder,
  );
  while (!(await once(child.stderr, "data"))[0].includes("Iteration 0"));
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ code: 130, stderr: expect.stringContaining("No results were written") });
  expect(readdirSync(folder)).toEqual(["panel.csv"]);
});
