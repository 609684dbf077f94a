import { expect, test } from "vitest";
import { Hazards } from "../../src/processes/hazards.js";
import { load } from "../support/loading.js";

const KEYS = {
  states: { health: ["well", "ill"] },
  rates: {
    death: [{ age: 0, rate: 0.02 }],
    emigration: [{ age: 0, rate: 0.02 }],
    health: [{ from: "well", to: "ill", rate: 0.1 }],
  },
  adjust: [{ rate: "death", where: { health: "ill", age: "10+" }, multiply: 3 }],
};
const ILL_WOMAN = 2;

test("runs with equal rates share a compiled hazard, and two rates that are alike do not", async () => {
  const { inputs } = await load(KEYS);
  const [first, second] = [inputs, structuredClone(inputs)].map((one) => new Hazards(one, false));
  expect(second.of("death")).toBe(first.of("death"));
  const table = inputs.rates.death;
  expect(first.part("one", "death", table)).not.toBe(first.part("other", "death", table));
});

test.each([
  ["nothing", () => {}, 0.02 * 10 + 0.06 * 10],
  ["a rate", ({ rates }) => Object.assign(rates.death.cases[0].cells[0], { rate: 0.01 }), 0.01 * 10 + 0.03 * 10],
  ["a cell's ages", ({ rates }) => Object.assign(rates.death.cases[0].cells[0], { age: { low: 5, high: 15 } }), 0.4],
  ["a multiplier", ({ adjustments }) => Object.assign(adjustments[0], { multiply: 2 }), 0.02 * 10 + 0.04 * 10],
  [
    "an infinite bound",
    ({ adjustments }) => Object.assign(adjustments[0], { year: { low: Infinity, high: Infinity } }),
    0.4,
  ],
])("after %s has changed in place, the next run has the right rates", async (_, change, hazard) => {
  const inputs = structuredClone((await load(KEYS)).inputs);
  new Hazards(inputs, false).of("death");
  change(inputs);
  expect(new Hazards(inputs, false).survival(ILL_WOMAN, 2000, 2020)).toBeCloseTo(Math.exp(-hazard), 10);
});

test("what the rates depend on is read from the tables as it would be from the compiled hazards", async () => {
  const hazardsWith = async (...adjust) => new Hazards((await load({ ...KEYS, adjust })).inputs, false);
  const plain = await hazardsWith();
  expect([plain.usesCovariate("health"), plain.usesCovariate("parity"), plain.usesDuration()]).toEqual([
    true,
    false,
    false,
  ]);
  const adjusted = await hazardsWith({ rate: "health", where: { parity: "2+", duration: "0-1" }, multiply: 2 });
  expect([adjusted.usesCovariate("parity"), adjusted.usesDuration()]).toEqual([true, true]);
  expect(adjusted.of("health").covariates).toContainEqual({ name: "parity", levels: 3 });
  expect(adjusted.of("health").durations.length).toBe(2);
});
