// The choice of engine must reach every place where lives are simulated, or the reference would be compiled code too.
import { expect, test, vi } from "vitest";
import { partRunner } from "../../../src/experiments/parts.js";
import { runJob } from "../../../src/experiments/run-job.js";
import { runLifecourse } from "../../../src/models/lifecourse/run.js";
import { loadScenario } from "../../../src/scenario/load.js";

/** The engine that each compilation on this thread was asked for, and that each task for another thread named. */
const asked = vi.hoisted(() => ({ here: [], threads: [] }));
vi.mock("../../../src/engine/compiler/index.js", async (original) => {
  const compiler = await original();
  function compile(entryPoints, options) {
    asked.here.push(options.engine);
    return compiler.compile(entryPoints, options);
  }
  return { ...compiler, compile };
});
vi.mock("piscina", async (original) => {
  const { Piscina } = await original();
  class Watched extends Piscina {
    run(given, options) {
      asked.threads.push((given.task ?? given).engine);
      return super.run(given, options);
    }
  }
  return { Piscina: Watched };
});

async function tablesOf({ inputs, seed }, engine, options) {
  asked.here.length = asked.threads.length = 0;
  const { tables } = await runLifecourse(inputs, { seed, engine, ...options });
  expect(new Set(asked.here)).toEqual(new Set([engine]));
  expect(new Set(asked.threads)).toEqual(new Set(options.threads > 1 ? [engine] : []));
  return JSON.stringify(tables);
}

async function expectSame(scenario, options) {
  const plain = await tablesOf(scenario, "plain", options);
  expect((await tablesOf(scenario, "compiled", options)) === plain).toBe(true);
}

const inCommunities = (size) => loadScenario("senegal", { size, set: ["end=1996", "communities=3"] });

test("communities on threads give the same tables compiled and as written", async () => {
  await expectSame(await inCommunities(6300), { threads: 2 });
});

test("so do communities that travel as jobs", async () => {
  const scenario = await inCommunities(300);
  await expectSame(scenario, { parts: partRunner(scenario, { capacity: 2, run: (job) => runJob(job) }) });
});

test("so do independent lives on threads", async () => {
  await expectSame(await loadScenario("cohort", { size: 400_000 }), { threads: 2 });
});
