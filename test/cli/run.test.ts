import { createHash } from "node:crypto";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test, vi } from "vitest";
import { loadScenario, simulate } from "../../src/index.js";
import { lifecourse, MAIN, STACK_TRACE, start, startLifecourse } from "../support/cli.js";
import { contentsOf, scratchFolder } from "../support/scratch.js";

const SMALL = `format: 1
name: A small cohort
seed: 1
start: 2000
end: 2040
states:
  place: [town, 'Côte, "Nord"']
population:
  cohort: { size: 200, female: 0.5 }
rates:
  death:
    - { age: 0+, rate: 0.02 }
  birth:
    - { age: 20-29, rate: 0.1 }
  place:
    - { from: town, to: 'Côte, "Nord"', rate: 0.5 }
    - { from: 'Côte, "Nord"', to: town, rate: 0.5 }
`;
const QUICK = ["run", "small.yaml", "--out", "out", "--no-report", "--quiet"];
const study = () => scratchFolder({ "small.yaml": SMALL });

test("run writes runs/<scenario>, with the same rows as the library gives", async () => {
  const cwd = study();
  const { code, stdout, stderr } = await lifecourse(["run", "small.yaml"], cwd);
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  expect(stdout).toMatch(/^A small cohort: 2000 to 2040, seed 1\n.*Population +200 → .*report\.html\n$/s);

  const files = contentsOf(join(cwd, "runs", "small"));
  const results = await simulate(await loadScenario(join(cwd, "small.yaml")));
  expect(files["report.html"]).toContain("People by age and sex in 2040");
  expect(JSON.parse(files["run.json"])).toEqual({
    ...results.run,
    command: ["lifecourse", "run", "small.yaml"],
    files: Object.keys(files).sort(),
    inputs: [{ file: join(cwd, "small.yaml"), sha256: createHash("sha256").update(SMALL).digest("hex") }],
    seconds: { simulate: expect.any(Number), total: expect.any(Number) },
  });
  expect([results.events.length, results.people.length]).toEqual([results.run.events, results.run.people]);
  for (const table of ["events", "people", "population", "indicators"]) {
    const [header, ...rows] = parse(files[`${table}.csv`]);
    expect([header, rows.length]).toEqual([Object.keys(results[table][0]), results[table].length]);
    const agrees = (text, value) =>
      typeof value === "number" ? Math.abs(text - value) <= 1e-6 : text === (value ?? "");
    const differing = rows.filter((row, at) => !header.every((name, i) => agrees(row[i], results[table][at][name])));
    expect(differing).toEqual([]);
  }
});

test("flags override the scenario, and --set does not swallow its name", async () => {
  const cwd = study();
  const flags = "--set end=2005 --set name=Other small.yaml --seed 7 --seed abc --size 30 --threads 1 --events none";
  const result = await lifecourse(["run", ...flags.split(" "), ...QUICK.slice(2)], cwd);
  expect(result).toEqual({ code: 0, stdout: "", stderr: "" });
  const files = contentsOf(join(cwd, "out"));
  expect(JSON.parse(files["run.json"])).toMatchObject({
    seed: "abc",
    people: 30,
    scenario: { end: 2005, name: "Other" },
  });
  expect(Object.keys(files).filter((name) => /events|people|report/.test(name))).toEqual([]);
});

test("without histories the library gives the same tallies", async () => {
  const scenario = await loadScenario(join(study(), "small.yaml"));
  const [full, lean] = [await simulate(scenario), await simulate(scenario, { events: false, kinship: true })];
  expect([lean.events, lean.people, lean.run.events, lean.tables]).toEqual([[], [], full.run.events, full.tables]);
});

test.each(["run", "check"])("%s reports every problem at once, exits with 2 and writes nothing", async (command) => {
  const cwd = scratchFolder({ "bad.yaml": SMALL.replace("0.02", "-1").replace("to: town", "to: twon") });
  const { code, stdout, stderr } = await lifecourse([command, "bad.yaml"], cwd);
  expect(stderr).toMatch(/bad\.yaml:12: /);
  expect(stderr).toMatch(/bad\.yaml:17: /);
  expect(stderr).not.toMatch(STACK_TRACE);
  expect({ code, stdout, files: readdirSync(cwd) }).toEqual({ code: 2, stdout: "", files: ["bad.yaml"] });
});

test("the working directory is never replaced, even when empty", async () => {
  const cwd = join(study(), "empty");
  mkdirSync(cwd);
  const { code, stderr } = await lifecourse(["run", "../small.yaml", "--out", "."], cwd);
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(/working directory/) });
});

async function signalledRun(signal) {
  const cwd = study();
  await lifecourse(QUICK, cwd);
  const before = contentsOf(cwd);
  const long = ["--size", "1000000", "--set", "end=2100", "--events", "none"];
  const { child, ended } = startLifecourse([...QUICK, ...long], cwd);
  await vi.waitUntil(() => readdirSync(cwd).length > 2, { timeout: 60_000, interval: 10 });
  child.kill(signal);
  return { cwd, before, ...(await ended) };
}

const isWindows = process.platform === "win32";

test.skipIf(isWindows).each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s exits with its code and leaves the former run as it was", async (signal, exitCode) => {
  const { cwd, before, code, stderr } = await signalledRun(signal);
  expect({ code, stderr }).toEqual({ code: exitCode, stderr: expect.stringMatching(/^Stopped[^\n]*\n$/) });
  expect(contentsOf(cwd)).toEqual(before);
});

test("after kill -9 the former run is whole, and the next run sweeps up", async () => {
  const { cwd, before } = await signalledRun("SIGKILL");
  expect(contentsOf(cwd)).toMatchObject(before);
  expect((await lifecourse(QUICK, cwd)).code).toBe(0);
  expect(readdirSync(cwd).sort()).toEqual(["out", "small.yaml"]);
});

test.skipIf(isWindows)("a write that the system refuses midway leaves the former run as it was", async () => {
  const cwd = study();
  await lifecourse(QUICK, cwd);
  const before = contentsOf(cwd);
  const limited = ["-c", 'ulimit -f 20 && exec "$@"', "sh", process.execPath, MAIN, ...QUICK];
  const { code, stderr } = await start("sh", limited, cwd).ended;
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/^Cannot write out: .*\n {2}Fix: .*\n$/) });
  expect(contentsOf(cwd)).toEqual(before);
});
