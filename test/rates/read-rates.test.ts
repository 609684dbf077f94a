import fc from "fast-check";
import { expect, test } from "vitest";
import { causes, folderWith, load, refusal, rows } from "../support/loading.js";

const states = { job: ["U", "E", "R"] };
const loadRate = (name, source, keys = {}) => load({ states, rates: { [name]: source }, ...keys });
const tableOf = async (name, source) => (await loadRate(name, source)).inputs.rates[name];

/** The rate by a plain search, which also holds that no two cells overlap. */
function rateAt(table, { age = 30, year = 2010, duration = 0, to = 0, ...person }) {
  const within = ({ low, high }, value) => low <= value && value < high;
  const found = table.cases
    .filter((one) => one.to === to)
    .filter((one) =>
      table.covariates.every(({ name, levels }, at) => one.levels[at] === Math.min(person[name] ?? 0, levels - 1)),
    )
    .flatMap(({ cells }) => cells)
    .filter((cell) => within(cell.age, age) && within(cell.year, year) && within(cell.duration, duration));
  expect(found.length).toBeLessThanOrEqual(1);
  return found[0]?.rate ?? 0;
}

test.each([
  ["emigration", "20 40", "20:40 40:Infinity"],
  ["emigration", "20-24 25-29 85+", "20:25 25:30 85:Infinity"],
  ["emigration", "20-25 25-30", "20:25 25:30"],
  ["emigration", "15-20 20-25 30-35", "15:20 20:25 30:35"],
  ["emigration", "0-1 1-4 5-9", "0:1 1:5 5:10"],
  ["emigration", "0-1 1-4", "0:1 1:5"],
  ["emigration", "0-1 1-2", "0:1 1:2"],
  ["emigration", "<1 1–4 5", "0:1 1:5 5:Infinity"],
  ["emigration", "0-0.5 0.5-1 1", "0:0.5 0.5:1 1:Infinity"],
  ["emigration", "16-64", "16:65"],
  ["birth", "15 20 25", "15:20 20:25 25:30"],
  ["birth", "15-19 20", "15:20 20:25"],
  ["death", "0-49 50-99", "0:50 50:Infinity"],
])("%s ages %s are the spans %s", async (name, ages, spans) => {
  const table = await tableOf(
    name,
    ages.split(" ").map((age) => ({ age, rate: 0.1 })),
  );
  expect(table.cases[0].cells.map(({ age }) => `${age.low}:${age.high}`).join(" ")).toBe(spans);
});

test("any is spelled out before bounds are resolved, so each case has its own next age", async () => {
  const table = await tableOf("death", rows("sex,age,rate", ",0,0.01", "female,70,0.2", "male,60,0.3"));
  expect([0, 1].map((sex) => rateAt(table, { sex, age: 65 }))).toEqual([0.01, 0.3]);
});

test("an empty from is every state but the one entered", async () => {
  const table = await tableOf("job", [{ to: "R", rate: 1 }]);
  expect([0, 1, 2].map((job) => rateAt(table, { job, to: 2 }))).toEqual([1, 1, 0]);
});

test("the nearest period holds outside the table's years, with a note", async () => {
  const { inputs, notes } = await loadRate("death", rows("year,rate", "2010-2015,0.1", "2015-2020,0.2"));
  expect([1900, 2014.9, 2015, 2500].map((year) => rateAt(inputs.rates.death, { year }))).toEqual([0.1, 0.1, 0.2, 0.2]);
  expect(causes(notes)).toMatch(/begin in 2010.*\n.*end in 2020/);
});

test("a period takes no ages from the one before, and a warning says so", async () => {
  const source = rows("year,age,rate", "2000,20-29,0.1", "2000,30-39,0.2", "2010,20-29,0.3");
  const { inputs, warnings } = await loadRate("emigration", source);
  expect([2005, 2015].map((year) => rateAt(inputs.rates.emigration, { year, age: 35 }))).toEqual([0.2, 0]);
  expect(causes(warnings)).toContain("rates of 2010 list other ages than those of 2000");
});

test("a row with an empty clock covers the segments of the others, and the ages between them", async () => {
  const table = await tableOf("job", rows("to,age,duration,rate", "E,20-29,0,0.1", "E,,5,0.2"));
  const at = (age, duration) => rateAt(table, { to: 1, age, duration });
  expect([at(25, 1), at(25, 6), at(40, 1), at(40, 6), at(10, 6)]).toEqual([0.1, 0.2, 0, 0.2, 0.2]);
});

test("durations with their own age groups are resolved first", async () => {
  const table = await tableOf("job", rows("to,duration,age,rate", "E,0,15,1", "E,0,20,2", "E,5,15,3", "E,5,25,4"));
  const at = (age, duration) => rateAt(table, { to: 1, age, duration });
  expect([at(22, 1), at(22, 6), at(30, 1), at(30, 6)]).toEqual([2, 3, 2, 4]);
});

test("a plain parity is exact, and 3+ is open", async () => {
  const exact = await loadRate("birth", rows("parity,age,rate", "0,15-49,0.1", "2,15-49,0.2"));
  expect([0, 1, 2, 3].map((parity) => rateAt(exact.inputs.rates.birth, { parity }))).toEqual([0.1, 0, 0.2, 0]);
  expect(causes(exact.notes)).toContain("parity above 2");
  const open = await tableOf("birth", rows("parity,age,rate", "0-2,15-49,0.1", "3+,15-49,0.2"));
  expect([2, 3, 9].map((parity) => rateAt(open, { parity }))).toEqual([0.1, 0.2, 0.2]);
  expect(rateAt(open, { sex: 1 })).toBe(0);
});

