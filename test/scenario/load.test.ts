import { createHash } from "node:crypto";
import { basename, relative } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { InputError } from "../../src/tables/problems.js";
import { causes, folderWith, load, refusal } from "../support/loading.js";

const family = {
  "base/base.yaml": `start: 2000
end: 2050
states: { job: [U, E] }
population: { table: people.csv, size: 50 }
rates:
  death: { file: death.csv, per: 10 }
  job: [{ from: U, to: E, rate: 0.5 }]
households: {}
budget: { pension: 7, startingCapital: 1 }
`.replaceAll("job", "employment"),
  "base/people.csv": "sex,age,count\nfemale,0-9,1000\n",
  "base/death.csv": "rate\n0.1\n",
  "death.csv": "rate\n0.3\n",
};
const extending = (text, options) =>
  loadScenario(folderWith({ ...family, "s.yaml": `extends: base/base.yaml\n${text}` })("s.yaml"), options);
const deathRate = ({ inputs }) => inputs.rates.death.cases[0].cells[0].rate;

test("a scenario with only its years and a cohort gets the defaults, and a warning that nobody dies", async () => {
  const { seed, inputs, warnings } = await load({ start: "2000-07-02" });
  expect(seed).toBe(1);
  expect(inputs).toMatchObject({
    start: 2000.5,
    maxAge: Infinity,
    adultAge: 18,
    sexRatio: 1.05,
    size: 10,
  });
  expect(inputs.founders.map(({ count, sex }) => `${sex}:${count}`)).toEqual(["0:5", "1:5"]);
  expect(causes(warnings)).toContain("nobody dies");
});

test("maps merge, and a path follows the file that names it", async () => {
  const scenario = await extending("budget: { pension: 9 }");
  expect(scenario.inputs.budget).toMatchObject({ pension: 9, startingCapital: 1 });
  expect(deathRate(scenario)).toBe(0.01);
  expect(scenario.name).toBe("s");
});

test("a rate source replaces the one below, and null or an empty value removes", async () => {
  const scenario = await extending(
    "rates: { death: { file: death.csv }, employment: null }\nbudget:\nallow: [life-expectancy]",
  );
  expect(deathRate(scenario)).toBe(0.3);
  expect(Object.keys(scenario.inputs.rates)).toEqual(["death"]);
  expect(scenario.inputs.budget).toBeUndefined();
  expect(scenario.warnings).toEqual([]);
});

test("a block left empty with nothing to remove gets a warning that it is off", async () => {
  expect((await extending("network:\n")).warnings).toMatchObject([
    { line: 2, fix: expect.stringContaining("network: {}") },
  ]);
});

test("another form of population drops the one below, with its size", async () => {
  expect((await extending("population: { people: [{ sex: male, age: 3 }] }")).inputs.size).toBe(1);
  expect((await extending("", { set: ["population.cohort.size=7"] })).inputs.size).toBe(7);
  expect((await extending("population: { table: base/people.csv }")).inputs.size).toBe(50);
});

test("overrides reach into lists and sources, and their paths start at the working directory", async () => {
  const file = relative(process.cwd(), folderWith({ "d.csv": "rate\n20\n" })("d.csv"));
  const set = [`rates.death=${file}`, "rates.death.per=1000", "rates.employment.0.rate=0.25", "budget=null"];
  const scenario = await extending("", { set, seed: "a", size: 3 });
  expect(deathRate(scenario)).toBe(0.02);
  expect(scenario.inputs.rates.employment.cases[0].cells[0].rate).toBe(0.25);
  expect([scenario.seed, scenario.inputs.size, scenario.inputs.budget]).toEqual(["a", 3, undefined]);
});

test.each([
  "end=1990",
  "sede=2",
  "rates.employment.0.rate=-1",
  "rates.employment.5.rate=1",
  "rates.death=",
  "end",
  "start.x=1",
  "end=[",
  "rates.death=none.csv",
  "states.__proto__=[a]",
])("the bad override %s is blamed on its flag", async (text) => {
  const { problems } = await refusal(extending("", { set: [text] }));
  expect(problems.map(({ file }) => file)).toContain(`--set ${text}`);
});

