import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeRegionsScenario } from "../../../bench/regions-scenario.mjs";
import { planSolution } from "../../../src/models/lifecourse/expect/solve.js";
import { model } from "../../../src/models/lifecourse/run.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { MAIN, start } from "../../support/cli.js";
import { expectShare, expectWithin, groupBy, named, run, sum } from "../../support/lives.js";
import { load, refusal } from "../../support/loading.js";
import { scratchFolder } from "../../support/scratch.js";

const PEAK = new URL("../../../bench/peak-memory.mjs", import.meta.url).href;
const MEGABYTE = 2 ** 20;
const valuesOf = (length) => Array.from({ length }, (_, at) => `v${at}`);
const NAMES = ["a", "b", "c", "d", "e", "f"];
const TEN = valuesOf(10);
const MOVE_RATE = 0.1;

/** Six dimensions of ten values, round each of which people move one step at a time. */
const MILLION = {
  end: 2020,
  states: Object.fromEntries(NAMES.map((name) => [name, TEN])),
  population: { table: ["female", "male"].map((sex) => ({ sex, age: "0-39", count: 1 })), size: 2000 },
  atBirth: { a: { inherit: "mother" }, f: { shares: { v0: 0.5, v9: 0.5 } } },
  atAge: [{ dimension: "e", age: 30, to: "v9", where: { f: "v9" }, probability: 0.5 }],
  rates: {
    death: [{ age: 0, rate: 0.02 }],
    birth: [{ age: "20-39", rate: 0.1 }],
    ...Object.fromEntries(
      NAMES.map((name) => [name, TEN.map((from, at) => ({ from, to: TEN[(at + 1) % 10], rate: MOVE_RATE }))]),
    ),
  },
  adjust: [{ rate: "death", where: { f: "v1" }, multiply: 3 }],
};
const MARRYING = {
  ...MILLION,
  states: { marital: ["NM", "M", "D", "W"], ...MILLION.states },
  rates: { ...MILLION.rates, marital: [{ from: "NM", to: "M", age: "18+", rate: 0.1 }] },
  marriageMarket: {},
};

/** Runs the command line with no report. It gives the peak memory, and a function that reads a table's lines. */
async function runMeasured(scenario, folder, ...flags) {
  const args = ["--import", PEAK, MAIN, "run", scenario, "--no-report", "--out", "run", ...flags];
  const { code, stdout, stderr } = await start(process.execPath, args, folder).ended;
  expect(code, stderr).toBe(0);
  const lines = (table) =>
    readFileSync(join(folder, "run", `${table}.csv`), "utf8")
      .trim()
      .split("\n")
      .slice(1);
  return {
    peak: Number(stdout.trim().split("\n").at(-1)),
    cells: (table) => lines(table).map((line) => line.split(",")),
  };
}

