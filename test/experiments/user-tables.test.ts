import { join } from "node:path";
import { expect, test } from "vitest";
import { calibrate, compare, loadScenario, simulate, sweep } from "../../src/index.js";
import { healthyYears, ILLNESS, TABLES } from "../support/illness.js";
import { scratchFolder } from "../support/scratch.js";

const RISK = "adjust.policy.multiply";
const load = (...set) => loadScenario({ ...ILLNESS, tables: TABLES }, { set });
const compared = async (a, b, replicates = 2) => compare(await a, await b, { replicates, threads: 1 });
const swept = async (measures, vary = `${RISK}=1,2`) =>
  sweep(await load(), { vary: [vary], measures, replicates: 1, threads: 1 });
const figure = ({ wholeRun }, name) => wholeRun.find(({ indicator, sex }) => indicator === name && sex === "all");

test("the library has a declared table by its name, beside a usual one of the same name", async () => {
  const scenario = await loadScenario({ ...ILLNESS, tables: { population: { measures: { n: "entrants()" } } } });
  const { userTables, tables, population } = await simulate(scenario, { events: false });
  expect(userTables).toEqual({ population: [{ n: 500 }] });
  expect([tables["tables/population"], tables.population]).toEqual([[{ n: 500 }], population]);
});

test("a policy that changes no indicator shows in the years lived and in the tables, at its exact size", async () => {
  const found = await compared(load(), load(`${RISK}=0.5`), 8);
  const gain = healthyYears(0.5) - healthyYears(1);
  expect(["deaths", "yearsLived"].map((name) => figure(found, name).verdict)).toEqual(["identical", "identical"]);
  const [well, ill] = ["well", "ill"].map((state) => figure(found, `yearsLived[health=${state}]`));
  expect(Math.abs(well.mean - 500 * gain)).toBeLessThan(4 * well.se);
  expect([well.verdict, ill.verdict, ill.mean]).toEqual(["higher", "lower", expect.closeTo(-well.mean, 6)]);
  const [cell] = found.userTables.overall;
  expect(Object.keys(cell).join()).toBe("measure,mean,se,low,high,a,b,runs,verdict");
  expect(cell).toMatchObject({ mean: expect.closeTo(well.mean / 500, 6), runs: 8, verdict: "higher" });
  expect(cell.b - cell.a).toBeCloseTo(cell.mean, 9);
});

test("a state that only B has counts as no years in A, and a dimension that only B has is named", async () => {
  const more = ["states.health=[well, ill, cured]", "states.work=[in, out]"];
  const rates = "rates.health=[{ from: well, to: ill, rate: 0.02 }, { from: ill, to: cured, rate: 0.1 }]";
  const found = await compared(load(), load(...more, rates));
  const { a, b, mean } = figure(found, "yearsLived[health=cured]");
  expect([a, mean, b > 0]).toEqual([0, b, true]);
  expect(found.userTables.course.find(({ health }) => health === "cured")).toMatchObject({ a: 0, runs: 2 });
  expect(figure(found, "yearsLived[work=in]")).toBeUndefined();
  expect(found.warnings).toContain("A has no value for these, so they are not compared: yearsLived[work=…].");
});

test("what the sides declare differently is named and left out, and other spacing is no difference", async () => {
  const b = load(
    "tables.course.where=sex == 'male'",
    "tables.health.measures.healthy=years()",
    'tables.overall.measures.healthy=years(health=="well")/entrants()',
    "tables.extra={ measures: { n: entrants() } }",
  );
  const { userTables, warnings } = await compared(load(), b);
  expect(Object.keys(userTables)).toEqual(["health", "overall"]);
  expect(new Set(userTables.health.map(({ measure }) => measure))).toEqual(new Set(["incidence"]));
  expect(warnings.join("\n")).toMatch(
    /compared: health\.healthy\..*\n.*`where` of the table course.*\nOnly B .* extra/,
  );
});

test("sums over different years are not compared", async () => {
  const found = await compared(load(), load("end=2030"));
  expect([found.userTables, figure(found, "yearsLived")]).toEqual([{}, undefined]);
  expect(found.warnings.join()).toContain("Give both the same `start` and `end`");
});

