import fc from "fast-check";
import { expect, test } from "vitest";
import { bind } from "../../../src/engine/formulas/terms.js";
import { byYear } from "../../../src/engine/series.js";
import { describeInputs } from "../../../src/models/lifecourse/loading/describe.js";
import { extensionOf } from "../../../src/scenario/extension.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { copyScenario } from "../../../src/scenario/shipped.js";
import { causes, folderWith, load, refusal, rows } from "../../support/loading.js";

const rates = { death: [{ rate: 0.01 }] };
const states = { health: ["well", "ill"] };
const withP = (p, more = {}, options = {}) =>
  load({ rates, states, attributes: { x: { start: "p" } }, ...more, parameters: { p, ...more.parameters } }, options);

/** The value of `p` as a function of a person, whose states are given by position. */
function valueIn({ inputs }) {
  return ({ age = 0, year = 2000, ...person } = {}) =>
    bind(inputs.attributes[0].start.formula, {
      read: ({ what, name }) => ({ at: () => (what === "born" ? year - age : (person[name] ?? 0)) }),
    }).at(0, year);
}
const parameterOf = async (...args) => valueIn(await withP(...args));
const problemsOf = async (...args) => (await refusal(withP(...args))).problems;

test("a series has the value that every series has, in any year", async () => {
  const series = fc.dictionary(fc.integer({ min: 1990, max: 2020 }).map(String), fc.integer({ min: -9, max: 9 }), {
    minKeys: 1,
    noNullPrototype: true,
  });
  const agrees = fc.asyncProperty(series, async (given) => {
    const p = await parameterOf(given);
    for (let year = 1985; year < 2025; year += 0.5) expect(p({ year })).toBe(byYear(given)(year));
  });
  await fc.assert(agrees, { seed: 1, numRuns: 25 });
});

test("a random table gives each person the value of the one row that covers them", async () => {
  const cuts = (min, max) =>
    fc.uniqueArray(fc.integer({ min, max }), { maxLength: 3 }).map((all) => all.sort((a, b) => a - b));
  const period = fc.record({ ages: cuts(1, 9) });
  const kind = fc.record({ years: cuts(2001, 2006), periods: fc.array(period, { minLength: 4, maxLength: 4 }) });
  const KINDS = [
    { sex: "female", parity: "0" },
    { sex: "female", parity: "1+", health: "well" },
    { sex: "female", parity: "1+", health: "ill" },
    { sex: "male" },
  ];
  const agrees = fc.asyncProperty(fc.array(kind, { minLength: 4, maxLength: 4 }), async (kinds) => {
    const table = kinds
      .flatMap(({ years, periods }, at) =>
        [2000, ...years].flatMap((year, step) =>
          [0, ...periods[step].ages].map((age) => ({ ...KINDS[at], year, age })),
        ),
      )
      .map((row, at) => ({ ...row, value: at - 10 }));
    const p = await parameterOf(table.toReversed());
    for (const [sex, parity, health, kind] of [
      [0, 0, 1, 0],
      [0, 1, 0, 1],
      [0, 7, 1, 2],
      [1, 2, 0, 3],
    ]) {
      const own = table.filter((row) => ["sex", "parity", "health"].every((key) => row[key] === KINDS[kind][key]));
      for (let year = 1999; year < 2008; year++) {
        const from = own.findLast((row) => row.year <= Math.max(year, 2000)).year;
        for (let age = 0; age < 11; age++) {
          expect(p({ sex, parity, health, year, age })).toBe(
            own.findLast((row) => row.year === from && row.age <= age).value,
          );
        }
      }
    }
  });
  await fc.assert(agrees, { seed: 2, numRuns: 15 });
});

