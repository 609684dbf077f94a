import fc from "fast-check";
import { expect, test } from "vitest";
import { planOrRefuse, solve } from "../../../src/models/lifecourse/expect/solve.js";
import { describeInputs } from "../../../src/models/lifecourse/loading/describe.js";
import { runLifecourse } from "../../../src/models/lifecourse/run.js";
import { Plan } from "../../../src/processes/plan.js";
import { alike, expectShare, expectWithin, named, run, sum, THROUGH_QUEUE } from "../../support/lives.js";
import { causes, folderWith, load, refusal, rows } from "../../support/loading.js";

const SIZE = 10_000;
const death = rows("cause,age,rate", "road,20-29,0.03", "other,0,0.01", "other,40,0.05", "cancer,40+,0.02");
const together = rows("age,rate", "0,0.01", "20,0.04", "30,0.01", "40,0.07");
const keys = { population: { cohort: { size: SIZE } }, rates: { death } };
/** The chances of dying of each cause by 50, from the multiple-decrement life table. */
const EXACT = {
  road: Math.exp(-0.2) * -Math.expm1(-0.4) * (3 / 4),
  cancer: Math.exp(-0.7) * -Math.expm1(-0.7) * (2 / 7),
};
EXACT.other = -Math.expm1(-1.4) - EXACT.road - EXACT.cancer;
const dyingOf = (events, cause) => named(events, "death").filter(({ detail }) => detail === cause).length;
const errorOf = async (more) => causes((await refusal(load(more))).problems);
const warningsOf = async (more) => JSON.stringify((await load(more)).warnings);
const inFile = (text, options) => ({ rates: { death: { file: folderWith({ "d.csv": text })("d.csv"), ...options } } });

test("causes compete as in the multiple-decrement life table, alike on both paths, and all count as deaths", async () => {
  const [{ events, indicators }, queued] = [await run(keys), await run(keys, THROUGH_QUEUE)];
  for (const [cause, exact] of Object.entries(EXACT)) {
    expectShare(dyingOf(events, cause), SIZE, exact, cause);
    expect(dyingOf(queued.events, cause)).toBe(dyingOf(events, cause));
  }
  const counted = indicators.filter(({ indicator, sex }) => indicator === "deaths" && sex === "all");
  expect(sum(counted.map(({ value }) => value))).toBe(events.length);
});

test("expect gives each cause's deaths, and those that are left when a cause is removed", async () => {
  const solved = async (more) => (await solve(planOrRefuse((await load({ ...keys, ...more })).inputs))).quantities;
  const [all, without] = [await solved({}), await solved({ adjust: [{ rate: "death", cause: "road", multiply: 0 }] })];
  for (const [cause, exact] of Object.entries(EXACT))
    expect(all.get(`events: death (${cause})`) / SIZE).toBeCloseTo(exact, 9);
  expect(without.get("events: death (road)")).toBe(0);
  expect(without.get("events: death (cancer)") / SIZE).toBeCloseTo(Math.exp(-0.4) * -Math.expm1(-0.7) * (2 / 7), 9);
});

test("the report's check of rates counts, and expects, the deaths of every cause", async () => {
  const { details, events } = await runLifecourse((await load(keys)).inputs, { seed: 1, details: true, threads: 1 });
  const totalOf = (name) => sum(details["rate-checks"].rows.map((row) => row[name]));
  expect(totalOf("events")).toBe(events);
  expectWithin(totalOf("most"), events, Math.sqrt(events));
});

test("a cause that is a formula competes with those that are numbers", async () => {
  const death = [
    { cause: "other", rate: 0.01 },
    { cause: "disease", rate: "0.01 * frailty" },
  ];
  const { events } = await run({ ...keys, attributes: { frailty: { start: 3 } }, rates: { death } });
  expectShare(dyingOf(events, "disease"), SIZE, 0.75 * -Math.expm1(-2));
  expectShare(dyingOf(events, "other"), SIZE, 0.25 * -Math.expm1(-2));
});

