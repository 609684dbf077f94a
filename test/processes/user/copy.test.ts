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