test("a table's values are never converted, whatever its title says, and its keys are read as a rate table's", async () => {
  const path = folderWith({
    "p.csv": "# Deaths per 1,000\nGender;Age group;Value\nWomen;Under 65;-1500,5\nWomen;65 and over;2\nMen;;3\n",
  });
  const p = await parameterOf(path("p.csv"));
  expect([p({ age: 64.9 }), p({ age: 65 }), p({ sex: 1 })]).toEqual([-1500.5, 2, 3]);
});

test("a list of tables takes `sex`, `where` and `columns`", async () => {
  const file = folderWith({ "p.data": "land,cost\nA,1\nB,2\n" })("p.data");
  const part = (sex, land) => ({ file, sex, where: { land }, columns: { cost: "value" } });
  const p = await parameterOf([part("female", "B"), part("male", "A")]);
  expect([p({ sex: 0 }), p({ sex: 1 })]).toEqual([2, 1]);
});

test.each([
  ["health,value\nwell,1\n", 2, 'p has no value for "health ill"'],
  ["parity,value\n0,1\n1,2\n", 2, 'p has no value for "parity 2+"'],
  ["age,value\n15,1\n", 2, "p has no value from age 0 to 15"],
  ["age,value\n0-14,1\n20+,1\n", 3, "p has no value from age 15 to 20"],
  ["age,value\n0-14,1\n15-89,1\n", 3, "p has no value from age 90 on"],
  ["year,value\n2000-2004,1\n2010-2014,1\n", 3, "p has no value from 2005 to 2010"],
  ["year,age,value\n2000,0,1\n2010,5,1\n", 3, "p has no value from age 0 to 5 in 2010"],
  ["health,value\n,1\nill,2\n", 3, "this row overlaps line 2"],
  ["health,value\nwell,1\nill,\n", 3, "the value is missing"],
  ["age,value\n0,1\n65+,\n", 3, "the value is missing"],
  ["health,value\nwell,1\nill,NA\n", 3, 'the value "NA" is not a finite number'],
  ["health,value\nwell,1\nill,5%\n", 3, 'the value "5%" is not a finite number'],
  ["health,value\nwell,1\nsick,2\n", 3, 'unknown health state "sick"'],
  ["duration,value\n0,1\n", 1, 'unknown column "duration"'],
  ["health,rate\nwell,1\nill,2\n", 1, "the table has no column `value`"],
])("the table %j is refused at line %i: %s", async (text, line, cause) => {
  const problems = await problemsOf(folderWith({ "p.csv": text })("p.csv"));
  expect(problems).toContainEqual(
    expect.objectContaining({ file: expect.stringMatching(/p\.csv$/), line, cause: expect.stringContaining(cause) }),
  );
  expect(causes(problems)).not.toContain("not a known name");
});

test("a table need not cover those whom the run cannot have", async () => {
  const women = { maxAge: 50, population: { cohort: { size: 10, female: 1 } } };
  expect((await parameterOf(rows("sex,country,age,value", "female,home,0-49,4"), women))()).toBe(4);
});

test("options that convert rates, and model schedules, are refused", async () => {
  expect(causes(await problemsOf({ rows: [{ value: 1 }], per: 1000 }))).toContain("`per` applies to rates");
  expect(causes(await problemsOf([{ rows: [{ value: 1 }] }, { schedule: "gompertz" }]))).toContain("a model schedule");
});

test("formulas may name each other in any order, and read the person", async () => {
  const parameters = { shape: "exp(b0) * on", b0: 2, on: true, cost: rows("health,value", "well,1", "ill,10") };
  const p = await parameterOf("shape * cost + age", { parameters });
  expect(p({ health: 1, age: 3 })).toBe(Math.exp(2) * 10 + 3);
});

test("a circle of parameters is reported once", async () => {
  const problems = await problemsOf("q + 1", { parameters: { q: "2 * r", r: "p" } });
  expect(problems.map(({ cause }) => cause)).toEqual(["the parameter p depends on itself: p → q → r → p"]);
});

