import { expect, test } from "vitest";
import { alike, expectHazards, expectMean, expectShare, groupBy, integral, named, run } from "../../support/lives.js";
import { causes, load, refusal, rows } from "../../support/loading.js";

const SIZE = 10_000;
const states = { grade: ["A", "B", "C"] };
const cohort = { cohort: { size: SIZE } };

test("period rates change on their date, whatever the start and the birthday", async () => {
  const death = rows("year,rate", "2000,0.1", "2002,0.5", "2003,0.02");
  const { events } = await run({ start: 2000.75, end: 2010, population: alike({ age: 30.4 }), rates: { death } });
  expectHazards(events, SIZE, [
    [2002, 0.125],
    [2002.5, 0.375],
    [2003, 0.625],
    [2010, 0.765],
  ]);
});

test("age rates change on the birthday of someone who enters between birthdays", async () => {
  const grade = rows("from,to,age,rate", "A,B,31,0.6", "A,B,32,0.1");
  const population = alike({ born: 1970.3, grade: "A" });
  const { events } = await run({ start: "2000-07-02", end: 2005, states, population, rates: { grade } });
  expectHazards(events, SIZE, [
    [2001.3, 0],
    [2001.8, 0.3],
    [2002.3, 0.6],
    [2005, 0.87],
  ]);
});

test("duration runs from entry into the state", async () => {
  const grade = rows("from,to,duration,rate", "A,B,,1", "B,C,0,0", "B,C,0.5,0.8", "B,C,2,0.2");
  const { events } = await run({ end: 2200, states, population: cohort, rates: { grade } });
  const stays = [...groupBy(events, ({ person }) => person)].map(([person, [a, b]]) => ({
    person,
    time: b.time - a.time,
  }));
  expectHazards(stays, SIZE, [
    [0.5, 0],
    [1, 0.4],
    [2, 1.2],
    [6, 2],
  ]);
});

const crossed = (age, year, duration) => (age < 31 ? 0.1 : 0.3) * (year < 2002 ? 1 : 0.4) * (duration < 2 ? 0.5 : 2);
const crossedRows = [0, 31].flatMap((age) =>
  [2000, 2002].flatMap((year) =>
    [0, 2].map((duration) => ({ from: "B", to: "C", age, year, duration, rate: crossed(age, year, duration) })),
  ),
);

test("age, period and duration act together on a person from a list", async () => {
  const population = alike({ age: 30.2, grade: "B", duration: 0.9 });
  const { events } = await run({ start: 2000.4, end: 2006, states, population, rates: { grade: crossedRows } });
  const rate = (time) => crossed(time - 2000.4 + 30.2, time, time - 2000.4 + 0.9);
  const hazards = [2001.2, 2001.5, 2002, 2006].map((time) => [time, integral(rate, 2000.4, time)]);
  expectHazards(events, SIZE, hazards);
});

test("age, period and duration act together on immigrants, from each one's arrival", async () => {
  const immigration = [{ sex: "male", age: "29-31", year: "2000-2001", grade: "B", count: 1500 }];
  const { people, events } = await run({ end: 2005, states, immigration, rates: { grade: crossedRows } });
  const moved = new Map(named(events, "grade").map(({ person, time }) => [person, time]));
  // An event count less the hazard lived through has mean zero.
  const residuals = people.slice(10).map(({ person, born, entered }) => {
    const rate = (time) => crossed(time - born, time, time - entered);
    return Number(moved.has(person)) - integral(rate, entered, moved.get(person) ?? 2005, 500);
  });
  expect(residuals).toHaveLength(3000);
  expectMean(residuals, 0);
});

test("competing destinations share events by their rates at that age", async () => {
  const grade = rows("from,to,age,rate", "A,B,0,0.3", "A,B,2,0.05", "A,C,0,0.1", "A,C,2,0.45");
  const { events } = await run({ states, population: cohort, rates: { grade } });
  const count = (wanted, isEarly) => events.filter(({ to, age }) => to === wanted && age < 2 === isEarly).length;
  const late = Math.exp(-0.8);
  expectShare(count("B", true), SIZE, 0.75 * (1 - late));
  expectShare(count("C", true), SIZE, 0.25 * (1 - late));
  expectShare(count("B", false), SIZE, 0.1 * late);
  expectShare(count("C", false), SIZE, 0.9 * late);
});

