import { createHash } from "node:crypto";
import { beforeEach, expect, test, vi } from "vitest";
import { jobKey } from "../../../../src/experiments/job-codec.js";
import { partRunner } from "../../../../src/experiments/parts.js";
import { runJob } from "../../../../src/experiments/run-job.js";
import { runLifecourse } from "../../../../src/models/lifecourse/run.js";
import { loadScenario } from "../../../../src/scenario/load.js";
import { refusal } from "../../../support/loading.js";

const pools = vi.hoisted(() => []);
vi.mock("piscina", async (original) => {
  const { Piscina } = await original();
  class Watched extends Piscina {
    tasks = 0;
    constructor(options) {
      super(options);
      pools.push(this);
    }
    run(...given) {
      this.tasks++;
      return super.run(...given);
    }
  }
  return { Piscina: Watched };
});
beforeEach(() => void pools.splice(0));

const scenarioOf = (size, ...set) => loadScenario("senegal", { size, set: ["end=1996", "communities=5", ...set] });
const expectNoThreadLeft = () => expect(pools.map(({ threads }) => threads.length)).toEqual([0]);

async function digest({ inputs, seed }, options) {
  const hash = createHash("sha1");
  const histories = ({ table, length, columns }) => {
    hash.update(`${table} ${length}`);
    for (const { values } of columns) hash.update(values.subarray(0, length));
  };
  const wanted = { histories, episodes: histories, details: true, kinship: "sample" };
  return JSON.stringify([await runLifecourse(inputs, { seed, ...wanted, ...options }), hash.digest("hex")]);
}

/** Runs jobs on this thread, and answers for later communities first. */
function backwards(change = (_job, result) => result) {
  const results = [];
  return {
    capacity: 3,
    async run(job) {
      const result = runJob(job);
      results.push(result);
      await new Promise((resolve) => setTimeout(resolve, 20 * (5 - job.part.index)));
      await Promise.all(results);
      return change(job, await result);
    },
  };
}

test("every table, history and detail is the same on one thread as on three, and progress runs from 0 to 1", async () => {
  const scenario = await scenarioOf(10_001);
  const alone = await digest(scenario, { threads: 1 });
  expect(pools).toEqual([]);
  const shares = [];
  expect(await digest(scenario, { threads: 3, progress: (share) => shares.push(share) })).toBe(alone);
  expect(pools[0].tasks).toBeGreaterThanOrEqual(2);
  expect(shares.filter((share) => share > 0 && share < 1).length).toBeGreaterThan(1);
  expect(shares.filter((share) => !(share >= 0 && share <= 1))).toEqual([]);
  expectNoThreadLeft();
});

test("they are the same when communities travel as jobs, and come back in another order", async () => {
  const scenario = await scenarioOf(500);
  const parts = partRunner(scenario, backwards());
  expect(await digest(scenario, { parts })).toBe(await digest(scenario, { threads: 1 }));
});

test("each community is other work than the rest, and than the whole run", async () => {
  const { model, inputs } = await scenarioOf(500);
  const parts = [undefined, { index: 0 }, { index: 1 }, { index: 1, details: true }];
  expect(new Set(parts.map((part) => jobKey({ version: "1", model, inputs, seed: 1, part }))).size).toBe(4);
});

test("a job for a community that the scenario lacks is refused, and so is an answer that is damaged or another's", async () => {
  const scenario = await scenarioOf(100);
  const { model, inputs } = scenario;
  const part = { index: 5, histories: false, episodes: false, details: false };
  const job = { version: "1", model, inputs, seed: 1, part };
  expect((await refusal(runJob(job))).message).toMatch(/not a community of its scenario/);
  const another = await runJob({ ...job, part: { ...part, index: 4 } });
  for (const change of [(_job, result) => ({ ...result, part: result.part.slice(0, -40) }), () => another]) {
    const parts = partRunner(scenario, backwards(change));
    expect((await refusal(digest(scenario, { parts }))).message).toMatch(/answer for community 1 cannot be read/);
  }
});

test("a small run starts no thread, and nor does one that has memory for one community only", async () => {
  await runLifecourse((await scenarioOf(500)).inputs, { seed: 1, threads: 4 });
  await runLifecourse((await scenarioOf(7000, "maxMemory=0.2")).inputs, { seed: 1, threads: 4 });
  expect(pools).toEqual([]);
});

test("a community that passes maxPeople on a thread gives the refusal that it gives on the main thread", async () => {
  const { inputs } = await scenarioOf(10_000, "maxPeople=2100");
  const messageOn = async (threads) => (await refusal(runLifecourse(inputs, { seed: 1, threads }))).message;
  expect(await messageOn(2)).toBe(await messageOn(1));
  expect(await messageOn(1)).toMatch(/more than 2,100 people in memory by 198/);
  expectNoThreadLeft();
});

test("an abort ends the run and its threads", async () => {
  const { inputs } = await scenarioOf(50_000, "end=2050");
  const stop = new AbortController();
  const reason = new Error("enough");
  const options = { seed: 1, threads: 2, signal: stop.signal, progress: (share) => share > 0 && stop.abort(reason) };
  await expect(runLifecourse(inputs, options)).rejects.toBe(reason);
  expectNoThreadLeft();
});

test("a thread that dies fails the run, which does not wait for it", async () => {
  const { inputs } = await scenarioOf(10_000);
  const progress = () => void pools[0].threads[0]?.terminate();
  await expect(runLifecourse(inputs, { seed: 1, threads: 2, progress })).rejects.toThrow(/worker exited/);
  expectNoThreadLeft();
});

test("a linked run that outgrows maxMemory is stopped, and told of communities", async () => {
  const { inputs } = await scenarioOf(20_000, "communities=1", "end=2050", "maxMemory=0.021");
  expect((await refusal(runLifecourse(inputs, { seed: 1 }))).message).toMatch(
    /passed the limit.*--set communities=\d+/s,
  );
});
