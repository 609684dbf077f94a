import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { createRunner } from "../../src/experiments/create-runner.js";
import { localExecutor } from "../../src/experiments/local.js";
import { loadScenario } from "../../src/scenario/load.js";
import { InputError } from "../../src/tables/problems.js";

const scenario = { model: "echo", inputs: {} };
const echo = (wait) => ({
  capacity: 3,
  async run({ seed }) {
    await wait(seed);
    return { indicators: [], warnings: [seed] };
  },
});

async function collect(results) {
  const all = [];
  for await (const { warnings } of results) all.push(warnings[0]);
  return all;
}

test("results come in order, and a slow first run does not let the rest pile up", async () => {
  let drawn = 0;
  let drawnMeanwhile = 0;
  function* trials() {
    while (drawn < 200) yield { scenario, seed: drawn++ };
  }
  const executor = echo(async (seed) => {
    if (seed > 0) return;
    await sleep(100);
    drawnMeanwhile = drawn;
  });
  expect(await collect(createRunner({ executor }).run(trials()))).toEqual([...Array(200).keys()]);
  expect(drawnMeanwhile).toBeLessThanOrEqual(4 * executor.capacity);
});

test("the same trial is run once, whether it is under way or kept", async () => {
  const ran = [];
  const kept = new Map();
  const store = { get: (key) => kept.get(key), put: (key, result) => kept.set(key, result) };
  const runner = createRunner({ executor: echo((seed) => sleep(5, ran.push(seed))), store });
  const run = (...seeds) => collect(runner.run(seeds.map((seed) => ({ scenario, seed }))));
  expect(await run(1, 1, 2)).toEqual([1, 1, 2]);
  expect(await run(2, 3)).toEqual([2, 3]);
  expect(ran).toEqual([1, 2, 3]);
});

test("an abort ends the wait for a run that never answers", async () => {
  const stop = new AbortController();
  const executor = echo(() => new Promise(() => stop.abort(new Error("stopped"))));
  const results = createRunner({ executor, signal: stop.signal }).run([{ scenario, seed: 1 }]);
  await expect(collect(results)).rejects.toThrow("stopped");
});

test("a model's refusal on another thread is still bad input", async () => {
  const crowded = await loadScenario("kinship", { size: 200 });
  const trial = { scenario: { ...crowded, inputs: { ...crowded.inputs, maxPeople: 201 } }, seed: 1 };
  const executor = localExecutor(2);
  const results = collect(createRunner({ executor }).run([trial])).finally(() => executor.close());
  await expect(results).rejects.toBeInstanceOf(InputError);
}, 30_000);
