import { expect, test } from "vitest";
import { lifeExpectancy } from "../../../src/rates/life-table.js";
import { readLines } from "../../support/layouts.js";
import { expectValues, readText } from "../../support/reading.js";

// A Gompertz life table, whose cumulative hazard has a closed form.
const survival = (age) => Math.exp((-0.00003 / 0.095) * Math.expm1(0.095 * age));
const chance = (age, years = 1) => 1 - survival(age + years) / survival(age);
const TRUE_EXPECTANCY = Array.from({ length: 13000 }, (_, step) => survival((step + 0.5) / 100) / 100).reduce(
  (a, b) => a + b,
);
const upTo = (last, step = 1) => Array.from({ length: last / step + 1 }, (_, at) => at * step);
const lines = (header, rows) => [header, ...rows.map((cells) => cells.join(","))].join("\n");
const expectancyOf = (entries) => lifeExpectancy(entries.map(([age, rate]) => ({ age: Number.parseFloat(age), rate })));

test.each([
  [
    "qx, closed at 85",
    lines(
      "age,qx",
      upTo(85).map((age) => [age, age < 85 ? chance(age) : 1]),
    ),
  ],
  [
    "nqx by five years, closed at 80",
    lines(
      "age,nqx",
      upTo(80, 5).map((age) => [age, age < 80 ? chance(age, 5) : 1]),
    ),
  ],
  [
    "lx alone",
    lines(
      "age,lx",
      upTo(90).map((age) => [age, 1e5 * survival(age)]),
    ),
  ],
  [
    "a column of dots that leads from the ages",
    lines(
      "x,x,q x,p x,l x",
      upTo(110).map((age) => [age, "......", chance(age), 1 - chance(age), 1e5 * survival(age)]),
    ),
  ],
  [
    "px",
    lines(
      "age,px",
      upTo(110).map((age) => [age, 1 - chance(age)]),
    ),
  ],
  [
    "qx per 1,000 beside lx",
    lines(
      "age,lx,qx",
      upTo(110).map((age) => [age, 1e5 * survival(age), 1000 * chance(age)]),
    ),
  ],
  [
    "a title about the radix",
    lines(
      '"Life table, per 100,000 born"\nx,qx,lx',
      upTo(110).map((age) => [age, chance(age), 1e5 * survival(age)]),
    ),
  ],
  [
    "an actuary's M(x)",
    lines(
      "x,q(x),D(x),M(x)",
      upTo(110).map((age) => [age, chance(age), 1e5 * survival(age), Math.round(4e4 * survival(age))]),
    ),
  ],
  [
    "deaths and exposure",
    lines(
      "Age,Deaths,Person-years",
      upTo(110).map((age) => [age, -5000 * Math.log1p(-chance(age)), 5000]),
    ),
  ],
  [
    "exposure in thousands",
    lines(
      "Age,Deaths,Population (thousands)",
      upTo(110).map((age) => [age, -5000 * Math.log1p(-chance(age)), 5]),
    ),
  ],
  [
    "spelt-out headings",
    lines(
      "Age (years),Probability of dying between ages x and x + 1,Number surviving to age x,Number dying between ages x and x + 1,Expectation of life at age x",
      upTo(110).map((age) => [`${age}–${age + 1}`, chance(age), 1e5 * survival(age), 1, 1]),
    ),
  ],
  [
    "a long table of elements",
    lines(
      "GEO,Age group,Element,UOM,VECTOR,VALUE,STATUS",
      upTo(110).flatMap((age) =>
        [
          ["Number of survivors at age x (lx)", 1e5 * survival(age)],
          ["Death probability between age x and x+1 (qx)", chance(age)],
          ["Margin of error of the death probability (m.e.(qx))", 0.001],
        ].map(([element, value], at) => ["Erewhon", `${age} years`, element, "Number", `v${age}${at}`, value, ""]),
      ),
    ),
  ],
])("a life table given as %s has its life expectancy", async (_, text) => {
  const { errors, keys, entries } = await readText(text);
  expect([errors, keys]).toEqual([[], ["age"]]);
  // Constant rates within five-year groups lose about 0.2 years.
  expect(Math.abs(expectancyOf(entries) - TRUE_EXPECTANCY)).toBeLessThan(entries.length < 30 ? 0.3 : 0.05);
});

