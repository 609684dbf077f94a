import { expect, test } from "vitest";
import { byYear } from "../../src/engine/series.js";
import { loadScenario } from "../../src/scenario/load.js";
import { folderWith, load } from "../support/loading.js";

const late = ({ notes }) => notes.filter(({ cause }) => cause.includes("also holds from the start"));
const keysOf = (scenario) => late(scenario).map(({ cause }) => cause.split(" ")[0]);

test("a series that begins after the start is noted, and the fix gives a step in its first year", async () => {
  const [{ cause, fix }] = late(await load({ sexRatio: { 2025: 1.2 } }));
  expect(cause).toBe("sexRatio begins in 2025, and its first value also holds from the start, in 2000");
  const { inputs } = await load({}, { set: [`sexRatio=${/\{.*\}/.exec(fix)[0].replace("EARLIER", "1.05")}`] });
  expect([2000, 2024.99, 2025].map(byYear(inputs.sexRatio))).toEqual([1.05, 1.05, 1.2]);
});

test("series in schedules, rules and files are noted, and maps by state or of totals are not", async () => {
  const scenario = await load({
    sexRatio: { file: folderWith({ "r.csv": "year,sexRatio\n2010,1.1\n" })("r.csv") },
    states: { zone: [2030, 2040] },
    atBirth: { zone: { shares: { 2030: 0.5, 2040: 0.5 } } },
    atAge: [2000, 2001].map((year, at) => ({ dimension: "zone", age: 5 + at, to: 2040, probability: { [year]: 0.5 } })),
    rates: { death: { schedule: "mortality", lifeExpectancy: { 2049: 70 } } },
    align: [{ rate: "death", totals: { 2020: 1 } }],
  });
  expect(keysOf(scenario).sort()).toEqual(["atAge.1.probability", "rates.death.lifeExpectancy", "sexRatio"]);
});

test("another model's series are noted too", async () => {
  const scenario = await loadScenario("mexico-circular", { set: ["departure.cost={ 2005: 900 }"] });
  expect(keysOf(scenario)).toEqual(["departure.cost"]);
});
