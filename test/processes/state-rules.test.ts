import { expect, test } from "vitest";
import { expectedOutcome, planOrRefuse, solve } from "../../src/models/lifecourse/expect/solve.js";
import { loadScenario } from "../../src/scenario/load.js";
import { alike, expectShare, groupBy, named, run, sum } from "../support/lives.js";
import { causes, folderWith, load, refusal } from "../support/loading.js";

const states = { school: ["none", "primary", "secondary"] };
const enters = { dimension: "school", age: 7, from: "none", to: "primary" };
const exact = async (keys) => expectedOutcome(await solve(planOrRefuse((await load(keys)).inputs, 1e5))).tables;
const count = (rows, holds) => sum(rows.filter(holds).map((row) => row.count));

/** Holds a run and the exact answer against the share in a state among some of a census. */
async function expectStock(keys, among, school, share) {
  const [simulated, solved] = [(await run(keys)).population, (await exact(keys)).population.rows];
  const inState = (row) => among(row) && row.school === school;
  expectShare(count(simulated, inState), count(simulated, among), share);
  expect(count(solved, inState) / count(solved, among)).toBeCloseTo(share, 9);
}

test("a cohort takes the shares of its year of birth, and then the probabilities of its birthdays", async () => {
  const keys = {
    ...{ states, end: 2015, population: { cohort: { size: 10_000 } } },
    atBirth: { school: { shares: { none: { 1990: 1, 2010: 0.6 }, primary: { 1990: 0, 2010: 0.4 } } } },
    atAge: [
      { ...enters, probability: { 2000: 0, 2010: 1 } },
      { dimension: "school", age: 13, from: "primary", to: "secondary", probability: 0.5 },
    ],
  };
  await expectStock(keys, ({ year }) => year === 2007, "primary", 0.2);
  await expectStock(keys, ({ year }) => year === 2008, "primary", 0.2 + 0.8 * 0.7);
  await expectStock(keys, ({ year }) => year === 2014, "secondary", 0.76 * 0.5);
});

test("founders met the probability of their own seventh birthday, once, with a mother in the first state", async () => {
  const atAge = [
    { ...enters, probability: { 1970: 0, 2020: 1 }, where: { mother: { school: "none" } } },
    { ...enters, probability: 1, where: { mother: { school: "primary" } } },
  ];
  const aged = (age) => ({ states, atAge, end: 2002, population: alike({ age }) });
  await expectStock(aged(27), ({ year }) => year === 2002, "primary", 0.2);
  await expectStock(aged(7), ({ year }) => year === 2002, "primary", 0.6);
});

const families = {
  ...{ states, end: 2012, rates: { birth: [{ age: "20-21", rate: 1 }] } },
  population: {
    people: ["none", "none", "none", "primary"].map((school) => ({ sex: "female", age: 20, school })),
    size: 4000,
  },
};

test("a child's chance follows the mother's state at the birth, and not her later one", async () => {
  const atAge = [
    { ...enters, probability: 0.2, where: { mother: { school: "none" } } },
    { ...enters, probability: 0.8, where: { mother: { school: "primary" } } },
    { dimension: "school", age: 23, to: "secondary" },
  ];
  await expectStock({ ...families, atAge }, ({ year, age }) => year === 2012 && age < 13, "primary", 0.35);
});

test("a child inherits from the mother, in a run and in the exact answer", async () => {
  const keys = { ...families, atBirth: { school: { inherit: "mother" } } };
  const { people } = await run(keys);
  const children = people.filter(({ mother }) => mother !== null);
  expect(children.length).toBeGreaterThan(7000);
  expect(children.every(({ mother, school }) => people[mother - 1].school === school)).toBe(true);
  const { rows } = (await exact(keys)).population;
  expect(count(rows, (row) => row.year === 2012 && row.age < 13 && row.school === "primary")).toBeCloseTo(2000, 6);
});