test("the resolved settings are a scenario that gives the same inputs, and each file has its hash", async () => {
  const first = await extending("adjust: [{ rate: death, multiply: 2 }]");
  expect((await loadScenario(JSON.parse(JSON.stringify(first.settings)))).inputs).toEqual(first.inputs);
  expect(first.files.map(({ file }) => basename(file))).toEqual(["s.yaml", "base.yaml", "people.csv", "death.csv"]);
  expect(first.files[3].sha256).toBe(createHash("sha256").update(family["base/death.csv"]).digest("hex"));
});

test("every problem of a scenario and its tables comes at once, each with file, line and fix", async () => {
  const path = folderWith({
    "base.yaml": "start: 2000\nsede: 1\nstates: { age: [a], job: [U, E] }\n",
    "s.yaml":
      "extends: base.yaml\nend: 1990\npopulation:\n  table: none.csv\n  sise: 3\nrates:\n  job: job.csv\n  death: { file: gone.csv, pre: 1 }\n",
    "job.csv": "from,to,age,rate\nU,X,20,1\nE,U,20,-1\nE,U,20,1\n",
  });
  const { problems } = await refusal(loadScenario(path("s.yaml")));
  expect(problems.map(({ file, line }) => `${basename(file)}:${line}`).sort()).toEqual([
    ...["base.yaml:2", "base.yaml:3", "job.csv:2", "job.csv:3", "job.csv:4"],
    ...["s.yaml:2", "s.yaml:4", "s.yaml:5", "s.yaml:8", "s.yaml:8"],
  ]);
  expect(problems.every(({ fix }) => fix)).toBe(true);
});

test("hundreds of one mistake are cut short, and counted", async () => {
  const death = Array.from({ length: 417 }, (_, age) => ({ age, rate: -1 - age }));
  const { problems } = await refusal(load({ rates: { death } }));
  expect(problems).toHaveLength(5);
  expect(problems[4].cause).toContain("and 412 more");
});

test.each([
  ["extends: s.yaml", "circle"],
  ["format: 2\nnewKey: 1", "reads up to format 1"],
  ["model: lifecorse", 'Did you mean "lifecourse"?'],
  ["", "empty"],
  ["start: [2000\nend: 1", "not valid YAML"],
  ["start: 2000\nstart: 2001", "given twice, first on line 1"],
  ["population: { cohort: { size: 10,000 } }", "stands alone"],
  ["a: &a [*a]", "nest more than"],
  ["budget: { wages: { hom: {} } }", 'Did you mean "home"?'],
])("the file %j is refused with: %s", async (text, message) => {
  expect((await refusal(loadScenario(folderWith({ "s.yaml": text })("s.yaml")))).message).toContain(message);
});

test("any value at any key is loaded or refused with a message, and never crashes", async () => {
  const paths = `format name seed start end maxAge sexRatio states states.employment population population.table
    population.people population.cohort rates rates.death rates.death.where rates.death.file rates.employment.0
    rates.employment.0.age immigration adjust adjust.0 adjust.0.where marriageMarket marriageMarket.compatibility
    migration budget.wages`.split(/\s+/);
  const word = fc.constantFrom("file", "rows", "rate", "age", "sex", "where", "count", "male", "__proto__", "", "5+");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(word, fc.constantFrom(null, true, -1, 0, 2020)),
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(word, tie("value"), { maxKeys: 3 }),
    ),
  }));
  const file = folderWith(family)("base/base.yaml");
  const property = fc.asyncProperty(fc.constantFrom(...paths), value, async (path, given) => {
    const result = await loadScenario(file, { set: [`${path}=${JSON.stringify(given)}`] }).catch((error) => error);
    if (result instanceof Error && !(result instanceof InputError)) throw result;
    expect(result.problems?.length ?? result.inputs.size).toBeGreaterThan(0);
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});
