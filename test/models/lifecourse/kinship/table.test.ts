import fc from "fast-check";
import { expect, test } from "vitest";
import { simulate } from "../../../../src/output/simulate.js";
import { loadScenario } from "../../../../src/scenario/load.js";
import { alike, expectWithin, groupBy, run, sum, THROUGH_QUEUE } from "../../../support/lives.js";

const RATES = { death: [{ age: "0+", rate: 0.01 }], birth: [{ age: "20-39", rate: 0.13 }] };
const FERTILE = { end: 2075, population: alike({ age: 10 }, 300), rates: RATES };

const kinOf = async (keys, options = {}) => (await run({ ...FERTILE, ...keys }, options)).tables.kinship;
const cell = (rows, year, age, kin, sex = "female") =>
  rows.find((row) => row.year === year && row.age === age && row.kin === kin && row.sex === sex);

/** Every kind of kin, by searching the whole of `people`. */
function naiveKin(ego, people) {
  const parents = (one) => [people[one.mother - 1], people[one.father - 1]].filter(Boolean);
  const children = (one) => people.filter(({ mother, father }) => mother === one.person || father === one.person);
  const women = (some) => some.filter(({ sex }) => sex === "female");
  const men = (some) => some.filter(({ sex }) => sex === "male");
  const through = (some) => [...new Set(some.flatMap(children))].filter((one) => one !== ego);
  const [own, offspring] = [parents(ego), children(ego)];
  const [siblings, maternal] = [through(own), through(women(own))];
  return {
    ...{ mother: women(own), father: men(own), parents: own, grandparents: own.flatMap(parents) },
    "maternal-grandmother": women(women(own).flatMap(parents)),
    ...{ sisters: women(siblings), brothers: men(siblings), siblings },
    ...{ "maternal-sisters": women(maternal), "maternal-brothers": men(maternal), "maternal-siblings": maternal },
    ...{ daughters: women(offspring), sons: men(offspring), children: offspring },
    ...{ "daughters-children": women(offspring).flatMap(children), grandchildren: offspring.flatMap(children) },
  };
}

test("every mean is that of a naive search of the people table", async () => {
  const claim = fc.asyncProperty(fc.integer({ min: 1, max: 1e6 }), async (seed) => {
    const { people, tables } = await simulate(await loadScenario("kinship", { size: 150, seed }));
    expect(new Set(tables.kinship.map(({ kin }) => kin)).size).toBe(16);
    const kin = new Map(people.map((ego) => [ego, naiveKin(ego, people)]));
    for (const [year, rows] of groupBy(tables.kinship, (row) => row.year)) {
      const isAlive = ({ entered, left }) => entered < year && (left === null || left >= year);
      const ageOf = ({ born }) => Math.min(100, 5 * Math.floor((year - born) / 5));
      const groups = groupBy(people.filter(isAlive), (one) => `${one.sex} ${ageOf(one)}`);
      const naive = rows.map((row) => {
        const egos = groups.get(`${row.sex} ${row.age}`);
        return [egos.length, sum(egos.map((ego) => kin.get(ego)[row.kin].filter(isAlive).length)) / egos.length];
      });
      expect(rows.map((row) => [row.people, row.mean])).toEqual(naive);
      expect(rows).toHaveLength(16 * groups.size);
    }
  });
  await fc.assert(claim, { seed: 1, numRuns: 3 });
});

test("the table is the same on both paths and without events, also where it is from a sample", async () => {
  const keys = { population: alike({ age: 10 }, 5000) };
  const sampled = await kinOf(keys);
  expect(await kinOf(keys, THROUGH_QUEUE)).toEqual(sampled);
  const full = await kinOf(keys, { kinship: true });
  expect(await kinOf(keys, { kinship: true, events: false })).toEqual(full);

  const counted = (rows) =>
    sum(rows.filter((row) => row.year === 2075 && row.kin === "mother").map((row) => row.people));
  expect(counted(full)).toBeGreaterThan(16_000);
  expectWithin(counted(sampled), 15_000, Math.sqrt(15_000));
  const [part, whole] = [sampled, full].map((rows) => cell(rows, 2075, 20, "maternal-siblings"));
  expectWithin(part.mean, whole.mean, part.se);
});

