import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { lifecourse } from "../support/cli.js";
import { folderWith } from "../support/loading.js";

const scenario = (a, b, states = `${a}, ${b}`) => `
start: 2000
end: 2010
states: { zone: [${states}] }
population:
  table: { rows: [{ sex: F, age: 20-29, area: ${a}, count: 5e1 }], columns: { area: zone } }
immigration: [{ sex: M, age: 20-24, zone: ${b}, count: 2 }]
atBirth:
  zone: { cases: [{ where: { mother: { zone: [${a}, ${b}] } }, shares: { ${a}: 0.25, ${b}: 0.750 } }] }
atAge: [{ dimension: zone, age: 5, from: ${b}, to: ${a}, probability: { 2000.0: 0.50 } }]
rates:
  death: [{ zone: ${a}, rate: 2e-2 }, { zone: ${b}, rate: 0.030 }]
  birth: [{ age: 20-39, rate: 0.10 }]
  zone:
    - rows: [{ from: ${a}, to: ${b}, rate: 0.1 }]
    - { schedule: migration, gmr: 1.0, from: ${b}, to: ${a} }
adjust:
  - { rate: zone, from: ${a}, to: [${b}], multiply: 1.10 }
  - { rate: death, where: { zone: ${b} }, multiply: 2 }
align: [{ rate: zone, from: ${a}, to: ${b}, totals: { 2001: 3 } }]
`;
const loadText = (text, options = {}, files = {}) =>
  loadScenario(folderWith({ "s.yaml": text, ...files })("s.yaml"), options);

test.each([
  ["01", "007"],
  ["1.1", "1.10"],
  ["1e3", "1000"],
  ["0x1F", "+5"],
])("the codes %s and %s mean what they do in quotation marks, and the settings keep them", async (a, b) => {
  const { inputs, settings } = await loadText(scenario(a, b));
  expect(inputs.dimensions[0].values).toEqual([a, b]);
  expect(inputs).toEqual((await loadText(scenario(`"${a}"`, `"${b}"`))).inputs);
  expect((await loadScenario(JSON.parse(JSON.stringify(settings)))).inputs).toEqual(inputs);
  expect(settings.rates.death[0].rate).toBe(0.02);
});

test("a scenario that writes 1 for the state 01 keeps its meaning", async () => {
  const { inputs } = await loadText(scenario("1", '"2.5"', "01, 2.50").replace("area: 1", "area: 01"));
  expect(inputs).toEqual((await loadText(scenario("01", "2.50"))).inputs);
});

test("codes keep their spelling in --set, as values and as keys", async () => {
  const set = ["adjust.1.where.zone=1.10", "atBirth.zone={ shares: { 1.10: 1, 1.1: 0 } }"];
  const { inputs } = await loadText(scenario("1.10", "1.1"), { set });
  expect(inputs.adjustments[1].when.zone).toEqual([{ low: 0, high: 1 }]);
  expect(inputs.atBirth[0].cases[0].shares).toEqual([1, 0]);
});

test("a `where` value chooses the rows with its own spelling", async () => {
  const text =
    "{ start: 2000, end: 2001, population: { cohort: { size: 1 } }, rates: { death: { file: d.csv, where: { run: 1.10 } } } }";
  const { inputs } = await loadText(text, {}, { "d.csv": "run,age,rate\n1.1,0,0.02\n1.10,0,0.03\n" });
  expect(inputs.rates.death.cases[0].cells[0].rate).toBe(0.03);
});

test("codes survive a run's files, `explain` and `estimate`", async () => {
  const path = folderWith({ "s.yaml": scenario("01", "1.10") });
  const command = (...words) => lifecourse(words, path("."));
  expect((await command("run", "s.yaml", "--out", "out", "--no-report")).code).toBe(0);
  expect(JSON.parse(readFileSync(path("out/run.json"), "utf8")).scenario.states.zone).toEqual(["01", "1.10"]);
  expect(await command("explain", "out", "--person", "1")).toMatchObject({
    stdout: expect.stringContaining("zone 01"),
    stderr: "",
  });
  expect((await command("estimate", "out", "--event", "zone", "--age", "0+")).stdout).toContain("\n01,1.10,");
});
