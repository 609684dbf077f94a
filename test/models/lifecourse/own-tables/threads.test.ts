import { afterEach, expect, test, vi } from "vitest";
import { partRunner } from "../../../../src/experiments/parts.js";
import { runJob } from "../../../../src/experiments/run-job.js";
import { runLifecourse } from "../../../../src/models/lifecourse/run.js";
import { IndependentSimulation } from "../../../../src/models/lifecourse/simulation/independent.js";
import { Threads } from "../../../../src/models/lifecourse/simulation/threads.js";
import { sum, THROUGH_QUEUE } from "../../../support/lives.js";
import { load, refusal } from "../../../support/loading.js";
import { byName, MIXED, sized, TOWN, tabulate } from "./scenarios.js";

afterEach(() => void vi.restoreAllMocks());

/** Holds the main thread back until the workers are ready, so that they take part on however busy a machine. */
function waitForWorkers() {
  const { growTo } = Threads.prototype;
  vi.spyOn(Threads.prototype, "growTo").mockImplementation(async function (count) {
    await growTo.call(this, count);
    while (!this.threads.every(({ isReady }) => isReady)) await this.wait();
  });
}

const { immigration, ...CLOSED } = TOWN;
const LARGE = { ...sized(CLOSED, 260_000), end: 2001 };

test("tables are the same to the last bit on one thread and on two", async () => {
  const alone = await tabulate({ ...LARGE, ...MIXED });
  waitForWorkers();
  const live = vi.spyOn(IndependentSimulation.prototype, "live");
  const shared = await tabulate({ ...LARGE, ...MIXED }, { threads: 2, indicatorsOnly: true });
  expect(sum(live.mock.calls.map(([{ length }]) => length))).toBeLessThan(alone.people);
  expect(shared.userTables).toEqual(alone.userTables);
});

test("a value that is not finite on another thread stops the run with its message", async () => {
  waitForWorkers();
  vi.spyOn(IndependentSimulation.prototype, "live").mockReturnValue({ newborns: new Float64Array(0) });
  const tables = { one: { measures: { x: "entrants(log(-1 - age))" } } };
  expect((await refusal(tabulate({ ...LARGE, tables }, { threads: 2 }))).message).toMatch(/gave NaN for person/);
});

test("they are the same compiled and as written, and through the queue", async () => {
  const attributes = { births: { start: 0, on: { birth: "births + 1" } } };
  const counted = { by: ["births"], measures: { years: "years()", born: "events('birth')" } };
  const keys = { ...TOWN, ...MIXED, end: 2015, attributes, tables: { ...MIXED.tables, counted } };
  const { userTables } = await tabulate(keys, { engine: "plain" });
  expect(
    userTables
      .at(-1)
      .rows.map(({ births }) => births)
      .slice(0, 3),
  ).toEqual([0, 1, 2]);
  for (const options of [{ engine: "compiled" }, { engine: "compiled", ...THROUGH_QUEUE }]) {
    expect((await tabulate(keys, options)).userTables).toEqual(userTables);
  }
});

test("communities add up to the indicators, and give the same tables when they travel as jobs", async () => {
  const homes = { by: ["year"], measures: { homes: "households()", people: "people()", deaths: "events('death')" } };
  const keys = { ...sized(TOWN, 900), ...MIXED, end: 2010, households: {}, communities: 3 };
  const scenario = await load({ ...keys, tables: { ...keys.tables, homes } });
  const runWith = (options) => runLifecourse(scenario.inputs, { seed: scenario.seed, ...options });
  const { userTables, tables } = await runWith({ threads: 1 });
  const rows = byName(userTables).homes;
  const all = (name) => tables.indicators.rows.filter(({ indicator, sex }) => indicator === name && sex === "all");
  for (const [column, name] of Object.entries({ homes: "households", people: "population", deaths: "deaths" })) {
    expect(all(name).length).toBeGreaterThanOrEqual(10);
    for (const [at, { value }] of all(name).entries()) expect(rows[at][column]).toBeCloseTo(value, 6);
  }
  const parts = partRunner(scenario, { capacity: 2, run: (job) => runJob(job) });
  expect((await runWith({ parts })).userTables).toEqual(userTables);
});
