import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { beforeAll, describe, expect, test } from "vitest";
import { BROAD_AGES, EMPLOYED, PERIODS, POPULATIONS, SEX_RATIO } from "../../rates/published.mjs";
import { cumulativeRate, lifeExpectancy } from "../../src/rates/life-table.js";
import { NEEDS_SHARED_DATA, sharedData } from "../support/shared.js";

const RATES = fileURLToPath(new URL("../../rates/", import.meta.url));
const SEXES = ["female", "male"];
const AGES = Array.from({ length: 100 }, (_, age) => age);

const read = (path) => parse(readFileSync(path, "utf8"), { columns: true, cast: true });
const shipped = (name) => read(join(RATES, `${name}.csv`));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const where = (rows, wanted) => rows.filter((row) => Object.keys(wanted).every((key) => row[key] === wanted[key]));
const misfit = (found, wanted) => Math.abs(found / wanted - 1);
const firstAge = (row) => Number.parseInt(row.age, 10);

/** Looks up a rate by age and calendar year, in a table of five-year periods from 1950 or of none. */
function lookUp(rows) {
  const periods = new Map();
  return (age, year) => {
    const period = rows[0].year ? Math.max(1950, year - (year % 5)) : rows[0].year;
    if (!periods.has(period)) {
      const steps = where(rows, { year: period });
      periods.set(
        period,
        AGES.map((x) => steps.findLast((row) => firstAge(row) <= x)?.rate ?? 0),
      );
    }
    return periods.get(period)[age] ?? 0;
  };
}

/** A year of a cohort's life is spent half at one completed age and half at the next. */
const overYear = (rate, age, year) => (rate(age, year) + rate(age + 1, year)) / 2;

/** A cohort-component projection with no migration: counts by sex and age for each year from 1980 to 2050. */
function project(table) {
  const deaths = SEXES.map((sex) => lookUp(where(table("mortality"), { sex })));
  const births = lookUp(table("fertility"));
  let counts = SEXES.map((sex) => {
    const rows = where(table("population"), { sex, year: 1980 });
    return AGES.map((age) => (rows.length === 100 ? rows[age].count : rows[Math.floor(age / 5)].count / 5));
  });
  const years = new Map([[1980, counts]]);
  for (let year = 1980; year < 2050; year++) {
    const next = counts.map((old, sex) =>
      AGES.map((age) => (age ? old[age - 1] : 1) * Math.exp(-overYear(deaths[sex], age - 1, year))),
    );
    const born = sum(AGES.slice(15, 50).map((age) => (births(age, year) * (counts[0][age] + next[0][age])) / 2));
    next[0][0] *= born / (1 + SEX_RATIO);
    next[1][0] *= (born * SEX_RATIO) / (1 + SEX_RATIO);
    counts = next;
    years.set(year + 1, counts);
  }
  return years;
}

describe("the script", () => {
  const made = new Map();
  let marriageFit = [];
  beforeAll(() => {
    const folder = mkdtempSync(join(tmpdir(), "lifecourse-rates-"));
    try {
      marriageFit = parse(execFileSync(process.execPath, [join(RATES, "make.mjs"), folder]), {
        columns: true,
        cast: true,
      });
      for (const name of readdirSync(folder)) made.set(name, read(join(folder, name)));
    } finally {
      rmSync(folder, { recursive: true });
    }
  }, 120_000);

  test("makes exactly the shipped tables", () => {
    const names = readdirSync(RATES).filter((name) => name.endsWith(".csv"));
    expect([...made.keys()].sort()).toEqual(names.sort());
    // The last bit of an exponential may differ between versions of Node.
    const comparable = (rows) => rows.map((row) => ({ ...row, rate: row.rate?.toPrecision(12) }));
    for (const name of names) expect(comparable(made.get(name)), name).toEqual(comparable(read(join(RATES, name))));
  });

  test("balances the sexes' weddings in every period, with husbands 7 to 9 years older", () => {
    expect(marriageFit).toHaveLength(20);
    for (const { balance, wedding_gap, stock_gap } of marriageFit) {
      expect(misfit(balance, 1)).toBeLessThan(0.02);
      expect(Math.abs(wedding_gap - 8)).toBeLessThanOrEqual(1);
      expect(Math.abs(stock_gap - 8)).toBeLessThanOrEqual(1);
    }
  });
});

