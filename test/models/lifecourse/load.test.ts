import { expect, test } from "vitest";
import { describeInputs } from "../../../src/models/lifecourse/loading/describe.js";
import { causes, load, refusal, rows } from "../../support/loading.js";
import { NEEDS_SHARED_DATA, sharedData } from "../../support/shared.js";

const market = { states: { marital: ["NM", "M", "D", "W"] }, marriageMarket: {} };
const ten = [..."abcdefghij"];
const described = async (keys) => describeInputs((await load(keys)).inputs).join("\n");

test.each([
  [{ marriageMarket: {}, states: { marital: ["NM", "M", "D"] } }, "marital: [NM, M, D, W]"],
  [{ network: {} }, "Add `households: {}`"],
  [{ households: {}, budget: {}, states: { employment: ["E", "U"] } }, "employment: [NE, E]"],
  [{ retirement: {} }, "employment: [NE, E]"],
  [{ households: {}, migration: {} }, "Add `network: {}` and `budget: {}`"],
  [{ migration: { minAge: 50 } }, "not below migration.maxAge (40)"],
  [{ ...market, marriageMarket: { compatibility: { same: { school: 1 } } } }, '"school" is not a dimension'],
  [{ ...market, rates: { marital: rows("from,to,rate", "M,NM,0.1") } }, "cannot end in NM"],
  [{ ...market, rates: { marital: rows("to,rate", "D,0.1") } }, "only the married"],
  [{ states: { spouse: ["a"] } }, 'cannot be named "spouse"'],
  [{ states: { constructor: ["a"] } }, 'cannot be named "constructor"'],
  [{ states: { school: [1, "1"] } }, 'lists "1" twice'],
  [{ states: { school: ["a", " "] } }, "no name"],
  [{ states: { a: ten, b: ten, c: ten, d: ten, e: ten, f: ten, g: ten } }, "20,000,000 joint states"],
  [{ states: { a: Array.from({ length: 5001 }, (_, at) => `s${at}`) } }, "lists 5,001 states; the limit is 5,000"],
  [{ end: 4001 }, "the limit is 2,000"],
  [{ sexRatio: 105 }, "boys per girl"],
  [{ population: {} }, "needs one of"],
])("%j is refused with: %s", async (keys, message) => {
  expect((await refusal(load(keys))).message).toContain(message);
});

test("marital rates that the market does not use get a note", async () => {
  const { notes } = await load({ ...market, rates: { marital: rows("from,to,rate", "M,D,0.1", "M,W,0.1") } });
  expect(causes(notes)).toMatch(/wife's clock.*\n.*into W are unused/);
});

test("the description gives the closed-form life expectancy and TFR, and says what they leave out", async () => {
  const text = await described({
    states: { job: ["U", "E"] },
    rates: { death: rows("job,rate", "U,0.025", "E,0.02"), birth: rows("age,rate", "20-24,0.1", "30-39,0.2") },
    adjust: [{ rate: "birth", multiply: 2 }],
  });
  expect(text).toMatch(/female: 40.00 to 50.00\n.*\n.*depend on job/);
  expect(text).toMatch(/TFR: 2.500\n.*leaves out `adjust`/);
});

test("the description gives no TFR for rates by parity", async () => {
  expect(await described({ rates: { birth: rows("parity,age,rate", "0,20-29,0.1") } })).toContain(
    "only a run can give it",
  );
});

test("the UN's tables for Senegal imply its published TFR and life expectancy", NEEDS_SHARED_DATA, async () => {
  const file = (name) => sharedData(`senegal-un/${name}.csv`);
  const rates = { death: file("mortality"), birth: file("fertility") };
  const text = await described({ start: 2020, population: { table: file("population") }, rates });
  expect(text).toContain("TFR: 4.342 in 2020");
  // Constant hazards within the UN's age groups fall 0.08 to 0.14 years short of its 70.88.
  expect(Math.abs(Number(/female: ([\d.]+) in 2020/.exec(text)[1]) - (70.88 - 0.11))).toBeLessThan(0.04);
});
