import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../../src/index.js";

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
