import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { asyncBufferFromFile, parquetReadObjects } from "hyparquet";
import { expect, test } from "vitest";
import { loadScenario, type Process, type Results, simulate } from "../../src/index.js";
import { lifecourse } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const moves = (a: string, b: string, rate: number) => [
  { from: a, to: b, rate },
  { from: b, to: a, rate },
];
const OPEN = {
  start: 2000.25,
  end: 2060,
  maxAge: 50,
  states: { place: ["town", "farm"], employment: ["U", "E"] },
  population: { cohort: { size: 300, female: 0.5 } },
  retirement: { age: 45 },
  rates: {
    death: [{ age: "0+", rate: 0.01 }],
    emigration: [{ rate: 0.005 }],
    birth: [{ age: "20-29", rate: 0.2 }],
    place: moves("town", "farm", 0.1),
    employment: moves("U", "E", 0.2),
  },
};
const IDLE: Process = { name: "idle", setUp() {} };
const sum = (values: unknown[]) => values.reduce((total: number, value) => total + Number(value), 0);

function expectTally({ episodes, tables }: Results, dimensions: string[]) {
  const lived = tables["years-lived"].filter((row) => row.sex !== "all" && row.dimension === dimensions.join("/"));
  expect(lived.length).toBeGreaterThan(4);
  for (const { sex, state, years } of lived) {
    const rows = episodes.filter((row) => row.sex === sex && row.from === state);
    const found = sum(rows.map((row) => Number(row.stop) - Number(row.start)));
    // Each time is rounded to a millionth of a year.
    expect(Math.abs(found - Number(years))).toBeLessThanOrEqual(2e-6 * rows.length + 1e-6);
  }
  const counted = tables.transitions.filter((row) => row.sex === "all");
  for (const { event, from, to } of counted) {
    const name = event === "migration" ? "country" : String(event);
    const isExit = event === "death" || event === "emigration";
    if (!isExit && (!dimensions.includes(name) || from === to)) continue;
    const same = (row: Results["events"][0]) => row.event === event && row.from === from && row.to === to;
    const found = episodes.filter((row) =>
      isExit ? row.event === event : row[name] === from && row[`${name}.to`] === to,
    );
    expect(found.length, `${event} ${from} ${to}`).toBe(sum(counted.filter(same).map(({ count }) => count)));
  }
}

function expectChains({ episodes }: Results) {
  const latest = new Map<unknown, Results["episodes"][0]>();
  const faults = episodes.filter((row) => {
    const before = latest.get(row.id);
    latest.set(row.id, row);
    const follows = before === undefined || (before.stop === row.start && before.to === row.from);
    return !follows || !(Number(row.stop) > Number(row.start)) || row.status !== (row.to === null ? 0 : 1);
  });
  expect(faults).toEqual([]);
}

test.each([
  ["one after another", []],
  ["through the queue", [IDLE]],
])("episodes of lives run %s have the tally's person-years and events", async (_, processes) => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const results = await simulate(await loadScenario(OPEN, { seed }), { episodes: true, processes });
      expectTally(results, ["place", "employment"]);
      expectChains(results);
    }),
    { seed: 1, numRuns: 3 },
  );
});

test("linked lives have the tally's too, and a migrant's job ends in the same row as the move", async () => {
  const results = await simulate(await loadScenario("senegal", { size: 500, set: ["end=2005"] }), { episodes: true });
  expectTally(results, ["marital", "employment", "education", "country"]);
  expectChains(results);
  expect(results.episodes.some((row) => row.event === "employment/country")).toBe(true);
});

test.each([[[]], [[IDLE]]])("events less than a written decimal apart each keep a row", async (processes) => {
  const rates = { place: moves("town", "farm", 300), employment: moves("U", "E", 300) };
  const brisk = { ...OPEN, end: 2001, population: { cohort: { size: 30 } }, rates: { ...OPEN.rates, ...rates } };
  const results = await simulate(await loadScenario({ ...brisk, maxRate: 300 }), { episodes: true, processes });
  const times = results.events.map((row) => `${row.person} ${Number(row.time).toFixed(6)}`);
  expect(new Set(times).size).toBeLessThan(times.length);
  expect(sum(results.episodes.map((row) => row.status))).toBe(times.length);
  expectChains(results);
});

test("asking for episodes changes no other table, and they need no events", async () => {
  const scenario = await loadScenario(OPEN);
  const [plain, both] = [await simulate(scenario), await simulate(scenario, { episodes: true })];
  const alone = await simulate(scenario, { episodes: true, events: false });
  expect([plain.episodes, alone.events]).toEqual([[], []]);
  expect([both.events, both.tables, both.episodes]).toEqual([plain.events, plain.tables, alone.episodes]);
});

test("estimate reads the file unchanged, whatever the states are called, and Parquet has the same rows", async () => {
  const scenario = {
    ...OPEN,
    retirement: undefined,
    states: { status: ["dead", 'Côte, "Nord"'] },
    rates: { death: OPEN.rates.death, status: moves("dead", 'Côte, "Nord"', 0.1) },
  };
  const cwd = scratchFolder({ "s.json": JSON.stringify(scenario) });
  const run = ["run", "s.json", "--episodes", "--no-report", "--quiet", "--out"];
  await Promise.all([
    lifecourse([...run, "a", "--events", "none"], cwd),
    lifecourse([...run, "b", "--events", "parquet"], cwd),
  ]);
  const read = (file: string): Record<string, string>[] => parse(readFileSync(join(cwd, "a", file)), { columns: true });
  const estimated = await lifecourse(["estimate", "a/episodes.csv", "--age", "0+", "--quiet"], cwd);
  expect(estimated).toMatchObject({ code: 0, stderr: "" });
  const rates: Record<string, string>[] = parse(estimated.stdout, { columns: true });
  const deaths = rates.filter(({ to }) => to === "(dead)");
  const all = (row: Record<string, string>) => row.sex === "all";
  expect(sum(deaths.map((row) => row.occurrences))).toBe(
    Number(read("transitions.csv").find((row) => all(row) && row.event === "death")?.count),
  );
  expect(sum(deaths.map((row) => row.exposure))).toBeCloseTo(Number(read("years-lived.csv").find(all)?.years), 3);

  const rows = await parquetReadObjects({ file: await asyncBufferFromFile(join(cwd, "b", "episodes.parquet")) });
  expect(rows.map((row) => [row.id, row.stopAge, row.to, row.status, row["status.from"]])).toEqual(
    read("episodes.csv").map((row) => [+row.id, +row.stopAge, row.to || null, +row.status, row["status.from"]]),
  );
});
