// The rules as written are the reference. Compiled, they must give the same histories to the last bit.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import * as program from "../../../src/engine/compiler/program.js";
import { runLifecourse } from "../../../src/models/lifecourse/run.js";
import { HistoryRows } from "../../../src/output/history-rows.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { programsOf } from "../../support/compiled.js";
import { forRandomScenarios, randomScenarios } from "../../support/random-linked.js";

async function everythingOf({ inputs, seed }, engine, processes) {
  const kept = new HistoryRows();
  const keep = (batch) => kept.keep(batch);
  const options = { seed, engine, processes, histories: keep, episodes: keep, threads: 1, details: true };
  const outcome = await runLifecourse(inputs, options);
  return JSON.stringify({ outcome, ...Object.fromEntries(kept.names.map((name) => [name, kept.rows(name)])) });
}

async function expectSame(scenario, processes) {
  const plain = await everythingOf(scenario, "plain", processes);
  expect((await everythingOf(scenario, "compiled", processes)) === plain).toBe(true);
}

const withSchooling = (keys) => ({
  ...keys,
  states: { ...keys.states, school: ["low", "high"] },
  atBirth: { school: { inherit: "mother" } },
  atAge: [{ dimension: "school", age: 12, to: "high", probability: 0.4 }],
  adjust: [...keys.adjust, { rate: "employment", where: { school: "high", duration: "1+" }, multiply: 1.5 }],
});

function withoutLinks({ marriageMarket, households, network, budget, migration, align, netMigration, ...keys }) {
  const adjust = keys.adjust.filter(({ keepAverage, where }) => !keepAverage && !where?.children);
  return {
    ...keys,
    adjust,
    rates: { ...keys.rates, marital: keys.rates.marital.filter(({ from, to }) => from !== to) },
  };
}

const accidents = {
  name: "accidents",
  setUp(world) {
    const multiply = (person) => (world.mother(person) === undefined ? 0.5 : 1 + world.parity(person));
    world.clock({ name: "accident", rate: 0.01, multiply }, world.exit("death", "accident"));
  },
};

test("linked lives are the same compiled and as written, over random scenarios", async () => {
  const programs = await programsOf(() =>
    forRandomScenarios([], async (keys) => expectSame(await loadScenario(keys.seed % 2 ? keys : withSchooling(keys)))),
  );
  expect(programs.length).toBeGreaterThan(30);
});

test("so are lives with migration and a user's process", () =>
  forRandomScenarios(
    ["migration", "marriageMarket"],
    async (keys) => expectSame(await loadScenario(keys), [accidents]),
    15,
  ));

test("so are independent lives", async () => {
  for (const keys of fc.sample(fc.noBias(randomScenarios()), { seed: 2, numRuns: 25 })) {
    await expectSame(await loadScenario(withoutLinks(keys.seed % 2 ? keys : withSchooling(keys))));
  }
});

test.each([{}, { align: [{ rate: "death", where: { age: "60+" }, totals: { 2001: 9 } }] }])(
  "so are causes of death, death by time in a state and delays, with %j",
  async (more) => {
    const health = [
      { from: "well", to: "ill", rate: 0.2 },
      { from: "ill", to: "well", sex: "female", after: 2 },
      { from: "ill", to: "well", sex: "male", after: "gamma(2, 1) + age / 50" },
    ];
    const death = [
      { cause: "other", rate: 0.015 },
      { cause: "acute", health: "ill", duration: "<1", rate: 0.1 },
    ];
    const population = {
      table: [
        { sex: "female", age: "0-79", count: 200 },
        { sex: "male", age: "0-79", count: 200 },
      ],
      size: 400,
    };
    const states = { health: ["well", "ill"] };
    await expectSame(
      await loadScenario({ start: 2000, end: 2020, states, population, rates: { health, death }, ...more }),
    );
  },
);

test.each(["cohort", "kinship", "senegal"])("so is %s", async (name) => {
  await expectSame(await loadScenario(name, { size: 400 }));
});

test("only rare work in senegal is left uncompiled", async () => {
  const write = vi.spyOn(program, "writeProgram");
  await runLifecourse((await loadScenario("senegal", { size: 50, set: ["end=1981"] })).inputs, {
    seed: 1,
    engine: "compiled",
  });
  const names = write.mock.results[0].value.leftPlain.map((reason) => reason.split(" ")[0]);
  expect(names).toEqual([
    "drawFromAll",
    "enlarge",
    "grow",
    "makeBlocks",
    "openHouseholdAtHome",

    "reshape",
    "resize",
    "warnOfUnpaired",
  ]);
});

test("one program serves every seed, and every value of a weight", async () => {
  const programs = await programsOf(async () => {
    for (const [seed, cost] of [1000, 2000, 2500.5].entries()) {
      const set = ["end=1990", `migration.cost=${cost}`, `migration.intention.norm=${seed}`];
      await runLifecourse((await loadScenario("senegal", { size: 300, set })).inputs, { seed, engine: "compiled" });
    }
  });
  expect(programs).toHaveLength(1);
});