describe("Senegal", () => {
  test("has the UN's life expectancy, TFR and mean age of childbearing in every period", () => {
    const [mortality, fertility] = [shipped("senegal-mortality"), shipped("senegal-fertility")];
    for (const { year, e0, tfr, meanAge } of PERIODS) {
      for (const sex of SEXES) expect(lifeExpectancy(where(mortality, { sex, year }))).toBeCloseTo(e0[sex], 2);
      const steps = where(fertility, { year });
      expect(cumulativeRate(steps, 50)).toBeCloseTo(tfr, 3);
      expect(sum(steps.map(({ age, rate }) => (age + 0.5) * rate)) / tfr).toBeCloseTo(meanAge, 2);
    }
  });

  test("has the UN's population in each broad age group", () => {
    const population = shipped("senegal-population");
    for (const published of POPULATIONS) {
      for (const sex of SEXES) {
        const counts = where(population, { sex, year: published.year }).map(({ count }) => count);
        const thousands = BROAD_AGES.map((age, group) => sum(counts.slice(age, BROAD_AGES[group + 1])) / 1000);
        expect(thousands).toEqual(published[sex].map((wanted) => expect.closeTo(wanted, 1)));
      }
    }
  });

  test("grows from 1980 to 2050 within 2% of the same projection on the UN's tables", NEEDS_SHARED_DATA, () => {
    const ours = project((name) => shipped(`senegal-${name}`));
    for (const [year, counts] of project((name) => read(sharedData(`senegal-un/${name}.csv`)))) {
      expect(misfit(sum(ours.get(year).flat()), sum(counts.flat()))).toBeLessThan(0.02);
    }
  });

  test.each(SEXES)("has ILOSTAT's employed shares: %s", (sex) => {
    const [entry, loss] = ["NE", "E"].map((from) => lookUp(where(shipped("senegal-employment"), { from, sex })));
    const percent = EMPLOYED[sex].map(() => 0);
    let employed = 0;
    for (let step = 0; step < 50_000; step++) {
      const age = 15 + Math.floor(step / 1000);
      employed += ((1 - employed) * entry(age) - employed * loss(age)) / 1000;
      percent[Math.floor(step / 5000)] += employed / 50;
    }
    expect(percent).toEqual(EMPLOYED[sex].map((wanted) => expect.closeTo(wanted, 1)));
  });

  test("has nearly as many husbands as wives, and grooms as brides, when each sex follows its own rates", () => {
    // Unlike the fit, this has no couples: every spouse is 8 years older or younger.
    const [marital, mortality] = [shipped("senegal-marital"), shipped("senegal-mortality")];
    const counts = project((name) => shipped(`senegal-${name}`));
    const divorce = lookUp(where(marital, { from: "M" }));
    const [women, men] = SEXES.map((sex, index) => {
      const weds = ["NM", "D", "W"].map((from) => lookUp(where(marital, { from, sex })));
      const spouseDies = lookUp(where(mortality, { sex: SEXES[1 - index] }));
      const totals = { married: 0, weddings: Array(14).fill(0) };
      for (let born = 1880; born < 2050; born++) {
        let unmarried = [1, 0, 0];
        for (let age = 14; age < 100 && born + age < 2050; age++) {
          const year = born + age;
          const [wife, spouse] = index ? [age - 8, age - 8] : [age, Math.min(age + 8, 98)];
          const wedding = unmarried.map((share, from) => -share * Math.expm1(-overYear(weds[from], age, year)));
          const married = 1 - sum(unmarried);
          const people = counts.get(year)?.[index][age] ?? 0;
          if (year === 1980) totals.married += people * married;
          if (year >= 1980) totals.weddings[Math.floor((year - 1980) / 5)] += people * sum(wedding);
          const ending = [0, overYear(divorce, wife, year), overYear(spouseDies, spouse, year)];
          unmarried = unmarried.map((share, from) => share - wedding[from] - married * Math.expm1(-ending[from]));
        }
      }
      return totals;
    });
    expect(misfit(men.married, women.married)).toBeLessThan(0.05);
    for (const [period, brides] of women.weddings.entries()) {
      expect(misfit(men.weddings[period], brides)).toBeLessThan(0.05);
    }
  });
});

test("the cohort's death rates give the workload's exact 75.385434 years lived", () => {
  expect(lifeExpectancy(shipped("cohort-mortality"), 100)).toBeCloseTo(75.385434, 6);
});

test("the kinship tables are a stationary 200,000, with life expectancies of 84 and 81 and a TFR of 1.7", () => {
  const population = shipped("kinship-population");
  expect(sum(population.map(({ count }) => count))).toBe(200_000);
  expect(cumulativeRate(shipped("kinship-fertility"), 50)).toBeCloseTo(1.7, 4);
  for (const [sex, e0] of Object.entries({ female: 84, male: 81 })) {
    expect(lifeExpectancy(where(shipped("kinship-mortality"), { sex }))).toBeCloseTo(e0, 2);
    const counts = where(population, { sex }).map(({ count }) => count);
    expect(misfit(sum(counts) / counts[0], e0)).toBeLessThan(0.005);
  }
});