test("without a marriage market, only kin through mothers are given", async () => {
  const rows = await kinOf({});
  const kinds = (sex) => [...new Set(rows.filter((row) => row.sex === sex).map(({ kin }) => kin))];
  const upwards = ["mother", "maternal-grandmother", "maternal-sisters", "maternal-brothers", "maternal-siblings"];
  expect(kinds("male")).toEqual(upwards);
  expect(kinds("female")).toEqual([...upwards, "daughters", "sons", "children", "daughters-children"]);
});

test("founders' unknown past marks just the kin that it can hide", async () => {
  const [girls, women] = [await kinOf({}), await kinOf({ population: alike({ age: 25 }, 300) })];
  const marked = { observed: 0, biased: 1, reason: "founders" };
  const sound = { observed: 1, biased: 0, reason: null };
  expect(cell(girls, 2020, 30, "mother")).toMatchObject(marked);
  expect(cell(girls, 2020, 30, "children")).toMatchObject(sound);
  expect(cell(girls, 2020, 5, "mother")).toMatchObject(sound);
  expect(cell(girls, 2020, 5, "maternal-siblings")).toMatchObject(sound);
  expect(cell(girls, 2020, 5, "maternal-grandmother")).toMatchObject(marked);
  expect(cell(girls, 2050, 5, "maternal-grandmother")).toMatchObject(sound);
  expect(cell(women, 2020, 45, "children")).toMatchObject(marked);
  expect(cell(women, 2020, 45, "daughters-children")).toMatchObject(marked);
  expect(cell(women, 2020, 5, "maternal-siblings")).toMatchObject(marked);
});

test("immigrants, and kin who left alive, are given as reasons", async () => {
  const immigration = [{ year: "2000-2074", sex: "female", age: "25-29", count: 0.03 }];
  expect(cell(await kinOf({ immigration }), 2070, 30, "mother")).toMatchObject({ biased: 1, reason: "immigrants" });
  const leaving = await kinOf({ rates: { ...RATES, emigration: [{ age: "0+", rate: 0.01 }] } });
  expect(cell(leaving, 2070, 20, "mother")).toMatchObject({ biased: 1, reason: "left-observation" });
  const agedOut = await kinOf({ maxAge: 50 });
  expect(cell(agedOut, 2070, 35, "mother")).toMatchObject({ mean: 0, reason: "left-observation" });
});

test("births outside marriage mark fathers and men's children, but not mothers or women's children", async () => {
  const { tables } = await simulate(await loadScenario("kinship", { size: 3000 }));
  for (const [kin, sex, biased] of [
    ["father", "female", 1],
    ["siblings", "female", 1],
    ["children", "male", 1],
    ["mother", "male", 0],
    ["children", "female", 0],
  ]) {
    expect(cell(tables.kinship, 2100, 40, kin, sex)).toMatchObject({
      biased,
      reason: biased ? "unknown-fathers" : null,
    });
  }
});

test("kin are not counted unasked in a run for totals alone, or of many independent lives", async () => {
  expect(await kinOf({}, { events: false })).toBeUndefined();
  expect(await kinOf({}, { kinship: false })).toBeUndefined();
  expect(await kinOf({ end: 2001, population: alike({ age: 25 }, 490_000) }, { threads: 1 })).toBeUndefined();
});

test("asking for kin where there are no births gives a warning", async () => {
  const { run: record, tables } = await run({}, { kinship: true });
  expect(tables.kinship).toBeUndefined();
  expect(record.warnings.join()).toContain("the scenario has no births");
});