test("a parameter cannot draw, and one that nothing uses links no lives", async () => {
  expect(causes(await problemsOf("normal(0, 1)"))).toContain("only an attribute can keep");
  const { inputs } = await withP(1, { parameters: { orphan: "mother.alive == 0" } });
  expect(inputs.formulaReads).toBeUndefined();
});

test.each(["age", "parity", "health", "x", "a-b", "2b", "constructor", "true"])(
  "no parameter can be named %s",
  async (name) => {
    expect(causes(await problemsOf(1, { parameters: { [name]: 1 } }))).toContain(
      `a parameter cannot be named "${name}"`,
    );
  },
);

test("--set reaches a number, a year of a series and a row, and a misspelt name gets a warning", async () => {
  const parameters = { slope: 1, prices: { 2000: 1 }, cost: [{ value: 1 }] };
  const set = ["parameters.slope=2", "parameters.prices.2010=11", "parameters.cost.0.value=100", "parameters.slpoe=5"];
  const scenario = await withP("slope + prices + cost", { parameters }, { set });
  expect(valueIn(scenario)({ year: 2005 })).toBe(2 + 6 + 100);
  expect(scenario.warnings).toEqual([
    {
      file: "--set parameters.slpoe=5",
      cause: expect.stringContaining("no formula uses the parameter slpoe"),
      fix: 'Did you mean "slope"?',
    },
  ]);
});

const BASE = `start: 2000\nend: 2010\npopulation: { cohort: { size: 5 } }\nattributes: { x: { start: p } }\n`;

test.each([
  ["{ 2000: 1 }", "{ 2010: 3 }", 2],
  ["{ file: p.csv }", "{ 2010: 3 }", 3],
  ["{ 2000: 1 }", "{ file: base/p.csv }", 7],
  ["p.csv", "1 / 4", 0.25],
  ["2", "base/p.csv", 7],
])("p as %s, extended with %s, is %f in 2005", async (below, above, value) => {
  const path = folderWith({
    "base/p.csv": "value\n7\n",
    "base/a.yaml": `${BASE}parameters: { p: ${below} }`,
    "b.yaml": `extends: base/a.yaml\nparameters: { p: ${above} }`,
  });
  expect(valueIn(await loadScenario(path("b.yaml")))({ year: 2005 })).toBe(value);
});

test("a parameter's file is found beside the scenario, hashed, and copied with it, and a formula is left alone", async () => {
  const path = folderWith({ "in/p.csv": "value\n7\n", "a.yaml": `${BASE}parameters: { p: q/2, q: in/p.csv }` });
  const scenario = await loadScenario(path("a.yaml"));
  expect(scenario.settings.parameters).toEqual({ p: "q/2", q: path("in/p.csv") });
  expect(scenario.files.map(({ file }) => file)).toContain(path("in/p.csv"));
  const copies = await copyScenario(path("a.yaml"));
  const copy = folderWith(Object.fromEntries(copies.map(({ path, content }) => [path, content])));
  expect(valueIn(await loadScenario(copy(copies[0].path)))()).toBe(3.5);

  const options = { set: ["parameters.q={ 2000: 4 }"] };
  const changed = await extensionOf(
    path("a.yaml"),
    options,
    await loadScenario(path("a.yaml"), options),
    undefined,
    [],
  );
  expect(valueIn(await loadScenario(folderWith({ "b.yaml": changed })("b.yaml")))()).toBe(2);
});

test("`check` lists each parameter", async () => {
  const parameters = { b: 0.5, prices: { 2000: 1, 2020: 1.5 }, cost: rows("health,value", "well,1", "ill,-2") };
  const lines = describeInputs((await withP("2 * b", { parameters })).inputs);
  expect(lines.filter((line) => line.startsWith("Parameter"))).toEqual([
    "Parameter p: 2 * b = 1",
    "Parameter b: 0.5",
    "Parameter prices: a series, 1 in 2000 to 1.5 in 2020",
    "Parameter cost: -2 to 1, by health",
  ]);
});
