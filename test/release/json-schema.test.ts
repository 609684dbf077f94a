import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { MODEL_NAMES } from "../../src/models/registry.js";
import { shippedNames, shippedPath } from "../../src/scenario/files.js";
import { jsonSchema } from "../../src/scenario/json-schema.js";
import { loadScenario } from "../../src/scenario/load.js";
import { lifecourse } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

function validator(schema) {
  const validate = new Ajv({ allowUnionTypes: true }).compile(schema);
  return (scenario) => (validate(scenario) ? [] : validate.errors);
}
const faults = {};
for (const model of MODEL_NAMES) faults[model] = validator(await jsonSchema(model));

test("each scenario file that init writes names a schema beside it, and fits it", async () => {
  const cwd = scratchFolder();
  await lifecourse(["init", ".", "--from", "mexico-circular-tighter-border"], cwd);
  const files = readdirSync(cwd).filter((file) => file.endsWith(".yaml"));
  expect(files).toHaveLength(2);
  for (const file of files) {
    const text = readFileSync(join(cwd, file), "utf8");
    const [, named] = /^# yaml-language-server: \$schema=(.+)\n/.exec(text);
    const faultsOf = validator(JSON.parse(readFileSync(join(cwd, named), "utf8")));
    expect(faultsOf(parse(text))).toEqual([]);
    expect(faultsOf({ ...parse(text), marriageMarket: {} })).not.toEqual([]);
  }
});

test("every shipped scenario fits its model's schema, as written and as a run records it", async () => {
  for (const name of await shippedNames()) {
    const { model, settings } = await loadScenario(name);
    expect(faults[model](parse(readFileSync(shippedPath(name), "utf8"))), name).toEqual([]);
    expect(faults[model](JSON.parse(JSON.stringify(settings))), name).toEqual([]);
  }
});

const GOOD = [
  "migration: null",
  "{ maxAge: null, migration: { beliefs: true, cost: { 2030: 4000 }, attitude: { wage: null } } }",
  "adjust: { unmarried: { multiply: 0.3 } }",
  "adjust: [{ rate: birth, since: 2030-07-01, multiply: 0.9, where: { age: 20-24 } }]",
  "rates: { death: { file: 'lifecourse:rates/cohort-mortality.csv', per: 1 } }",
  "rates: { death: { schedule: mortality, lifeExpectancy: { female: { 1980: 50, 2050: 70 }, male: 55 } } }",
  "rates: { emigration: [{ rows: [{ rate: 0.01 }], sex: male }, { schedule: migration, gmr: 1, sex: female }] }",
  "align: [{ rate: birth, totals: { 2020: 550000 } }]",
  "sexRatio: { 1990: 1.05, 2020: 1.1 }",
];

test.each(GOOD)("an extension that loads also fits the schema: %s", async (text) => {
  const scenario = { extends: "senegal", ...parse(text) };
  await loadScenario(scenario);
  expect(faults.lifecourse(scenario)).toEqual([]);
});

test.each([
  ["lifecourse", "sed: 2"],
  ["lifecourse", "format: 2"],
  ["lifecourse", "model: circular"],
  ["lifecourse", "migration: { attitude: { wages: 1 } }"],
  ["lifecourse", "migration: { abroad: 2 }"],
  ["lifecourse", "adjust: [{ rate: birth, multiply: 0.9, sinse: 2030 }]"],
  ["lifecourse", "adjust: [{ rate: birth }]"],
  ["lifecourse", "rates: { death: { file: a.csv, pre: 1000 } }"],
  ["lifecourse", "rates: { death: [{ file: a.csv, pre: 1000 }] }"],
  ["lifecourse", "rates: { birth: { schedule: fertility, tfr: 2, meanAge: 28, sprad: 5 } }"],
  ["lifecourse", "sexRatio: { fille: a.csv }"],
  ["circular", "home: { wage: { fille: a.csv } }"],
  ["remittances", "readings: { tie: stays }"],
  ["dynamic-choice", "whatIf: { abroadWage: 2 }"],
])("the schema of %s refuses %s", (model, text) => {
  expect(faults[model](parse(text))).not.toEqual([]);
});
