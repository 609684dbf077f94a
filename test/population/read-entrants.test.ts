import { expect, test } from "vitest";
import { causes, load, refusal, rows } from "../support/loading.js";

const states = { job: ["U", "E"] };
const fromTable = (table, keys = {}) => load({ states, population: { table }, ...keys });
const groups = (entrants) => entrants.map(({ count, age }) => `${count} at ${age.low}:${age.high}`);

test("plain ages are resolved over the whole table, where zero rows may be missing", async () => {
  const { inputs } = await fromTable(rows("sex,age,count", "female,0,1", "male,30,2", "female,60,3"));
  expect(groups(inputs.founders)).toEqual(["1 at 0:30", "3 at 60:Infinity", "2 at 30:60"]);
  expect(inputs.founders[0].states).toEqual([-1]);
});

test("the last plain age of a partial population is as wide as the one before, and a lone one is a year", async () => {
  const two = await fromTable(rows("sex,age,count", "male,60,1", "male,65,2"));
  expect(groups(two.inputs.founders)).toEqual(["1 at 60:65", "2 at 65:70"]);
  expect(causes(two.notes)).toContain("from 65 up to, but not including, 70");
  expect(groups((await fromTable(rows("sex,age,count", "male,20,1"))).inputs.founders)).toEqual(["1 at 20:21"]);
});

test("a run's own population table gives weighted people by single years of age", async () => {
  const table = rows(
    "year,sex,age,job,country,count,population",
    "2000,male,0,U,home,1,50",
    "2000,male,70,E,home,2,100",
  );
  const { inputs } = await fromTable(table);
  expect(groups(inputs.founders)).toEqual(["50 at 0:1", "100 at 70:71"]);
  expect(inputs.founders.map((group) => group.states)).toEqual([[0], [1]]);
});

test.each([
  [1990, 100, ""],
  [1995, 150, "interpolated between 1990 and 2010"],
  [2020, 300, "that of 2010 is used"],
])("a start in %d has %d people", async (start, count, warning) => {
  const table = rows("year,sex,age,count", "1990,male,0-4,100", "2010,male,0-4,300");
  const { inputs, warnings } = await fromTable(table, {
    start,
    allow: ["life-expectancy"],
    rates: { death: [{ rate: 0.1 }] },
  });
  expect(groups(inputs.founders)).toEqual([`${count} at 0:5`]);
  expect(causes(warnings)).toMatch(warning === "" ? /^$/ : warning);
});

test.each([
  [120, 120],
  [120.5, 10_000],
  [50_000, 10_000],
])("a table of %d people is simulated by %d", async (count, size) => {
  expect((await fromTable([{ sex: "male", age: 5, count }])).inputs.size).toBe(size);
});

test("people at or over maxAge are left out with a warning", async () => {
  const { inputs, warnings } = await fromTable(rows("sex,age,count", "male,40-59,100", "male,60+,7"), { maxAge: 45 });
  expect(groups(inputs.founders)).toEqual(["25 at 40:45"]);
  expect(causes(warnings)).toContain("82 in all");
});

test.each([
  [rows("age,count", "0,1"), "no column `sex`"],
  [rows("sex,age,count", ",0,1"), "`sex` is empty"],
  [rows("sex,age,count", "male,0,1", "male,0,2"), "overlaps line 1"],
  [rows("sex,age,count", "male,0-9,1", "male,5-14,2"), "overlaps line 1"],
  [[rows("sex,age,count", "male,0-9,1"), rows("sex,age,year,count", "male,5,2000,1")], "count the same people"],
  [rows("sex,age,count", "male,0,-1"), "not a number of people"],
  [rows("sex,age,count", "male,0,0"), "leaves nobody"],
  [rows("sex,age,country,count", "male,0,abroad,1"), "everyone enters at home"],
  [rows("sex,age,year,count", "male,0,2000-2005,1"), "at one moment"],
  [{ rows: rows("sex,age,count", "male,0,1"), per: 1000 }, "`per` applies to rates"],
])("the population %j is refused with: %s", async (table, message) => {
  expect((await refusal(fromTable(table))).message).toContain(message);
});

test("immigrants a year are cut to the run and multiplied out", async () => {
  const arrivals = async (immigration) =>
    (await load({ immigration })).inputs.immigrants.map(({ count, time }) => [count, time.low, time.high]);
  expect(await arrivals(rows("sex,age,count", "male,20-29,10"))).toEqual([[500, 2000, 2050]]);
  expect(await arrivals(rows("sex,age,year,count", "male,20-29,2010,10"))).toEqual([[10, 2010, 2011]]);
  expect(await arrivals(rows("sex,age,year,count", "male,20-29,1997,10", "male,20-29,2002,20"))).toEqual([
    [20, 2000, 2002],
    [100, 2002, 2007],
  ]);
  const twice = rows("sex,age,year,count", "male,20-29,,10", "male,25,2002,20");
  expect((await refusal(load({ immigration: twice }))).message).toContain("count the same people");
});

test("a list of people keeps its order, exact ages and histories", async () => {
  const people = rows("id,sex,born,age,job,parity,duration", "a,male,1980-01-01,,E,,2.5", "b,female,,31.25,,3,");
  const { inputs } = await load({ states, population: { people } });
  const time = { low: 2000, high: 2000 };
  expect(inputs.size).toBe(2);
  expect(inputs.founders).toEqual([
    { count: 1, sex: 1, states: [1], age: { low: 20, high: 20 }, time, duration: 2.5 },
    { count: 1, sex: 0, states: [-1], age: { low: 31.25, high: 31.25 }, time, parity: 3 },
  ]);
});

test.each([
  [{ born: 2001 }, "after the start"],
  [{ born: "1990-02-30" }, "cannot read born"],
  [{ born: 1990, age: 30 }, "does not fit"],
  [{ age: 1990 }, "cannot read age"],
  [{ age: 5, duration: 6 }, "more than the age"],
  [{ age: 25, parity: 1.5 }, "cannot read parity"],
])("the person %j is refused with: %s", async (person, message) => {
  expect((await refusal(load({ population: { people: [{ sex: "female", ...person }] } }))).message).toContain(message);
});