test("300 regions with a full matrix run in under 500 MB, at the matrix's rates, with a row for every move", async () => {
  const folder = scratchFolder();
  const scenario = writeRegionsScenario(folder);
  const { peak, cells } = await runMeasured(scenario, folder);
  expect(peak).toBeLessThan(500 * MEGABYTE);

  const rows = cells("transitions").filter(([sex, event]) => sex === "all" && event === "region");
  const counts = new Map(rows.map(([, , from, to, , count]) => [`${from} ${to}`, Number(count)]));
  expect(counts.size).toBe(300 * 299);
  const lived = new Map(
    cells("years-lived").flatMap(([sex, , state, years]) => (sex === "all" ? [[state, +years]] : [])),
  );
  const matrix = readFileSync(join(folder, "moves.csv"), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
  const distance = ([from, to]) => Math.floor(Math.log2(Math.abs(from.slice(1) - to.slice(1))));
  for (const [band, moves] of groupBy(matrix, distance)) {
    const expected = sum(moves.map(([from, , rate]) => lived.get(from) * rate));
    expectWithin(
      sum(moves.map(([from, to]) => counts.get(`${from} ${to}`))),
      expected,
      Math.sqrt(expected),
      `band ${band}`,
    );
  }

  const refused = planSolution((await loadScenario(scenario)).inputs);
  expect(refused.cause).toMatch(/too large to solve exactly: 600 joint states and 89,70\d kinds of event.* GB/);
}, 120_000);

test.each([
  ["two million joint states", MILLION],
  ["eight million, with a marriage market,", MARRYING],
])(
  "%s give tables that equal a recount of the episodes, and events at their rates",
  async (_, keys) => {
    const { episodes, events, people, population, tables } = await run(keys, { episodes: true });
    const dimensions = Object.keys(keys.states);
    const labelOf = (row) => dimensions.map((name) => row[name]).join("/");
    expect(episodes.filter((spell) => spell.from !== labelOf(spell))).toEqual([]);
    const firstSpells = groupBy(episodes, ({ id }) => id);
    const changedAtOnce = people.filter((person) => labelOf(person) !== firstSpells.get(person.person)[0].from);
    expect(changedAtOnce).toEqual([]);

    const lived = tables["years-lived"].filter(({ sex }) => sex === "all");
    const joint = lived.filter(({ dimension }) => dimension === dimensions.join("/"));
    const spells = groupBy(episodes, ({ from }) => from);
    const yearsOf = (some) => sum(some.map(({ start, stop }) => stop - start));
    expect(joint.length).toBeGreaterThan(10_000);
    expect(joint.map(({ state }) => state).sort()).toEqual([...spells.keys()].sort());
    expect(joint.filter(({ state, years }) => Math.abs(years - yearsOf(spells.get(state))) > 1e-3)).toEqual([]);
    expect(tables.transitions.filter(({ count }) => count === 0)).toEqual([]);

    const present = episodes.filter(({ start, stop }) => start < 2010 && stop >= 2010);
    const cells = groupBy(
      present,
      ({ sex, born, from }) => `${sex} ${String(Math.floor(2010 - born)).padStart(2)} ${from}`,
    );
    const rows = population.filter(({ year }) => year === 2010);
    const found = rows.map((row) => [`${row.sex} ${String(row.age).padStart(2)} ${labelOf(row)}`, row.count]);
    expect(Object.fromEntries(found)).toEqual(Object.fromEntries([...cells].map(([key, { length }]) => [key, length])));
    if (!keys.marriageMarket) expect(found.map(([key]) => key)).toEqual([...cells.keys()].sort());
    else expect(named(events, "marital").length).toBeGreaterThan(500);

    const frail = yearsOf(episodes.filter(({ f }) => f === "v1"));
    const expected = { d: MOVE_RATE * yearsOf(episodes), death: 0.02 * (yearsOf(episodes) + 2 * frail) };
    for (const [name, count] of Object.entries(expected))
      expectWithin(named(events, name).length, count, Math.sqrt(count), name);
    const newborns = people.filter(({ born }) => born > 2000);
    expectShare(newborns.filter(({ f }) => f === "v9").length, newborns.length, 0.5);
  },
  60_000,
);

test("eight million joint states take little memory, with their histories and episodes written", async () => {
  const folder = scratchFolder({ "many.yaml": JSON.stringify({ format: 1, start: 2000, ...MARRYING }) });
  const { peak, cells } = await runMeasured("many.yaml", folder, "--episodes");
  expect(peak).toBeLessThan(300 * MEGABYTE);
  // Labels that first come in a later batch are written as well as those of the first.
  const episodes = cells("episodes");
  expect(episodes.length).toBeGreaterThan(20_000);
  const misnamed = episodes.filter(
    (row) =>
      row[7] !==
      row
        .slice(11, -1)
        .filter((_, at) => at % 2 === 0)
        .join("/"),
  );
  expect(misnamed).toEqual([]);
}, 60_000);

test("states that nobody is in keep their rows up to 1,250 combinations, and lose them beyond", async () => {
  const rowsWith = async (length) => {
    const rates = { a: [{ from: "v1", to: "v2", rate: 1 }] };
    const { tables } = await run({ states: { a: valuesOf(length) }, rates });
    return ["years-lived", "transitions"].map((name) => tables[name].filter(({ sex }) => sex === "all").length);
  };
  const [[listed, moves], [used, made]] = [await rowsWith(1250), await rowsWith(1251)];
  expect([listed, used, made]).toEqual([1 + 1250, 1 + 1, 0]);
  expect(moves).toBeGreaterThan(0);
});

test("`country` counts towards the limit only with migration", async () => {
  const { states } = MARRYING;
  expect((await load({ states })).inputs.dimensions).toHaveLength(7);
  expect((await refusal(load({ states, migration: {} }))).message).toContain(
    "sex and country, these dimensions make 16,000,000",
  );
});

test.each([
  ["a table", { rates: { death: NAMES.map((name) => ({ [name]: "v1", rate: 0.1 })) } }],
  ["`adjust`", { adjust: NAMES.map((name) => ({ rate: "death", where: { [name]: "v1" }, multiply: 2 })) }],
])("a rate that depends on a million combinations through %s is refused", async (_, keys) => {
  const { message } = await refusal(load({ ...MILLION, ...keys }));
  expect(message).toMatch(/death rates depend on .*a, b, c, d, e, f, which make .*000,000 combinations; the limit/);
});

test("a million states have no exact answer, and the refusal says why", async () => {
  expect(planSolution((await load(MILLION)).inputs).cause).toContain("it has 2,000,000 joint states");
});

test("a run for an experiment makes only the indicators and the years lived, with the same values", async () => {
  const { inputs } = await loadScenario("senegal", { size: 100 });
  const [full, brief] = [
    await model.run(inputs, { seed: 1 }),
    await model.run(inputs, { seed: 1, indicatorsOnly: true }),
  ];
  const { yearsLived, ...rest } = brief;
  expect(rest).toEqual({ ...full, tables: { indicators: full.tables.indicators } });
  const uncrossed = full.tables["years-lived"].rows.filter(
    ({ dimension, years }) => years && !dimension?.includes("/"),
  );
  expect(yearsLived.rows).toEqual(
    uncrossed.map(({ sex, dimension, state, weighted }) => ({ sex, dimension, state, years: weighted })),
  );
});
