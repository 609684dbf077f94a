import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../../src/index.js";

const run = async (age, mothers) =>
  simulate(
    await loadScenario({
      ...{ start: 2020, end: 2020 + age, states: { school: ["basic", "higher"] }, households: {} },
      population: {
        table: [
          { sex: "male", age: `0-${age - 1}`, school: "basic", count: 3000 },
          { sex: "female", age: mothers, school: "higher", count: 3000 },
        ],
      },
      atAge: Object.entries({ basic: 0.2, higher: 0.7 }).map(([school, probability]) => ({
        ...{ dimension: "school", age, to: "higher" },
        ...{ where: { mother: { school } }, probability },
      })),
      rates: { death: [{ rate: 0 }] },
    }),
  );

test("children alive at the start change state at their mothers' probability", async () => {
  const results = await run(15, "20-54");
  expect(Math.abs(results.events.length - 3000 * 0.7)).toBeLessThan(4 * Math.sqrt(3000 * 0.7 * 0.3));
  expect(results.run.warnings).toEqual([]);
});

test("founders for whom no mother is found are counted in a warning", async () => {
  expect((await run(15, "80-84")).run.warnings.join()).toContain("No mother is known for 3,000 of the 3,000");
});