test("a rate follows another dimension, and its clock keeps the hazard that is unspent", async () => {
  const keys = { end: 2400, states, population: cohort };
  const grade = rows("from,to,rate", "A,B,0.2");
  const { events } = await run({ ...keys, rates: { grade, death: rows("grade,rate", "A,0.1", "B,0.5", "C,0") } });
  const alive = (age) => Math.exp(-0.3 * age) + (0.2 / (0.5 - 0.3)) * (Math.exp(-0.3 * age) - Math.exp(-0.5 * age));
  const hazards = [1, 4, 10].map((age) => [2000 + age, -Math.log(alive(age))]);
  expectHazards(named(events, "death"), SIZE, hazards);

  // At a rate of 1, the age at death is the person's own exponential draw.
  const { people } = await run({ ...keys, rates: { death: [{ rate: 1 }] } });
  for (const [person, life] of groupBy(events, ({ person }) => person)) {
    const spent = 0.1 * life[0].age + 0.5 * (life.at(-1).age - life[0].age);
    expect(spent).toBeCloseTo(people[person - 1].left - 2000, 8);
  }
});

test("births follow parity, and the time since the last birth", async () => {
  const birth = rows("age,parity,duration,rate", "20-79,0,0,1", "20-79,1,0,0", "20-79,1,1.5,0.5");
  const { events } = await run({ end: 2070, sexRatio: 10, population: alike({ age: 0 }, 5000), rates: { birth } });
  const mothers = [...groupBy(events, ({ person }) => person).values()].filter(([{ person }]) => person <= 5000);
  expect(mothers.map(({ length }) => length)).toEqual(Array(5000).fill(2));
  const gaps = mothers.map(([first, second]) => second.time - first.time);
  expect(Math.min(...gaps)).toBeGreaterThanOrEqual(1.5);
  expectMean(gaps, 3.5);
  const firstAges = mothers.map(([first]) => first.age);
  expectMean(firstAges, 21);
});

test("another rate follows parity from the moment of a birth", async () => {
  const rates = { birth: rows("age,parity,rate", "20-29,0,0.5"), emigration: rows("parity,rate", "1+,0.25") };
  const { people } = await run({ end: 2004, population: alike({ age: 20, parity: 0 }), rates });
  const stayed = people.slice(0, SIZE).filter(({ reason }) => reason === null);
  expectShare(stayed.length, SIZE, 2 * Math.exp(-1) - Math.exp(-2));
});

test("adjustments multiply together, only for their people and their years", async () => {
  const adjust = [
    { rate: "death", where: { sex: "male" }, multiply: 2 },
    { rate: "death", since: 2002.5, until: 2004, multiply: 3 },
    { rate: "death", where: { age: "6+" }, multiply: 0 },
  ];
  const { people, events } = await run({ population: cohort, rates: { death: [{ rate: 0.05 }] }, adjust });
  for (const [sex, deaths] of groupBy(events, ({ person }) => people[person - 1].sex)) {
    const rate = sex === "male" ? 0.1 : 0.05;
    expectHazards(deaths, SIZE / 2, [
      [2002.5, 2.5 * rate],
      [2004, 7 * rate],
      [2050, 9 * rate],
    ]);
  }
});

test("an adjustment with from and to changes that move alone", async () => {
  const grade = rows("from,to,rate", "A,B,0.1", "A,C,0.1", "B,C,0.1");
  const adjust = [{ rate: "grade", from: "A", to: "C", multiply: 3 }];
  const { events } = await run({ end: 2005, states, population: cohort, rates: { grade }, adjust });
  const moves = groupBy(events, ({ from, to }) => from + to);
  const left = -Math.expm1(-2);
  expectShare(moves.get("AB").length, SIZE, left / 4);
  expectShare(moves.get("AC").length, SIZE, (3 * left) / 4);
  expectShare(moves.get("BC").length, SIZE, left / 4 - (Math.exp(-0.5) - Math.exp(-2)) / 3);
});

test("death and emigration compete, and the age limit ends the rest without an event", async () => {
  const rates = { death: [{ rate: 0.02 }], emigration: [{ rate: 0.06 }] };
  const { people, events } = await run({ start: 2000.3, maxAge: 40.1, population: alike({ age: 30.1 }), rates });
  const reasons = groupBy(people, ({ reason }) => reason);
  expectShare(reasons.get("death").length, SIZE, -Math.expm1(-0.8) / 4);
  expectShare(reasons.get("emigration").length, SIZE, -Math.expm1(-0.8) * 0.75);
  expect(events.length + reasons.get("max-age").length).toBe(SIZE);
  for (const { left } of reasons.get("max-age")) expect(left).toBeCloseTo(2010.3, 9);
});