test("Eurostat's probabilities are closed by extrapolating, with a warning", async () => {
  const code = (age) => (age === 0 ? "Y_LT1" : age === 85 ? "Y_GE85" : `Y${age}`);
  const rows = upTo(85).map((age) => `A,PROBDEATH,F,${code(age)},DK\t${age < 85 ? chance(age).toFixed(9) : 1}`);
  const read = await readLines("demo_mlifetable.tsv", ["freq,indic_de,sex,age,geo\\TIME_PERIOD\t2020", ...rows]);
  expect(expectancyOf(read.rows.map(({ age, rate }) => [age, Number(rate)]))).toBeCloseTo(TRUE_EXPECTANCY, 1);
  expect(read.warnings).toContain("extrapolated");
});

test("`per` cannot overrule the survivors, and without it the rates are right", async () => {
  const text = lines(
    "age,qx,lx",
    upTo(3).map((age) => [age, 0.1, 1000 * 0.9 ** age]),
  );
  expect((await readText(text, "death", { per: 1000 })).errors[0].fix).toContain("Remove `per`");
  expect((await readText(text)).values[0]).toBeCloseTo(-Math.log(0.9), 12);
});

test("ages that nobody reaches are left out", async () => {
  expectValues(await readText("age,qx,ex\n0,0.1,2\n1,1,0.5\n2,1,0.5\n3,1,0.5"), { 0: -Math.log(0.9), 1: 2 });
});

test("missing rates at the oldest ages carry the last one on, and one at a young age is refused", async () => {
  const read = await readText("age,Men,Women\n0,0.01,0.02\n50,0.2,0.1\n100,..,0.5");
  expect([read.values["100 male"], read.values["100 female"]]).toEqual([0.2, 0.5]);
  expect(read.warnings).toContain("carried on");
  expect((await readText("age,rate\n0,0.01\n5,NA\n50,0.2")).errors[0].line).toBe(3);
});

test("withheld rates are filled in from their deaths and population, and noted totals are left out", async () => {
  const text = [
    '"Notes"\t"Ten-Year Age Groups"\t"Ten-Year Age Groups Code"\tDeaths\tPopulation\tCrude Rate',
    '\t"< 1 year"\t"1"\t600\t100000\t600.0',
    '\t"1-4 years"\t"1-4"\t12\t40000\tUnreliable',
    '\t"Not Stated"\t"NS"\t3\tNot Applicable\tNot Applicable',
    '"Total"\t\t\t615\t140000\t439.3',
    '"---"',
    '"Year/Month: 2015; 2016"',
    '"A sentence that wraps, from the years"',
    '"1999-2020, onto the next line"',
  ].join("\n");
  expectValues(await readText(text), { "<1": 0.006, "1-4": 0.0003 });
});

test("births over women are birth rates, and their open groups are five years wide", async () => {
  const read = await readText(
    "Age of mother,Births,Women\nUnder 20,12,1000\n20-44,70,1000\n45 and over,1,1000",
    "birth",
  );
  expectValues(read, { "15-19": 0.012, "20-44": 0.07, "45-49": 0.001 });
  expect(read.notes).toContain("read as 15-19");
  expectValues(await readText("age,rate\nUnder 15,0.001\n15-19,0.02", "birth"), { "10-14": 0.001, "15-19": 0.02 });
});

test("deaths and population by sex, side by side, give each sex's rates", async () => {
  const expected = { "0 male": 0.02, "0 female": 0.01 };
  expectValues(
    await readText("age,Male deaths,Female deaths,Male population,Female population\n0,20,5,1000,500"),
    expected,
  );
  expectValues(await readText(",Deaths,,Exposure,\nage,Men,Women,Men,Women\n0,20,5,1000,500"), expected);
});
