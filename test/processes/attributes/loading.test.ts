import { expect, test } from "vitest";
import { describeInputs } from "../../../src/models/lifecourse/loading/describe.js";
import { causes, folderWith, load, refusal, rows } from "../../support/loading.js";

const BASE = {
  states: { health: ["well", "ill"] },
  rates: {
    death: [{ rate: 0.01 }],
    birth: [{ age: "20-39", rate: 0.1 }],
    health: [{ from: "well", to: "ill", rate: 0.1 }],
  },
};
const loadWith = (attributes, more = {}, options = {}) => load({ ...BASE, attributes, ...more }, options);
const problemsOf = async (...args) => (await refusal(loadWith(...args))).problems;

test.each([
  "age",
  "Parity",
  "health",
  "Health",
  "health_to",
  "weight",
  "stop",
  "origin",
  "dob",
  "count",
  "my-pay",
  "toString",
])("no attribute can be named %s", async (name) => {
  const problems = await problemsOf({ [name]: { start: 1 } });
  expect(problems.map(({ cause }) => cause)).toEqual([
    expect.stringContaining(`an attribute cannot be named "${name}"`),
  ]);
});

test.each([
  [{ a: { start: 1 }, A: { start: 1 } }, 'cannot be named "A"'],
  [{ a: { start: "b" }, b: { start: 1 } }, "`start` of a reads b, which has no value yet"],
  [{ a: { start: 1, atBirth: "a + 1" } }, "`atBirth` of a reads a, which has no value yet"],
  [{ a: { start: "double" } }, "`start` of a reads a", { parameters: { double: "2 * a" } }],
  [{ a: { start: "ifUnknown(mother.a, 1)" } }, "`start` cannot read the mother"],
  [{ a: { start: "household.size" } }, "`start` cannot read the household", { households: {} }],
  [{ a: { start: "gamma(0, 1)" } }, "is not a distribution"],
  [{ a: {} }, "a has no `start`, so the starting people and newborns have no value"],
  [
    { a: { atBirth: 1 } },
    "so immigrants have no value",
    { population: { people: rows("sex,age,a", "female,3,1") }, immigration: rows("sex,age,count", "male,20,5") },
  ],
  [{ a: { start: 1, on: { helth: 2 } } }, '"helth" is no dimension or event'],
  [{ a: { start: 1, on: { health: "to == 'sick'" } } }, '"sick" is not a value of to'],
  [{ a: { start: 1, on: { birth: "detail == 'twin'" } } }, "no birth event in this scenario has a `detail`"],
  [{ a: { start: 1 } }, 'unknown column "a"', { netMigration: rows("sex,age,a,count", "male,20,1,5") }],
  [{ a: 1 }, "attributes.a"],
])("%j is refused: %s", async (attributes, cause, more = {}) => {
  expect(causes(await problemsOf(attributes, more))).toContain(cause);
});

test("a cell that is no number, or is empty with no `start`, is refused at its line", async () => {
  const people = folderWith({ "people.csv": "sex,age,a\nfemale,1,2\nfemale,1,high\nfemale,1,\n" })("people.csv");
  const problems = await problemsOf({ a: { atBirth: 0 } }, { population: { people } });
  expect(problems.map(({ line, cause }) => `${line} ${cause}`)).toEqual(['3 cannot read a "high"', "4 `a` is empty"]);
});

test("an attribute that no formula uses gets a note, and a misspelt --set a warning", async () => {
  const set = ["attributes.frailyt.start=2"];
  const { notes, warnings } = await loadWith({ frailty: { start: 1 }, shown: { start: "frailty" } }, {}, { set });
  expect(causes(notes)).toContain("no formula uses the attribute shown");
  expect(warnings).toContainEqual(expect.objectContaining({ file: `--set ${set[0]}`, fix: 'Did you mean "frailty"?' }));
});

test("only a formula that is used and reads a relative links lives", async () => {
  const readsOf = async (a, rates = BASE.rates) => (await loadWith({ a }, { rates })).inputs.formulaReads?.acting;
  expect(await readsOf({ start: 1, atBirth: "normal(0, 1)", on: { health: "a + 1" } })).toBeUndefined();
  expect(await readsOf({ start: 1, atBirth: "mother.a" }, { death: BASE.rates.death })).toBeUndefined();
  expect(await readsOf({ start: 1, atBirth: "mother.a" })).toEqual(["mother"]);
  expect(await readsOf({ start: 1, on: { health: "ifUnknown(mother.a, 0)" } })).toEqual(["mother"]);
});

test("`check` lists each attribute, and notes that a founder's past does not reach `start`", async () => {
  const attributes = { a: { start: 0, atBirth: "mother.a", on: { health: "a + 1" } } };
  const { inputs, notes } = await loadWith(attributes, {
    population: { people: rows("sex,age,a", "female,3,1", "male,3,") },
  });
  expect(describeInputs(inputs)).toContain(
    "Attribute a: given with the people, from 1 to 1; otherwise starts as 0; at birth mother.a; on health a + 1",
  );
  expect(causes(notes)).toContain("founders and immigrants enter with a = 0");
});