test("the sex ratio is that of the year of birth", async () => {
  const keys = { end: 2003, sexRatio: { 2000: 1, 2002: 3 }, rates: { birth: [{ age: "20-29", rate: 1 }] } };
  const { people } = await run({ ...keys, population: alike({ age: 20 }, 5000) });
  const byYear = groupBy(people.slice(5000), ({ born }) => Math.floor(born));
  for (const boysPerGirl of [1, 2, 3]) {
    const children = byYear.get(1999 + boysPerGirl);
    expectShare(children.filter(({ sex }) => sex === "male").length, children.length, boysPerGirl / (1 + boysPerGirl));
  }
});

test("immigrants come in their weighted numbers, evenly over their ages and the years inside the run", async () => {
  const immigration = rows("sex,age,year,count", "male,20-29,1995-2004,4000", "female,20-29,1995-2004,1000");
  const population = { table: [{ sex: "female", age: "0-9", count: 500 }], size: 100 };
  const { people, events } = await run({ start: 2000.5, population, immigration });
  const arrivals = named(events, "immigration");
  expect(arrivals).toHaveLength((5000 * 4.5) / 5);
  expect(arrivals.filter(({ person }) => people[person - 1].sex === "male")).toHaveLength(3600);
  const of = (column) => arrivals.map((row) => row[column]);
  expectMean(of("time"), 2002.75);
  expectMean(of("age"), 25);
  expect([Math.floor(2 * Math.min(...of("time"))) / 2, Math.ceil(Math.max(...of("time")))]).toEqual([2000.5, 2005]);
});

const working = { states: { employment: ["U", "E"] }, retirement: { age: 60 } };

test("retirement ends a job on the birthday, and no job follows", async () => {
  const employment = rows("from,to,rate", "U,E,0.3", "E,U,0.1");
  const { events } = await run({ ...working, population: alike({ age: 55.3 }, 3000), rates: { employment } });
  expect(named(events, "retirement").map(({ age }) => age.toFixed(8))).toEqual(Array(3000).fill("60.00000000"));
  expectShare(events.filter(({ detail }) => detail === "retirement").length, 3000, 0.75);
  expect(events.filter(({ age }) => age > 60 + 1e-9)).toEqual([]);
});

test("someone who enters past the age of retirement retires at once only if they have a job", async () => {
  const people = rows("sex,age,employment", "male,70,E", "male,70,U");
  const { events } = await run({ ...working, population: { people } });
  expect(events.map(({ person, time, event }) => [person, time, event])).toEqual([
    [1, 2000, "retirement"],
    [1, 2000, "employment"],
  ]);
});

test("an event on 1 January follows that day's count, and one at the very end does not happen", async () => {
  const people = rows("sex,age,employment", "male,58,E", "male,55,E");
  const { events, population, indicators } = await run({ ...working, end: 2005, population: { people } });
  expect(named(events, "retirement")).toMatchObject([{ person: 1, time: 2002, age: 60 }]);
  const stateAt = (wanted) => population.findLast(({ year }) => year === wanted);
  expect([2002, 2003].map(stateAt)).toMatchObject([
    { age: 60, employment: "E" },
    { age: 61, employment: "U" },
  ]);
  const counted = indicators.filter((row) => row.indicator === "retirements" && row.sex === "all" && row.value > 0);
  expect(counted).toMatchObject([{ year: 2002, value: 1 }]);
});

test("rates with too many cells are refused on loading, along with every other problem", async () => {
  const adjust = Array.from({ length: 400 }, (_, step) => ({
    rate: "grade",
    where: { age: `${step / 4}+`, duration: `${step / 8}+` },
    since: 2000 + step / 8,
    multiply: 1.001,
  }));
  const rates = { grade: rows("from,to,rate", "A,B,0.1"), death: [{ rate: -1 }] };
  const { problems } = await refusal(load({ states, rates, adjust }));
  expect(problems).toHaveLength(2);
  expect(causes(problems)).toMatch(/grade rates .* the limit is 50 million/);
  expect(problems.every(({ file, fix }) => file && fix)).toBe(true);
});
