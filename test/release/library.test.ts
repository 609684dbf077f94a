import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../src/index.js";
import { STORED } from "./stored.js";

const plain = () => loadScenario(pathToFileURL(join(STORED, "plain.yaml")));

test("a scenario shows only its public parts, and neither it nor a copy can be changed unnoticed", async () => {
  const scenario = await plain();
  expect(Object.keys(scenario)).toEqual(["name", "model", "seed", "settings", "warnings"]);
  expect(() => Object.assign(scenario.settings.population, { size: 5 })).toThrow(TypeError);
  await expect(simulate({ ...scenario, seed: 2 })).rejects.toThrow(/no copy of one/);
  await expect(simulate("cohort")).rejects.toThrow(/takes a loaded scenario/);
});

test("a scenario's settings are a scenario that gives the same run", async () => {
  const scenario = await plain();
  const again = await loadScenario(scenario.settings);
  expect((await simulate(again)).events).toEqual((await simulate(scenario)).events);
});

test("an option that would be passed over is refused", async () => {
  const scenario = await plain();
  await expect(simulate(scenario, { seed: 2 })).rejects.toThrow('no option "seed". Give it to loadScenario.');
  await expect(simulate(scenario, { events: "none" })).rejects.toThrow("takes true or false");
  await expect(simulate(scenario, { threads: 0 })).rejects.toThrow("1 or more");
  await expect(loadScenario("cohort", { end: 2050 })).rejects.toThrow("It has set, seed, size, processes.");
  await expect(loadScenario("cohort", { set: "end=2050" })).rejects.toThrow("takes a list");
});

test("the dynamic choice model's panel is among its tables, unless events are left out", async () => {
  const scenario = await loadScenario(join(STORED, "dynamic-choice.yaml"));
  const { tables, run } = await simulate(scenario);
  // Spouses have the even numbers.
  expect(new Set(tables.panel.map(({ person }) => person).filter((person) => person % 2 === 1)).size).toBe(run.people);
  expect(Object.keys((await simulate(scenario, { events: false })).tables)).not.toContain("panel");
});