test("keeping a cause's average moves only that cause's deaths", async () => {
  const { events } = await run({
    end: 2001,
    states: { smokes: ["no", "yes"] },
    population: { people: rows("sex,age,smokes", "male,50,no", "male,50,yes"), size: SIZE },
    rates: { death: rows("cause,rate", "other,0.02", "lung,0.03") },
    adjust: [{ rate: "death", cause: "lung", where: { smokes: "no" }, multiply: 0, keepAverage: true }],
  });
  const ofNonSmokers = events.filter(({ person }) => person <= SIZE / 2);
  expectShare(dyingOf(events, "lung"), SIZE, 0.6 * -Math.expm1(-0.05));
  expect(dyingOf(ofNonSmokers, "lung")).toBe(0);
  expectShare(dyingOf(ofNonSmokers, "other"), SIZE / 2, -Math.expm1(-0.02));
});

test("check, and the doubts about life expectancy, see the sum of the causes", async () => {
  const expectancies = async (death) =>
    describeInputs((await load({ rates: { death } })).inputs).filter((line) => line.startsWith("Life"));
  expect(await expectancies(death)).toEqual(await expectancies(together));
  expect(await warningsOf({ rates: { death: rows("cause,rate", "rare,0.00001", "other,0.02") } })).toBe("[]");
  expect(await warningsOf({ rates: { death: rows("cause,rate", "a,0.02", "b,0.3") } })).toMatch(/expectancy of 3.13/);
});

test("founders have the same ages, states and widowhoods whether or not their death rates are split by cause", async () => {
  const founders = async (death) =>
    (
      await run({
        end: 2000.001,
        states: { marital: ["NM", "M", "D", "W"], health: ["well", "ill"] },
        population: { table: rows("sex,age,count", "female,60+,1", "male,60+,1"), size: 400 },
        marriageMarket: {},
        rates: {
          death,
          marital: rows("from,to,age,rate", "NM,M,20+,0.2"),
          health: rows("from,to,rate", "well,ill,0.02"),
        },
      })
    ).people.map(({ born, marital, health }) => [born.toFixed(6), marital, health]);
  const split = await founders(rows("cause,health,rate", "a,well,0.001", "b,,0.02", "c,ill,0.05"));
  expect(split).toEqual(await founders(rows("health,rate", "well,0.021", "ill,0.07")));
  expect(split.filter(([, marital]) => marital === "W").length).toBeGreaterThan(100);
});

