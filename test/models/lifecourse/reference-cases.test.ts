// The shipped reference cases, with a million women each, against answers that were solved without this program.
import { expect, test } from "vitest";
import { simulate } from "../../../src/output/simulate.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { expectShare, expectWithin } from "../../support/lives.js";

const WOMEN = 1e6;
const ERRORS = 4;

const tablesOf = async (keys) =>
  (await simulate(await loadScenario(keys, { size: WOMEN }), { histories: false })).userTables;

test("riskpaths gives the solved figures, and gives back its input", { timeout: 120_000 }, async () => {
  const squares = {
    measures: { pregnancy: "events('pregnancy', age^2)", union: "events('union', age^2 * (to == 'first'))" },
  };
  const tables = await tablesOf({ extends: "riskpaths", tables: { squares } });
  const shares = [
    ["never", "false", 0.25764],
    ["first", "true", 0.60255],
    ["first", "false", 0.0544],
    ["afterFirst", "false", 0.00319],
    ["second", "false", 0.01009],
    ["afterSecond", "false", 0.00016],
    ["all", "all", 1 - 0.07197],
  ];
  for (const [union, early, share] of shares) {
    const { women } = tables.pregnancies.find((row) => row.union === union && row.early === early);
    expectShare(women, WOMEN, share, union, ERRORS);
  }
  const [{ childless, ageAtPregnancy, everInUnion, ageAtFirstUnion }] = tables.cohort;
  expectShare(childless * WOMEN, WOMEN, 0.07197, "childless", ERRORS);
  expectShare(everInUnion * WOMEN, WOMEN, 0.70166, "in a union", ERRORS);
  const errorOf = (mean, sumOfSquares, count) => Math.sqrt((sumOfSquares / count - mean ** 2) / count);
  const [{ pregnancy, union }] = tables.squares;
  expectWithin(ageAtPregnancy, 22.1242, errorOf(ageAtPregnancy, pregnancy, (1 - childless) * WOMEN), "", ERRORS);
  expectWithin(ageAtFirstUnion, 21.345, errorOf(ageAtFirstUnion, union, everInUnion * WOMEN), "", ERRORS);

  const baseline = [0.2869, 0.7591, 0.8458, 0.8167, 0.6727, 0.5105, 0.4882, 0.2562, 0.2597, 0.1542];
  const common = tables.pregnancyRates.filter(({ pregnancies }) => pregnancies >= 30);
  expect(common.length).toBeGreaterThan(40);
  for (const { union, early, age, pregnancies, rate } of common) {
    const risk = early === "true" ? 1 : ({ first: 0.2523, second: 0.8048 }[union] ?? 0.0648);
    const input = baseline[(age - 15) / 2.5] * risk;
    expectWithin(rate, input, input / Math.sqrt(pregnancies), `${union} at ${age}`, ERRORS);
  }
  expect(tables.yearsLived.map(({ years }) => Math.round(years))).toEqual(Array(40).fill(WOMEN));
});

test.each([
  [0, 15.416, 119.4, 0.7, 0.0443],
  [1, 15.47, 31.4, 0.4, 0.0118],
])(
  "hip-replacement with newProsthesis %d gives the solved figures",
  { timeout: 120_000 },
  async (newProsthesis, qalys, cost, costError, revised) => {
    const [found] = (await tablesOf({ extends: "hip-replacement", parameters: { newProsthesis } })).outcomes;
    expectWithin(found.qalys, qalys, 0.006, "QALYs", ERRORS);
    expectWithin(found.cost, cost, costError, "cost", ERRORS);
    expectShare(found.everRevised * WOMEN, WOMEN, revised, "revised", ERRORS);
  },
);