test("a child inherits from the father, and from the mother where it has none", async () => {
  const { people } = await run({
    ...{ end: 2005, marriageMarket: {}, states: { ...states, marital: ["NM", "M", "D", "W"] } },
    population: {
      people: [
        { sex: "female", age: 20, school: "primary", marital: "NM" },
        { sex: "male", age: 22, school: "secondary", marital: "NM" },
      ],
      size: 400,
    },
    rates: { birth: [{ age: "20-29", rate: 0.5 }], marital: [{ from: "NM", to: "M", age: "20-29", rate: 0.4 }] },
    atBirth: { school: { inherit: "father", otherwise: "mother" } },
  });
  const children = people.filter(({ mother }) => mother !== null);
  const kinds = groupBy(children, ({ father, school }) => `${father !== null} ${school}`);
  expect([...kinds.keys()].sort()).toEqual(["false primary", "true secondary"]);
});

test("raising a probability only adds people, and rates follow the change from that moment", async () => {
  const at = (probability) =>
    run({
      ...{ states, end: 2009, population: { cohort: { size: 4000 } }, atAge: [{ ...enters, probability }] },
      rates: {
        death: ["none", "primary", "secondary"].map((school) => ({ school, rate: school === "none" ? 0 : 0.5 })),
      },
    });
  const [low, high] = [(await at(0.3)).events, (await at(0.5)).events];
  const more = new Set(named(high, "school").map(({ person }) => person));
  expect(named(low, "school").every(({ person, age }) => more.has(person) && age === 7)).toBe(true);
  expectShare(more.size, 4000, 0.5);
  expectShare(named(high, "death").length, more.size, 1 - Math.exp(-1));
});

test("a wage is multiplied by every entry that covers the worker", async () => {
  const wages = async (multiply) => {
    const { indicators } = await run({
      ...{ end: 2001, states: { ...states, employment: ["NE", "E"] }, households: {} },
      population: alike({ age: 30, school: "secondary", employment: "E" }, 20),
      budget: { wages: { multiply } },
    });
    return indicators.find(({ indicator }) => indicator === "wages").value;
  };
  const entries = [
    { where: { school: "secondary" }, by: 1.8 },
    { where: { school: "primary" }, by: 7 },
    { where: { sex: "female", country: "home" }, by: 0.5 },
  ];
  expect((await wages(entries)) / (await wages([]))).toBeCloseTo(0.9, 9);
});

const market = { marriageMarket: {}, states: { marital: ["NM", "M", "D", "W"] } };
const half = { shares: { none: 0.5, primary: 0.5 } };
test.each([
  [{ atAge: [enters, { ...enters, to: "secondary", probability: { 2000: 0, 2010: 0.1 } }] }, "add to 1.1 in 2010"],
  [{ atAge: [{ ...enters, to: "primry" }] }, 'unknown school state "primry"'],
  [{ atAge: [{ ...enters, to: "none" }] }, "from none to none"],
  [{ atAge: [{ ...enters, where: { father: { school: "none" } } }] }, "needs `marriageMarket`"],
  [{ atAge: [{ ...enters, dimension: "country" }] }, "`migration` block alone"],
  [{ ...market, atAge: [{ dimension: "marital", age: 20, to: "M" }] }, "only weddings"],
  [{ ...market, atBirth: { marital: { inherit: "mother" } } }, "only weddings"],
  [{ atBirth: { school: { inherit: "father" } } }, "needs `marriageMarket`"],
  [{ atBirth: { school: { shares: { primary: 0.3 } } } }, "add to 0.3"],
  [{ atBirth: { school: { inherit: "mother", ...half } } }, "exactly one of"],
  [
    { atBirth: { school: { cases: [{ where: { sex: "male" }, ...half }] } } },
    "no case gives school at birth for sex female",
  ],
  [{ budget: { wages: { multiply: [{ where: { shool: "none" }, by: 2 }] } } }, '"shool" is not a dimension'],
])("a faulty rule is refused: %#", async (keys, cause) => {
  expect(causes((await refusal(load({ states, ...keys }))).problems)).toContain(cause);
});

test("entries that overlap are named with their lines", async () => {
  const entry = "  - { dimension: school, age: 7, to: primary, probability: 0.1";
  const lines = [
    "start: 2000",
    "end: 2001",
    "population: { cohort: { size: 1 } }",
    "states: { school: [none, primary] }",
  ];
  const path = folderWith({
    "s.yaml": [...lines, "atAge:", `${entry} }`, `${entry}, where: { sex: male } }`].join("\n"),
  });
  expect(causes((await refusal(loadScenario(path("s.yaml")))).problems)).toMatch(/line 6.*line 7.*overlap.*sex male/);
});
