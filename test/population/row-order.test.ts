import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../src/index.js";

test("the order of a count table's rows does not change a run", async () => {
  const rows = ["female", "male"].flatMap((sex) => ["0-19", "20-39"].map((age) => ({ sex, age, count: 30 })));
  const events = async (table) => {
    const rates = { death: [{ rate: 0.05 }] };
    const scenario = { start: 2000, end: 2005, population: { table }, immigration: table, rates };
    return (await simulate(await loadScenario(scenario))).events;
  };
  const inOrder = await events(rows);
  expect(inOrder.length).toBeGreaterThan(600);
  expect(await events(rows.toReversed())).toEqual(inOrder);
});
