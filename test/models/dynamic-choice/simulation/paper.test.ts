import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { INDICATORS } from "../../../../src/models/dynamic-choice/indicators.js";
import { model } from "../../../../src/models/dynamic-choice/run.js";
import { isListed } from "../../../../src/models/indicator-meanings.js";
import { loadScenario } from "../../../../src/scenario/load.js";

const read = (path) => readFileSync(new URL(`../../../../${path}`, import.meta.url), "utf8");

async function run(ending, size, ...set) {
  const { inputs } = await loadScenario(`mexico-choice${ending}`, { size, set });
  const outcome = await model.run(inputs, { seed: "not used in calibration", indicatorsOnly: true });
  const last = Object.fromEntries(outcome.tables.indicators.rows.map(({ indicator, value }) => [indicator, value]));
  return { ...outcome, last };
}

const base = await run("", 2500);

test("Table 15's baseline is met within 15%, and just the calibration's targets are marked as fitted", () => {
  const headlines = base.published.filter(({ isHeadline }) => isHeadline);
  expect(headlines.map(({ published }) => published)).toEqual([17.23, 5.51, 1.2, 1.14]);
  for (const { simulated, published } of headlines) expect(Math.abs(simulated / published - 1)).toBeLessThan(0.15);
  const fitted = base.published.filter(({ indicator, basis }) => indicator && basis === "fitted");
  const targets = parse(read("scenarios/mexico-choice-targets.csv"), { columns: true });
  expect(new Set(fitted.map(({ indicator }) => indicator))).toEqual(new Set(targets.map(({ indicator }) => indicator)));
});

test("every indicator has a meaning, and the manual defines the model's own", () => {
  expect(Object.keys(base.last).filter((name) => !isListed(name))).toEqual([]);
  const manual = read("docs/dynamic-choice.md");
  expect(Object.keys(INDICATORS).filter((name) => !(name in base.last && manual.includes(`\`${name}\``)))).toEqual([]);
});

// People who never marry are several times quicker to solve.
const SINGLE_MEN = ["sample.fullShare=0", "sample.partial.male=1"];
const singleMen = await run("", 700, ...SINGLE_MEN);

test.each(["-higher-wages", "-lower-us-wages", "-tighter-border", "-equal-costs"])(
  "mexico-choice%s lowers the years abroad and the share who move",
  async (ending) => {
    const { last } = await run(ending, 700, ...SINGLE_MEN);
    expect(last.yearsAbroad).toBeLessThan(singleMen.last.yearsAbroad);
    expect(last.percentMoving).toBeLessThan(singleMen.last.percentMoving);
  },
);

test("higher wages away from home draw people to other states, and hardly change the years abroad", async () => {
  const { tables, last } = await run("-higher-wages-away", 700, ...SINGLE_MEN);
  const moves = ({ indicators }) =>
    indicators.rows.reduce((sum, { indicator, value }) => sum + (indicator === "internalMoves" ? value : 0), 0);
  expect(moves(tables)).toBeGreaterThan(moves(singleMen.tables));
  expect(Math.abs(last.yearsAbroad / singleMen.last.yearsAbroad - 1)).toBeLessThan(0.03);
});

test("with wives held, both of Table 16's changes still lower married men's years abroad", async () => {
  const men = ["sample.fullShare=1", "sample.full.male=1"];
  const before = await run("", 250, ...men);
  for (const ending of ["-higher-wages-wives-held", "-equal-costs-wives-held"]) {
    expect((await run(ending, 250, ...men)).last.husbandsYearsAbroad).toBeLessThan(before.last.husbandsYearsAbroad);
  }
});

test.each([
  ["sample.homes=[{place: Jalsco, weight: 1}]", /"Jalsco" is not a place.*Jalisco/s],
  ["sample.homes=[{place: Texas, weight: 1}]", /"Texas" is not a place in the country of origin/],
  ["sample.homes=[{place: Jalisco, weight: 1}, {place: Jalisco, weight: 2}]", /has a weight already/],
  ["sample.homes=[{place: Jalisco, weight: 0}]", /no home has a weight above 0/],
  ["sample.homes=[{place: Jalisco, weight: 2}, {place: Colima, weight: -1}]", /the weight is -1/],
  ["sample.full.education=[1, 2]", /needs 5 weights/],
  ["end=1990", /mean age is 29.88, but from 1980 until 1990 people are aged 17 to 26/],
  ["end=1981", /would go from 1980 to 1981/],
])("%s is refused", async (override, message) => {
  await expect(loadScenario("mexico-choice", { set: [override] })).rejects.toThrow(message);
});
