import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../../src/index.js";
import { expectWithin, sum } from "../../support/lives.js";
import { NEEDS_SHARED_DATA, sharedData } from "../../support/shared.js";

const file = (name) => sharedData(`senegal-un/${name}.csv`);
/** A cohort-component projection of the same tables. */
const TOTAL_IN_2050 = 33_945_000;
/** Constant rates within the UN's age groups give a life expectancy 0.08 to 0.14 years under the published one. */
const SHORTFALL = 0.11;

test("the UN's tables give its TFR and life expectancy, and the projected total", NEEDS_SHARED_DATA, async () => {
  const scenario = await loadScenario({
    extends: "senegal",
    start: 2020,
    end: 2050,
    population: { table: file("population"), size: 200_000 },
    rates: { death: file("mortality"), birth: file("fertility") },
    ...{ marriageMarket: null, households: null, network: null, budget: null, migration: null },
  });
  const { indicators, run } = await simulate(scenario, { events: false });
  const values = (name, sex, from, until) =>
    indicators
      .filter((row) => row.indicator === name && row.sex === sex && row.year >= from && row.year < until)
      .map(({ value }) => value);
  expect(Math.abs(values("population", "all", 2050, 2051)[0] / TOTAL_IN_2050 - 1)).toBeLessThan(0.01);

  const published = readFileSync(file("published"), "utf8").split("\n");
  for (let year = 2020; year < 2050; year += 5) {
    const [, tfr, female, male] = published
      .find((line) => line.startsWith(`${year}-`))
      .split(",")
      .map(Number);
    const total = (name, sex) => sum(values(name, sex, year, year + 5));
    expectWithin(total("tfr", "all") / 5, tfr, tfr / Math.sqrt(total("births", "all") / run.weight), `TFR in ${year}`);
    for (const [sex, e0] of Object.entries({ female, male })) {
      // Chiang's variance for these tables is that of a standard deviation of 11 to 15 years a death.
      const error = 14 / Math.sqrt(total("deaths", sex) / run.weight);
      expectWithin(total("e0", sex) / 5, e0 - SHORTFALL, error, `${sex} e0 in ${year}`);
    }
  }
});
