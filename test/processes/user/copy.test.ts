import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lifecourse } from "../../support/cli.js";
import { scratchFolder } from "../../support/scratch.js";

const RETIREMENT = readFileSync(new URL("../../../dist/processes/retirement/retirement.js", import.meta.url), "utf8");
const WORKERS = `
start: 2000
end: 2030
states: { employment: [NE, E] }
population: { table: [{ sex: female, age: 20-79, count: 500 }] }
rates:
  death: [{ rate: 0.02 }]
  birth: [{ age: 20-39, rate: 0.1 }]
  employment: [{ from: NE, to: E, age: 18+, rate: 0.5 }, { from: E, to: NE, rate: 0.1 }]
`;

test.each([["senegal", "--size", "500", "--set", "budget.pension=30", "--set", "end=2010"], ["workers.yaml"]])(
  "a copy of retirement, loaded with --process, gives the shipped one's tables in %s",
  async (...scenario) => {
    const folder = scratchFolder({ "retirement.mjs": RETIREMENT, "workers.yaml": WORKERS });
    const copy = ["--set", "retirement=null", "--process", "retirement.mjs", "--set", "processes.retirement.age=57.5"];
    const runs = { shipped: ["--set", "retirement.age=57.5"], copy };
    await Promise.all(
      Object.entries(runs).map(async ([out, flags]) => {
        const { code, stderr } = await lifecourse(["run", ...scenario, ...flags, "--no-report", "--out", out], folder);
        expect(code, stderr).toBe(0);
      }),
    );
    const read = (out, table) => readFileSync(join(folder, out, `${table}.csv`), "utf8");
    expect(read("copy", "events").includes(",57.500000,retirement,")).toBe(true);
    for (const table of ["events", "people", "indicators"])
      expect(read("copy", table) === read("shipped", table), table).toBe(true);
  },
);

test("a copy beside the shipped one is refused", async () => {
  const folder = scratchFolder({ "retirement.mjs": RETIREMENT });
  const { code, stderr } = await lifecourse(["check", "senegal", "--process", "retirement.mjs"], folder);
  expect([code === 0, stderr]).toEqual([false, expect.stringContaining("--set retirement=null")]);
});

test("a copy under another name gets a warning that pensions stop", async () => {
  const folder = scratchFolder({ "mine.mjs": RETIREMENT.replace('name: "retirement"', 'name: "mine"') });
  const flags = [
    "--size",
    "100",
    "--set",
    "end=1982",
    "--set",
    "retirement=null",
    "--process",
    "mine.mjs",
    "--no-report",
  ];
  expect((await lifecourse(["run", "senegal", ...flags], folder)).stderr).toContain("no pension is paid");
});

test("a process's column, indicator and cause of death reach the file, the report and `explain`", async () => {
  const flood = `export default { name: "flood", setUp(world) {
    const [debt, die] = [world.column("debt", 7), world.exit("death", "flood")];
    const count = world.indicator("drowned", { as: "total", of: "flow" });
    world.clock({ name: "flood", rate: 5 }, (person) => { debt.set(person, person % 2 ? -1e-9 : 0.9999999); count(person); die(person); });
  } };`;
  const folder = scratchFolder({ "flood.mjs": flood, "workers.yaml": WORKERS });
  await lifecourse(["run", "workers.yaml", "--size", "20", "--process", "flood.mjs", "--out", "run"], folder);
  const [header, first, second] = readFileSync(join(folder, "run", "people.csv"), "utf8").split("\n");
  expect([first, second].map((row) => row.split(",")[header.split(",").indexOf("debt")])).toEqual([
    "0.000000",
    "1.000000",
  ]);
  expect(readFileSync(join(folder, "run", "report.html"), "utf8").includes("<h3>drowned</h3>")).toBe(true);
  const { stdout } = await lifecourse(["explain", "run", "--person", "2"], folder);
  expect(stdout).toMatch(/Dies \(flood\)\.\n +debt 1/);
});
