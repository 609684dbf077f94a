import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lifecourse } from "../support/cli.js";
import { contentsOf, scratchFolder } from "../support/scratch.js";

const SLOW = { timeout: 60_000 };

test("expect writes a run's tables, and --verify sets a run beside them", SLOW, async () => {
  const folder = scratchFolder();
  const solved = await lifecourse(["expect", "cohort"], folder);
  expect(solved.stdout).toMatch(/all +75\.385434\n[\s\S]*marital NM → M +0\.947470/);
  const run = await lifecourse(["run", "cohort", "--size", "500", "--verify", "--events", "none"], folder);
  expect([solved.code, run.code]).toEqual([0, 0]);
  expect(run.stdout).toMatch(/agrees with the exact answer/);

  const [exact, simulated] = ["cohort-expected", "cohort"].map((name) => contentsOf(join(folder, "runs", name)));
  const labels = (text) => text.split("\n").map((line) => line.split(",").slice(0, -3).join());
  for (const file of ["years-lived.csv", "transitions.csv"])
    expect(labels(exact[file])).toEqual(labels(simulated[file]));
  for (const file of ["population.csv", "indicators.csv"])
    expect(exact[file].split("\n")[0]).toBe(simulated[file].split("\n")[0]);
  expect(simulated["verification.csv"]).toMatch(/^quantity,exact,simulated,se,z\n/);
  expect(simulated["report.html"]).toContain("Checks: against the exact answer");
});

test.each([[["expect", "kinship"]], [["run", "kinship", "--verify"]]])(
  "%j says what stands in the way, and writes nothing",
  SLOW,
  async (args) => {
    const folder = scratchFolder();
    const { code, stderr } = await lifecourse(args, folder);
    expect(code).toBe(2);
    expect(stderr).toContain("--set marriageMarket=null");
    expect(readdirSync(folder)).toEqual([]);
  },
);

test("a run that disagrees warns and exits with 1", SLOW, async () => {
  // So rare a state defeats the simulation's search for a past life, and then counts as just entered.
  const scenario = {
    ...{ start: 2000, end: 2001, states: { health: ["well", "ill"] } },
    population: { people: [{ sex: "male", age: 50, health: "ill" }], size: 100 },
    rates: {
      health: [
        { from: "well", to: "ill", rate: 1e-7 },
        { from: "ill", to: "well", duration: 0, rate: 5 },
        { from: "ill", to: "well", duration: 1, rate: 0 },
      ],
    },
  };
  const folder = scratchFolder({ "rare.json": JSON.stringify(scenario) });
  const { code, stderr } = await lifecourse(["run", "rare.json", "--verify", "--no-report", "--quiet"], folder);
  expect(stderr).toMatch(/Warning: The simulation disagrees/);
  expect(code).toBe(1);
});
