import { createHash } from "node:crypto";
import { beforeEach, expect, test, vi } from "vitest";
import { runLifecourse } from "../../../src/models/lifecourse/run.js";
import { IndependentSimulation } from "../../../src/models/lifecourse/simulation/independent.js";
import { Threads } from "../../../src/models/lifecourse/simulation/threads.js";
import { Plan } from "../../../src/processes/plan.js";
import { load } from "../../support/loading.js";

const seen = vi.hoisted(() => ({ isLoaded: false, pools: [] }));
vi.mock("piscina", async (original) => {
  seen.isLoaded = true;
  const { Piscina } = await original();
  class Watched extends Piscina {
    constructor(options) {
      super(options);
      seen.pools.push(this);
    }
  }
  return { Piscina: Watched };
});

const FERTILE = {
  end: 2045,
  states: { place: ["town", "country"] },
  population: { cohort: { size: 520_000 } },
  rates: {
    death: [{ age: "0+", rate: 0.02 }],
    birth: [{ age: "18-29", rate: 0.04 }],
    place: [{ from: "town", to: "country", rate: 0.01 }],
  },
};

beforeEach(() => {
  seen.pools.length = 0;
  vi.restoreAllMocks();
});

/** Holds the main thread back until the workers are ready, so that they take part on however busy a machine. */
function waitForWorkers(then = (_threads) => {}) {
  const { growTo } = Threads.prototype;
  vi.spyOn(Threads.prototype, "growTo").mockImplementation(async function (count) {
    await growTo.call(this, count);
    while (!this.threads.every(({ isReady }) => isReady)) await this.wait();
    then(this);
  });
}

async function digest(inputs, threads, keepsHistories) {
  const hash = createHash("sha1");
  const histories = ({ table, length, columns }) => {
    hash.update(`${table} ${length}`);
    for (const { values } of columns) hash.update(values.subarray(0, length));
  };
  const outcome = await runLifecourse(inputs, { seed: 5, threads, histories: keepsHistories ? histories : undefined });
  return { ...outcome, tables: JSON.stringify(outcome.tables), histories: hash.digest("hex") };
}

const expectNoThreadLeft = () => expect(seen.pools.map(({ threads }) => threads.length)).toEqual([0]);

test("a small run does not load the pool", async () => {
  const { inputs } = await load({ ...FERTILE, population: { cohort: { size: 10_000 } } });
  expect((await digest(inputs, 8, true)).people).toBeGreaterThan(10_000);
  expect(seen.isLoaded).toBe(false);
});

test("three generations give the same rows, in the same batches, and the same tables on any number of threads", async () => {
  const { inputs } = await load(FERTILE);
  const alone = await digest(inputs, 1, true);
  expect(seen.pools).toEqual([]);
  waitForWorkers();
  const live = vi.spyOn(IndependentSimulation.prototype, "live");
  expect(await digest(inputs, 3, true)).toEqual(alone);
  const livedHere = live.mock.calls.reduce((people, [{ length }]) => people + length, 0);
  expect(livedHere).toBeLessThan(alone.people);
  expectNoThreadLeft();
  expect(await digest(inputs, 2, false)).toEqual({ ...alone, histories: expect.any(String) });
});

test("kin are the same on any number of threads", async () => {
  const { inputs } = await load({ ...FERTILE, end: 2025 });
  const kin = async (threads) => (await runLifecourse(inputs, { seed: 5, threads, kinship: "full" })).tables.kinship;
  const alone = await kin(1);
  expect(alone.rows.length).toBeGreaterThan(0);
  waitForWorkers();
  expect(await kin(2)).toEqual(alone);
  expectNoThreadLeft();
});

test("an abort rejects with its reason, and ends the threads", async () => {
  const { inputs } = await load({ ...FERTILE, population: { cohort: { size: 5e7 } } });
  const controller = new AbortController();
  waitForWorkers(() => controller.abort(new Error("enough")));
  await expect(runLifecourse(inputs, { seed: 1, threads: 2, signal: controller.signal })).rejects.toThrow("enough");
  expectNoThreadLeft();
});

test("an exploding population is refused with advice, and ends the threads", async () => {
  const rates = { ...FERTILE.rates, birth: [{ age: "18-29", rate: 1.5 }] };
  const { inputs } = await load({ ...FERTILE, rates, maxPeople: 600_000 });
  waitForWorkers();
  await expect(digest(inputs, 2, false)).rejects.toThrow("more than 600,000 people");
  expectNoThreadLeft();
});

test.each([
  ["an error in a worker", /null/, ({ threads }) => threads[0].ask(null)],
  ["a worker's end", /Terminating/, () => seen.pools[0].destroy()],
])("%s fails the run instead of leaving people out", async (_, message, harm) => {
  const { inputs } = await load(FERTILE);
  waitForWorkers(harm);
  await expect(digest(inputs, 2, false)).rejects.toThrow(message);
  expectNoThreadLeft();
});

test("a worker that cannot set up fails the run", async () => {
  const { inputs } = await load(FERTILE);
  const { tally } = new IndependentSimulation(new Plan(inputs), 1);
  const threads = new Threads({ inputs: { ...inputs, dimensions: null }, seed: 1, keepsHistories: false }, 1, tally);
  await threads.growTo(1);
  await expect(threads.wait()).rejects.toThrow(TypeError);
  await threads.close();
});
