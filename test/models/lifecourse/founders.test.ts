import { expect, test } from "vitest";
import { alike, expectHazards, expectShare, groupBy, named, run } from "../../support/lives.js";
import { rows } from "../../support/loading.js";

const SIZE = 10_000;
const states = { grade: ["A", "B", "C"] };
const countIn = (people, state) => people.filter(({ grade }) => grade === state).length;

test("a cohort is born at the start, in its share of each sex", async () => {
  const { people, run: record } = await run({ start: 2000.5, population: { cohort: { size: 200, female: 0.3 } } });
  expect(people.map(({ born }) => born)).toEqual(Array(200).fill(2000.5));
  expect([people.filter(({ sex }) => sex === "female").length, record.weight]).toEqual([60, 1]);
});

test("a list gives exactly its people, in its order", async () => {
  const list = rows("sex,born,age,grade", "male,1970.25,,C", "female,,12.5,A", "female,1999-01-01,,B");
  const { people } = await run({ states, population: { people: list } });
  expect(people).toMatchObject([
    { person: 1, sex: "male", born: 1970.25, entered: 2000, grade: "C" },
    { person: 2, sex: "female", born: 1987.5, entered: 2000, grade: "A" },
    { person: 3, sex: "female", born: 1999, entered: 2000, grade: "B" },
  ]);
});

test("a table's sample misses no year of age by two people, and weighs up to the table's total", async () => {
  const table = rows("sex,age,count", "female,0-4,51000", "female,5-9,20000", "male,0-4,7000", "male,5-9,45000");
  const { population, indicators, run: record } = await run({ population: { table, size: 1000 } });
  expect(record.weight).toBe(123);
  const first = population.filter(({ year }) => year === 2000);
  expect(first).toHaveLength(20);
  for (const { sex, age, count } of first) {
    const group = table[(sex === "male" ? 2 : 0) + Math.floor(age / 5)];
    expect(Math.abs(count - group.count / 5 / 123)).toBeLessThan(2);
  }
  expect(indicators.find((row) => row.indicator === "population" && row.sex === "all").value).toBe(123_000);
});

test("an open age group thins out as its survivors do, up to 110 or the age limit", async () => {
  const keys = { population: { table: [{ sex: "male", age: "80+", count: SIZE }] }, rates: { death: [{ rate: 0.1 }] } };
  for (const oldest of [110, 90]) {
    const { people } = await run({ ...keys, ...(oldest < 110 && { maxAge: oldest }) });
    const ages = people.map(({ born }) => 2000 - born);
    expect([Math.floor(Math.min(...ages)), Math.ceil(Math.max(...ages))]).toEqual([80, oldest]);
    expectShare(ages.filter((age) => age < 85).length, SIZE, Math.expm1(-0.5) / Math.expm1(-0.1 * (oldest - 80)));
  }
});

test("founders' states are those that the rates of their own past years imply", async () => {
  const grade = rows("from,to,year,rate", "A,B,1900,0.01", "A,B,1990,0.06", "A,B,2000,0");
  const { people } = await run({ end: 2001, states, population: alike({ age: 30 }), rates: { grade } });
  expectShare(countIn(people, "A"), SIZE, Math.exp(-0.8));
});

test("founders' states are those of survivors, where mortality depends on state", async () => {
  const rates = { grade: rows("from,to,rate", "A,B,0.03"), death: rows("grade,rate", "A,0.02", "B,0.1", "C,0.01") };
  const { people } = await run({ end: 2001, states, population: alike({ age: 30 }), rates });
  const inA = Math.exp(-0.05 * 30);
  const inB = (0.03 / (0.1 - 0.05)) * (inA - Math.exp(-0.1 * 30));
  expectShare(countIn(people, "B"), SIZE, inB / (inA + inB));
});

test("a given state stands, and the others are implied on that condition", async () => {
  const rates = { grade: rows("from,to,rate", "A,B,0.05"), home: rows("from,to,grade,rate", "rented,owned,B,0.1") };
  const keys = { end: 2001, states: { ...states, home: ["rented", "owned"] }, rates };
  const { people } = await run({ ...keys, population: alike({ age: 20, grade: "B" }) });
  expect(countIn(people, "B")).toBe(SIZE);
  const renting = (Math.exp(-1) - Math.exp(-2)) / (1 - Math.exp(-1));
  expectShare(people.filter(({ home }) => home === "rented").length, SIZE, renting);
});

const regions = { ...states, region: ["north", "south"] };

test("a given state that never changes has held since birth, and shapes the implied ones", async () => {
  const grade = rows("from,to,region,rate", "A,B,north,0.01", "A,B,south,0.05");
  const population = alike({ age: 20, region: "south" });
  const { people } = await run({ end: 2001, states: regions, population, rates: { grade } });
  expectShare(countIn(people, "A"), SIZE, Math.exp(-1));
});

test("a founder whom hardly any past life would leave alive still gets the states of a long one", async () => {
  const rates = { grade: rows("from,to,age,rate", "A,B,20,5"), death: rows("grade,rate", "A,0.15", "B,0.15", "C,0") };
  const { people } = await run({ end: 2001, states, population: alike({ age: 90 }, 100), rates });
  expect(countIn(people, "B")).toBe(100);
});

test("a founder's time in a state is implied too", async () => {
  // Nobody leaves B before 2000, and then only those who have been in it for ten years.
  const grade = rows("from,to,year,duration,rate", "A,B,,,0.05", "B,C,1900,0,0", "B,C,2000,0,0", "B,C,2000,10,1e6");
  const population = alike({ age: 30, grade: "B" });
  const { events } = await run({ end: 2000.001, states, population, rates: { grade } });
  expectShare(events.length, SIZE, Math.expm1(-0.05 * 20.001) / Math.expm1(-0.05 * 30));
});

test("a founder's parity is Poisson where the birth rate depends on age alone", async () => {
  // Parity has no column, so each one leaves by its own door.
  const grade = rows("from,to,year,parity,rate", "A,B,1900,0,0", "A,B,2000,0,1e6", "A,C,1900,2,0", "A,C,2000,2,1e6");
  const rates = { grade, birth: [{ age: "20-34", rate: 0.1 }] };
  const { events } = await run({ end: 2001, states, population: alike({ age: 40 }), rates });
  const doors = groupBy(events, ({ to }) => to);
  expectShare(doors.get("B").length, SIZE, Math.exp(-1.5));
  expectShare(doors.get("C").length, SIZE, (1.5 ** 2 / 2) * Math.exp(-1.5));
});

test("a woman given as childless has had no recent birth, however unlikely the rates make that", async () => {
  const birth = rows("age,duration,rate", "15-49,0,0", "15-49,2,1");
  const { events } = await run({ end: 2001, population: alike({ age: 35, parity: 0 }, 200), rates: { birth } });
  expectHazards(named(events, "birth"), 200, [[2001, 1]]);
});

test("an open age group with a given state thins out by that state's mortality", async () => {
  const population = { table: [{ sex: "male", age: "80+", region: "south", count: 1000 }] };
  const rates = { death: rows("region,rate", "north,0.01", "south,0.03") };
  const { people } = await run({ end: 2001, states: regions, population, rates });
  // The sample is stratified, so it has no binomial error.
  const younger = people.filter(({ born }) => born > 1905).length;
  expect(Math.abs(younger - (1000 * Math.expm1(-0.45)) / Math.expm1(-0.9))).toBeLessThan(2);
});