test("a full grid in any row order gives each point the rate of the nearest lower bounds", async () => {
  const cuts = (min, max) => fc.uniqueArray(fc.integer({ min, max }), { minLength: 1, maxLength: 4 });
  const point = fc.record({ age: fc.nat(90), year: fc.integer({ min: 1980, max: 2060 }), duration: fc.nat(12) });
  const grids = fc.tuple(cuts(0, 80), cuts(1990, 2040), cuts(0, 10), fc.array(point, { minLength: 10 }));
  const property = fc.asyncProperty(grids, async ([ages, years, durations, points]) => {
    const rate = (age, year, duration) => (age * 1e6 + year * 100 + duration) / 1e8;
    const source = durations.flatMap((duration) =>
      ages.flatMap((age) => years.map((year) => ({ to: "E", age, year, duration, rate: rate(age, year, duration) }))),
    );
    const table = await tableOf("job", source);
    const below = (lows, value) => Math.max(...lows.filter((low) => low <= value));
    for (const { age, year, duration } of points) {
      const wanted = rate(
        below(ages, age),
        Math.max(below(years, year), Math.min(...years)),
        below(durations, duration),
      );
      expect(rateAt(table, { to: 1, age, year, duration })).toBe(Math.max(wanted, 0));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each([
  ["death", rows("age,rate", "1,0.1"), "no death rate from age 0 to 1"],
  ["death", rows("age,rate", "0-4,0.1", "10+,0.1"), "no death rate from age 5 to 10"],
  ["death", rows("sex,rate", "female,0.1"), 'no death rates for "sex male"'],
  ["death", rows("job,rate", "U,0.1", "E,0.1"), 'no death rates for "job R"'],
  ["death", rows("duration,rate", "0,0.1"), "no state is named"],
  ["death", rows("age,rate", "0,35", "1,2"), "per: 1000"],
  ["death", rows("agee,rate", "0,0.1"), 'Did you mean "age"?'],
  ["death", [{ rate: Number.POSITIVE_INFINITY }], "not a finite number"],
  ["death", [{ age: 0 }, { age: 1, rate: 0.1 }], "the rate is missing"],
  ["death", { rows: rows("place,rate", "Mali,0.1"), where: { place: "Mail" } }, 'Did you mean "Mali"?'],
  ["birth", rows("age,rate", "20,0.1"), "nothing says where it ends"],
  ["birth", rows("sex,age,rate", "male,20-30,0.1"), "apply to women"],
  ["emigration", rows("year,rate", "2000-2004,0.1", "2010-2014,0.1"), "no emigration rates from 2005 to 2010"],
  ["emigration", rows("age,rate", "15-24,0.1", "20-29,0.1"), ":2: this row overlaps line 1"],
  ["emigration", rows("sex,rate", ",0.1", "male,0.1"), ":2: this row overlaps line 1"],
  ["emigration", rows("age,rate", "30-20,0.1"), 'cannot read age "30-20"'],
  ["job", rows("from,rate", "U,0.1"), "no column `to`"],
  ["job", rows("from,to,rate", "E,E,0.1"), 'both "E"'],
])("bad %s rates %j are refused, once, with: %s", async (name, source, message) => {
  const error = await refusal(loadRate(name, source));
  expect(error.message).toContain(message);
  expect(error.problems).toHaveLength(1);
});

test("death needs rates only for those who can be simulated", async () => {
  const death = rows("sex,country,rate", "female,home,0.1");
  const women = { population: { cohort: { size: 10, female: 1 } } };
  const birth = [{ age: "15-49", rate: 0.1 }];
  expect((await load({ ...women, rates: { death, birth }, sexRatio: 0 })).inputs.rates.death.cases).toHaveLength(1);
  expect((await refusal(load({ ...women, rates: { death, birth } }))).message).toContain("sex male, country home");
});

test("per divides the rates, and per: 1 vouches for high ones", async () => {
  const high = rows("age,rate", "0,35");
  expect(rateAt(await tableOf("death", { rows: high, per: 1000 }), {})).toBe(0.035);
  expect(rateAt(await tableOf("death", { rows: high, per: 1 }), {})).toBe(35);
  expect(causes((await loadRate("emigration", high)).warnings)).toContain("per 1,000");
});

test("where picks rows and uses up its column, and a list joins one file a sex", async () => {
  const file = folderWith({ "m.csv": "country,rate\nMali,0.1\nChad,0.2\n" })("m.csv");
  const table = await tableOf("death", [
    { file, where: { country: "Mali" }, sex: "female" },
    { file, where: { country: "Chad" }, sex: "male" },
  ]);
  expect([0, 1].map((sex) => rateAt(table, { sex }))).toEqual([0.1, 0.2]);
});

test("where on a state does not spread its rows to the other states", async () => {
  const table = await tableOf("emigration", { rows: rows("job,rate", "U,0.1", "E,0.2"), where: { job: "E" } });
  expect([0, 1].map((job) => rateAt(table, { job }))).toEqual([0, 0.2]);
});

test("an estimated table loads, without its rows from a state to itself", async () => {
  const source = rows("from,to,occurrences,exposure,rate,low,high", "U,E,2,10,0.2,0.1,0.3", "E,E,1,10,0.1,0,0.2");
  const { inputs, warnings } = await loadRate("job", source);
  expect(inputs.rates.job.cases.map(({ levels, to }) => [levels, to])).toEqual([[[0], 1]]);
  expect(causes(warnings)).toContain("left out");
});
