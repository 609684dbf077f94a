import { expect, test } from "vitest";
import { planSolution } from "../../src/models/lifecourse/expect/solve.js";
import { runLinked } from "../support/linked.js";
import { expectMean, expectShare, named, run, sum } from "../support/lives.js";
import { load, refusal, rows } from "../support/loading.js";
import { forRandomScenarios } from "../support/random-linked.js";

const population = { table: rows("sex,age,count", "female,0-79,80000", "male,0-79,80000"), size: 16_000 };
const keys = (...lines) => ({ end: 2010, population, netMigration: rows("sex,age,year,count", ...lines) });

test("each cell moves its own number of people, of its sex and ages, evenly over its years", async () => {
  const { events, people, indicators } = await run(keys("female,20-39,2002-2005,-1000", "male,10-19,2002-2005,500"));
  const sexOf = new Map(people.map(({ person, sex }) => [person, sex]));
  const left = named(events, "emigration");
  expect([left.length, named(events, "immigration").length]).toEqual([400, 200]);
  expect(left.every(({ person, age }) => sexOf.get(person) === "female" && age >= 20 && age < 40)).toBe(true);
  expect(left.every(({ time }) => time >= 2002 && time < 2006)).toBe(true);
  expectMean(
    left.map(({ time }) => time),
    2004,
  );
  const net = indicators.filter(({ indicator, sex }) => indicator === "netMigration" && sex === "all");
  expect(sum(net.map(({ value }) => value))).toBeCloseTo(-2000, 6);
});

test("every resident of the age group is as likely to leave as another", async () => {
  const { events } = await run({
    ...keys("female,20-39,2000-2000.001,-10000000"),
    population: { table: rows("sex,age,count", "female,0-29,90000", "female,30-59,30000"), size: 12_000 },
  });
  const left = named(events, "emigration");
  expect(left.length).toBeGreaterThan(990);
  expectShare(left.filter(({ age }) => age < 30).length, left.length, 0.75);
});

test("a cell with a state takes only people who are in it at that moment", async () => {
  const { events } = await run({
    end: 2010,
    population: { cohort: { size: 1000 } },
    states: { job: ["U", "E"] },
    rates: { job: rows("from,to,rate", "U,E,0.5", "E,U,1") },
    netMigration: rows("sex,age,year,job,count", "male,0+,2001-2009,E,-20"),
  });
  const latest = new Map(named(events, "job").map(({ person, to }) => [person, to]));
  expect(named(events, "emigration").map(({ person }) => latest.get(person))).toEqual(Array(180).fill("E"));
});

test("departures that find nobody are counted in a warning", async () => {
  const { events, warnings } = await runLinked({
    population: { people: rows("sex,age", "female,30", "female,31", "female,50", "male,30") },
    netMigration: rows("sex,age,year,count", "female,20-39,2001,-5"),
  }).then(({ events, world }) => ({ events, warnings: world.warnings }));
  expect(
    named(events, "emigration")
      .map(({ person }) => person)
      .sort(),
  ).toEqual([0, 1]);
  expect(warnings.join()).toMatch(/3 of 5 simulated departures.*2001: female, aged 20 to under 40/);
});

test.each([
  ["move", ({ age }) => age],
  ["start", ({ age, time }) => age - (time - 2000)],
  ["end", ({ age, time }) => age + (2005 - time)],
])("with ageAt: %s, migrants have their row's age at that moment", async (ageAt, ageThen) => {
  const given = rows("sex,age,year,count", "female,20-24,2000-2004,-400", "male,20-24,2000-2004,2000");
  const { events } = await run({ end: 2010, population, netMigration: { rows: given, ageAt } });
  expect(events.length).toBe(1200);
  expectMean(named(events, "immigration").map(ageThen), 22.5);
  // A cohort is followed in steps of a tenth of the period.
  expect(events.every((event) => Math.abs(ageThen(event) - 22.5) <= 2.75)).toBe(true);
});

test("migrants aged 0-4 at the end of five years all move, two thirds of the way through on average", async () => {
  const immigration = { rows: rows("sex,age,year,count", "male,0-4,2000-2004,4000"), ageAt: "end" };
  const { events } = await run({ end: 2010, population, immigration });
  expect(events.length).toBe(2000);
  expectMean(
    events.map(({ time }) => time),
    2000 + 10 / 3,
  );
});

test("with every block on, only people at home are taken", async () => {
  let departures = 0;
  await forRandomScenarios(
    ["marriageMarket", "migration"],
    async (scenario) => {
      const { emigration: _, ...rates } = scenario.rates;
      const netMigration = rows("sex,age,count", "female,0+,-1", "male,0+,-1");
      const { events, people } = await runLinked({ ...scenario, rates, netMigration });
      const left = named(events, "emigration");
      expect(left.filter(({ person }) => people.country(person) !== 0)).toEqual([]);
      departures += left.length;
    },
    15,
  );
  expect(departures).toBeGreaterThan(100);
});

test("expect solves net arrivals, and names net departures as what stands in its way", async () => {
  const plan = async (count) => planSolution((await load(keys(`male,20-24,2001,${count}`))).inputs, 1);
  expect(await plan(5)).toHaveProperty("layout");
  expect(await plan(-5)).toMatchObject({ fix: expect.stringContaining("--set netMigration=null") });
});

test.each([
  [/not a number of people/, { immigration: rows("sex,age,count", "male,20,-1") }],
  [/needs periods/, { netMigration: { rows: rows("sex,age,count", "male,20,-1"), ageAt: "end" } }],
  [/applies only to/, { rates: { death: { rows: [{ rate: 0.1 }], ageAt: "end" } } }],
  [/more than maxPeople/, { netMigration: rows("sex,age,count", "male,20,-1e12") }],
])("migration that cannot be used is refused: %s", async (message, given) => {
  expect((await refusal(run(given))).message).toMatch(message);
});
