import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../../src/index.js";
import { runLifecourse } from "../../../src/models/lifecourse/run.js";
import { load } from "../../support/loading.js";

const scenario = (onset) => ({
  ...{ start: 2000, end: 2001, states: { health: ["well", "ill"] } },
  population: { people: [{ sex: "male", age: 50, health: "ill" }], size: 7 },
  rates: {
    death: [{ rate: 0.01 }],
    health: [
      { from: "well", to: "ill", rate: onset },
      { from: "ill", to: "well", duration: "0-1", rate: 0.1 },
    ],
  },
});

test.each([[[]], [[{ name: "forces the queue", setUp() {} }]]])(
  "a given state that the rates almost never lead to is warned of, and a likely one is not",
  async (processes) => {
    const warnings = async (onset) => (await simulate(await loadScenario(scenario(onset)), { processes })).run.warnings;
    expect((await warnings(1e-9)).join()).toContain("For 7 of the people who enter");
    expect((await warnings(0.05)).join()).not.toContain("people who enter");
  },
);

test("a given duration leaves nothing to explain, and sets the clock", async () => {
  const people = [{ sex: "male", age: 50, health: "ill", duration: 1.5 }];
  const keys = { ...scenario(1e-9), population: { people, size: 4000 } };
  const { run, events } = await simulate(await loadScenario({ ...keys, rates: { health: keys.rates.health } }));
  expect(run.warnings.join()).not.toContain("people who enter");
  // Recovery ends at a duration of 2, which is half a year away.
  const share = 1 - Math.exp(-0.1 * 0.5);
  expect(Math.abs(events.length - 4000 * share)).toBeLessThan(4 * Math.sqrt(4000 * share));
});

test("beside a given duration, only a parity that the rates never lead to is warned of", async () => {
  const warnings = async (parity) => {
    const keys = scenario(1e-9);
    const people = [{ sex: "female", age: 50, health: "ill", duration: 1, parity }];
    const rates = { ...keys.rates, birth: [{ age: "20-39", rate: 0.1 }] };
    return (await simulate(await loadScenario({ ...keys, population: { people }, rates }))).run.warnings.join();
  };
  expect(await warnings(2)).not.toContain("people who enter");
  expect(await warnings(30)).toMatch(/people who enter.* was parity for 1\./);
});

test.each(["plain", "compiled"])("the warning names the dimensions that were not matched (%s)", async (engine) => {
  const keys = scenario(1e-9);
  const man = (health, job) => ({ sex: "male", age: 50, health, job });
  const people = [man("ill", "employed"), man("ill", "idle"), man("well", "retired"), man("well", "employed")];
  const job = [
    { from: "idle", to: "employed", rate: 0.02 },
    { from: "employed", to: "retired", rate: 1e-9 },
  ];
  const { inputs } = await load({
    ...keys,
    states: { job: ["idle", "employed", "retired"], ...keys.states },
    population: { people },
    rates: { ...keys.rates, job },
  });
  const { warnings } = await runLifecourse(inputs, { seed: 1, engine });
  expect(warnings.join()).toMatch(/For 3 of the people.* was `job` for 1, `health` for 2\./);
});
