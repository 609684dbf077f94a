import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadScenario, openScenario } from "../../src/scenario/load.js";
import { scratchFolder } from "../support/scratch.js";

const TOWN = `start: 2000
end: 2010
population: { cohort: { size: 50 } }
rates: { death: death.csv }
adjust: [{ rate: death, multiply: 1 }]
`;
const town = (text = TOWN) => scratchFolder({ "town.yaml": text, "death.csv": "rate\n0.02\n" });

test("an open scenario loads as a fresh one does, whatever was set before", async () => {
  const path = join(town(), "town.yaml");
  const load = await openScenario(path);
  for (const options of [{ set: ["adjust.0.multiply=2"], size: 7 }, { set: ["end=2005"] }, {}]) {
    expect(await load(options)).toEqual(await loadScenario(path, options));
  }
});

test("editing its files changes nothing in an open scenario", async () => {
  const folder = town();
  const load = await openScenario(join(folder, "town.yaml"));
  const before = await load({});
  writeFileSync(join(folder, "town.yaml"), TOWN.replace("2010", "2020"));
  writeFileSync(join(folder, "death.csv"), "rate\n0.5\n");
  expect(await load({})).toEqual(before);
});

test("a fault in its text is reported by every load", async () => {
  const load = await openScenario(join(town(`${TOWN}end: 2011\n`), "town.yaml"));
  for (const seed of [1, 2]) await expect(load({ seed })).rejects.toThrow("end is given twice");
});