test("a cell is a measure, however its labels are given, and so is a ratio with one", async () => {
  const { userTables, indicators } = await simulate(await load(), { events: false });
  const cell = (sex, age) => userTables.health.find((row) => row.sex === sex && row.age === age);
  const founders = indicators.find(({ indicator, sex }) => indicator === "population" && sex === "all").value;
  const wanted = {
    "health.incidence[sex=female,age=10]": cell("female", 10).incidence,
    'health.incidence[ age = 10.0, sex = "female" ]': cell("female", 10).incidence,
    "health.incidence[age=10]:female": cell("female", 10).incidence,
    "health.healthy[age=20]": cell("all", 20).healthy,
    "overall.healthy": userTables.overall[0].healthy,
    "health.healthy[sex=male]/health.healthy": cell("male", "all").healthy / cell("all", "all").healthy,
    "course.lived[health=well]@2000/population": userTables.course[0].lived / founders,
  };
  const { measures } = await swept(Object.keys(wanted));
  const first = measures.filter(({ point }) => point === 1);
  expect(Object.fromEntries(first.map(({ measure, mean }) => [measure, mean]))).toEqual(wanted);
});

test.each([
  ["helth.healthy", 'Did you mean "health"?'],
  ["health.incidense", 'Did you mean "incidence"?'],
  ["health.healthy[aeg=10]", 'Did you mean "age"?'],
  ["health.healthy[sex=femal]", 'Did you mean "female"?'],
  ["health.healthy[age=15]", "lower bound: 0, 10, 20."],
  ["health.healthy[age=0,age=10]", "age is given twice"],
  ["health.healthy[age]", "this is not TABLE.MEASURE["],
  ["health.healthy[age=0", "this is not TABLE.MEASURE["],
  ["overall.healthy@2010", 'is not by "year"'],
  ["course.lived[health=ill]", "course.lived[year=…,health=ill]"],
  ["course.lived[health=all,year=2000]", "`totals: true`"],
  ["course.lived[health=ill,year=2015]", "Did you mean year=2010?"],
  ["course.lived[health=ill]@2000-2009", "Give one number"],
])("the measure %s is refused before any run", async (measure, words) => {
  const options = { vary: [`${RISK}=1,2`], measures: [measure], threads: 1 };
  const processes = [{ name: "never", setUp: (world) => world.on("entered", () => expect.unreachable()) }];
  const scenario = await loadScenario({ ...ILLNESS, tables: TABLES }, measure.includes("[") ? { processes } : {});
  await expect(sweep(scenario, options)).rejects.toThrow(words);
});

test("a cell that nobody is in counts as 0 with a warning, and one that no run has is refused", async () => {
  const { measures, warnings } = await swept(["course.lived[year=2010,health=ill]"], `${RISK}=0,1`);
  expect(measures.map(({ mean }) => Math.sign(mean))).toEqual([0, 1]);
  expect(warnings.join()).toContain("in 1 of the 2 runs");
  await expect(swept(["course.lived[year=2100,health=ill]"])).rejects.toThrow("2000, 2010, 2020, 2030");
});

test("calibration finds a planted risk from cells, whose commas need no quotes in a file", async () => {
  const lines = [
    "indicator,value,tolerance",
    "health.incidence[sex=all,age=all],0.03,0.002",
    '"health.incidence[sex=male,age=0]",0.03,0.01',
    `overall.healthy,${healthyYears(1.5)},1`,
  ];
  const targets = join(scratchFolder({ "t.csv": `${lines.join("\n")}\n` }), "t.csv");
  const options = { vary: [`${RISK}=0.5..3`], budget: 40, replicates: 4, threads: 1 };
  const { parameters, fit } = await calibrate(await load(), { ...options, targets });
  expect(fit.map(({ indicator }) => indicator)[0]).toBe("health.incidence[sex=all,age=all]");
  // About 300 people fall ill in a run, and the last eight runs are averaged.
  expect(Math.abs(parameters[0].value - 1.5)).toBeLessThan((4 * 1.5) / Math.sqrt(300 * 8));
});

test("a target's wrong cell is refused at its line", async () => {
  const fitted = async (...rows) => {
    const targets = rows.map((row) => ({ ...row, value: 1, tolerance: 1 }));
    return calibrate(await load(), { vary: [`${RISK}=0.5..3`], targets, threads: 1 });
  };
  const good = { indicator: "course.lived[health=ill]", year: 2010 };
  await expect(fitted(good, { indicator: "overall.helthy" })).rejects.toThrow(/^targets:2: .*\n.*"healthy"/);
  await expect(fitted({ ...good, year: 2100 })).rejects.toThrow("targets:1: nobody is in this cell in the first run");
  await expect(fitted(good, { indicator: "deaths" })).rejects.toThrow('targets:2: "" is not a year');
});