test("however a life table is split by cause, it graduates to the same survival", async () => {
  const ages = [0, 20, 40, 50, 60, 70, 80];
  const survival = async (death) => {
    const { hazards } = new Plan((await load({ graduateMortality: true, rates: { death } })).inputs);
    return [43, 57, 66.5, 95].map((age) => hazards.survival(0, 2000, 2000 + age));
  };
  const rateAt = (age) => 0.001 * Math.exp(0.06 * age);
  const whole = await survival(ages.map((age) => ({ age, rate: rateAt(age) })));
  const shares = fc.array(fc.integer({ min: 0, max: 10 }), { minLength: ages.length, maxLength: ages.length });
  const property = fc.asyncProperty(shares, async (tenths) => {
    const found = await survival(
      ages.flatMap((age, at) => [
        { age, cause: "a", rate: (rateAt(age) * tenths[at]) / 10 },
        { age, cause: "b", rate: (rateAt(age) * (10 - tenths[at])) / 10 },
      ]),
    );
    for (const [at, alive] of found.entries()) expect(alive).toBeCloseTo(whole[at], 9);
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test("the causes that reach the last age go on, and the others stop", async () => {
  const death = rows("cause,age,rate", "young,0-39,0.01", "a,40-79,0.02", "b,60-79,0.05");
  const { events } = await run({ end: 2010, population: alike({ age: 85 }), rates: { death } });
  expect(dyingOf(events, "young")).toBe(0);
  expectShare(dyingOf(events, "a"), SIZE, (2 / 7) * -Math.expm1(-0.7));
});

test("a file's causes are kept, chosen or ignored as its source says", async () => {
  const text = "age,Cause,rate\n0,All causes,0.03\n0,cancer,0.01\n0,other,0.02\n";
  const tableOf = async (more) => (await load(more)).inputs.rates.death;
  const plain = await tableOf({ rates: { death: [{ age: 0, rate: 0.03 }] } });
  expect(await tableOf(inFile(text, { where: { cause: "All causes" } }))).toEqual(plain);
  expect(await tableOf(inFile("age,cause,rate\n0,x,0.03\n", { columns: { cause: "ignore" } }))).toEqual(plain);
  expect(await tableOf(inFile("age,cause,rate\n0,All causes,0.03\n"))).toEqual(plain);
  expect((await tableOf(inFile(text, { where: { cause: ["cancer", "other"] } }))).causes).toEqual(["cancer", "other"]);
  const pieces = inFile("age,cause,rate\n0,infant,0.03\n1,adult,0.02\n", { where: { cause: ["infant", "adult"] } });
  expect(await tableOf(pieces)).toEqual(await tableOf({ rates: { death: rows("age,rate", "0,0.03", "1,0.02") } }));
  expect(await errorOf(inFile(text))).toMatch(/"All causes" is a total/);
});

test("a dimension that is named cause keeps its column", async () => {
  const { inputs } = await load({
    states: { cause: ["a", "b"] },
    rates: { death: rows("cause,rate", "a,0.02", "b,0.03") },
  });
  expect(inputs.rates.death.causes).toBeUndefined();
  expect(inputs.rates.death.covariates).toEqual([{ name: "cause", levels: 2 }]);
});

test("a file or a schedule can be given a cause as a whole", async () => {
  const death = [
    { schedule: "mortality", lifeExpectancy: 70, cause: "other" },
    { rows: [{ age: "20-29", rate: 0.01 }], cause: "road" },
  ];
  const { inputs, warnings } = await load({ rates: { death } });
  expect([inputs.rates.death.causes, warnings]).toEqual([["road", "other"], []]);
});

test.each([
  [rows("cause,rate", ",0.02", "flu,0.001"), /have no `cause`, and the rates that have one are added/],
  [rows("cause,rate", "X99,0.03", "a,0.01", "b,0.02"), /X99.+ is the sum of the other causes/],
  [rows("cause,year,rate", "other,,0.02", "flu,2020-2021,0.01"), /flu.+ is given for fewer years/],
])("rates that may be counted too often get a warning: %#", async (death, warning) => {
  expect(await warningsOf({ rates: { death } })).toMatch(warning);
});

test("an epidemic with zeros around it, and a cause for all other causes, get no warning", async () => {
  const death = rows(
    "cause,year,age,rate",
    "All other causes,,,0.02",
    "flu,<2020,,0",
    "flu,2020-2021,10-19,0.01",
    "flu,2022+,,0",
  );
  expect(await warningsOf({ rates: { death } })).toBe("[]");
});

test.each([
  [{ rates: { death: rows("cause,age,rate", "a,0-9,0.01", "b,20+,0.02") } }, /no death rate from age 10 to 20/],
  [{ rates: { death: rows("cause,sex,rate", "a,male,0.01", "b,male,0.02") } }, /no death rates for "sex female"/],
  [{ rates: { death: rows("cause,rate", "a,0.01", "a,0.02") } }, /overlaps/],
  [{ rates: { death: rows("cause,rate", "total,0.03", "a,0.02") } }, /"total" is a total/],
  [{ rates: { death: rows("cause,age,rate", "other,0,0.01", "Other,40,0.02") } }, /"other" and "Other" look like one/],
  [{ rates: { death: rows("cause,age,rate", "other,0,0.01", "other.,40,0.02") } }, /look like one/],
  [
    { rates: { death: { rows: rows("cause,age,rate", "a,0,0.1", "b,0,0.2"), values: "probabilities" } } },
    /depends on the other causes/,
  ],
  [{ rates: { death }, adjust: [{ rate: "death", cause: "rode", multiply: 0 }] }, /no cause "rode"/],
  [{ rates: { death: together }, adjust: [{ rate: "death", cause: "road", multiply: 0 }] }, /no cause "road"/],
  [
    { rates: { death: { rows: rows("cause,rate", "a,0.01", "b,0.01", ",0.01"), where: { cause: ["a", "b"] } } } },
    /once for each/,
  ],
  [{ rates: { emigration: rows("cause,rate", "a,0.01") } }, /unknown column "cause"/],
  [{ rates: { emigration: { rows: [{ rate: 0.01 }], cause: "a" } } }, /applies only to death/],
])("faulty causes are refused: %#", async (more, message) => {
  expect(await errorOf(more)).toMatch(message);
});
