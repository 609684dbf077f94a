import fc from "fast-check";
import { expect, test } from "vitest";
import { planSolution } from "../../src/models/lifecourse/expect/solve.js";
import { alike, expectMean, expectShare, groupBy, named, run, THROUGH_QUEUE } from "../support/lives.js";
import { causes, folderWith, load, refusal, rows } from "../support/loading.js";

const SIZE = 5000;
const states = { health: ["well", "ill", "over"], care: ["no", "yes"] };
const cohort = (size = SIZE) => ({ cohort: { size } });
const inOrder = (events) => events.toSorted((a, b) => a.person - b.person || a.time - b.time);
const timesOf = (events, to) => named(events, "health").flatMap((one) => (one.to === to ? one.time - 2000 : []));

test("a delay ends each stay at exactly its length, unless a rate ends it first, alike on both paths", async () => {
  const health = [
    { from: "well", to: "ill", rate: 0.5 },
    { from: "ill", to: "well", after: 2 },
    { from: "ill", to: "over", rate: 0.3 },
  ];
  const keys = { end: 2200, states, population: cohort(), rates: { health } };
  const { events } = await run(keys);
  const ends = [...groupBy(inOrder(events), ({ person }) => person).values()].flatMap((own) =>
    own.flatMap((one, at) => (one.from === "ill" ? { ...one, years: one.time - own[at - 1].time } : [])),
  );
  const cured = ends.filter(({ to }) => to === "well");
  expect(cured.every(({ years, detail }) => Math.abs(years - 2) < 1e-5 && detail === "after")).toBe(true);
  expect(ends.every(({ years }) => years < 2 + 1e-5)).toBe(true);
  expectShare(cured.length, ends.length, Math.exp(-0.6));
  expect(inOrder((await run(keys, THROUGH_QUEUE)).events)).toEqual(inOrder(events));
});

test("any round of fixed delays puts a founder where the arithmetic does, and goes on from there", async () => {
  const quarters = fc.integer({ min: 1, max: 20 }).map((count) => count / 4);
  const property = fc.asyncProperty(fc.tuple(quarters, quarters, quarters), fc.nat(60), async (lengths, whole) => {
    const [names, age] = [states.health, whole + 0.1];
    const health = lengths.map((after, at) => ({ from: names[at], to: names[(at + 1) % 3], after }));
    const { events } = await run({ end: 2010, states, population: alike({ age }, 1), rates: { health } });
    const exact = [];
    for (let at = 0, time = lengths[0] - age; time < 10; time += lengths[++at % 3]) {
      if (time > 0) exact.push([names[at % 3], (2000 + time).toFixed(4)]);
    }
    expect(events.map(({ from, time }) => [from, time.toFixed(4)])).toEqual(exact);
  });
  await fc.assert(property, { seed: 2, numRuns: 20 });
});

test("a founder who is overdue moves at the start, and one who is not waits for what is left", async () => {
  const people = rows("sex,age,health,duration", "female,30,ill,5", "female,30,ill,0.5");
  const keys = { states, population: { people }, rates: { health: [{ from: "ill", to: "over", after: 2 }] } };
  for (const options of [{}, THROUGH_QUEUE])
    expect(timesOf((await run(keys, options)).events, "over")).toEqual([0, 1.5]);
});

test("a founder given a state that only a delay leads to has been in it since that delay ended", async () => {
  const health = rows("from,to,after", "well,ill,10", "ill,over,25");
  const { events } = await run({ states, population: alike({ age: 30, health: "ill" }, 1), rates: { health } });
  expect(timesOf(events, "over")).toEqual([5]);
});

test("a narrowed row counts from the entry into the state, and acts only while it holds", async () => {
  const health = rows("from,to,sex,care,after", "well,over,female,no,10", "well,over,,yes,4");
  const timeWithCareAt = async (age, sex) => {
    const keys = { states, population: alike({ age: 0, sex }, 1), atAge: [{ dimension: "care", age, to: "yes" }] };
    return timesOf((await run({ ...keys, rates: { health } })).events, "over");
  };
  expect([await timeWithCareAt(1, "female"), await timeWithCareAt(6, "female")]).toEqual([[4], [6]]);
  expect([await timeWithCareAt(20, "female"), await timeWithCareAt(20, "male")]).toEqual([[10], [20]]);
});

test("a formula is worked out on entering the state, from parameters and the person", async () => {
  const health = [
    { from: "well", to: "ill", after: 3 },
    { from: "ill", to: "over", after: "share * age + (care == 'yes')" },
  ];
  const atAge = [{ dimension: "care", age: 4, to: "yes" }];
  const { events } = await run({ states, parameters: { share: 2 }, atAge, population: cohort(1), rates: { health } });
  expect(timesOf(events, "over")).toEqual([9]);
});

test("drawn delays compete, and each stay has its own draw", async () => {
  const health = [
    { from: "well", to: "ill", after: "uniform(0, 2)" },
    { from: "well", to: "over", after: "uniform(0, 4)" },
    { from: "ill", to: "well", after: 0 },
  ];
  const keys = { end: 2100, states, population: cohort(), rates: { health } };
  const { events } = await run(keys);
  // Each stay ends in `over` with a chance of 1/4, and lasts 5/6 of a year on average.
  expectShare(SIZE, SIZE + timesOf(events, "ill").length, 1 / 4);
  expectMean(timesOf(events, "over"), 4 * (5 / 6));
  expect((await run(keys, THROUGH_QUEUE)).events).toHaveLength(events.length);
});

test.each([{}, { health: "well", duration: 6 }])(
  "a founder's drawn delay is longer than the time spent: %j",
  async (given) => {
    const health = [{ from: "well", to: "over", after: "uniform(0, 10)" }];
    const { events } = await run({ states, population: alike({ age: 6, ...given }, SIZE), rates: { health } });
    expectMean(timesOf(events, "over"), 2);
    if (!given.health) expectShare(events.length, SIZE, 0.4);
  },
);

test("a file may mix rates and delays, whose years its unit leaves alone", async () => {
  const file = folderWith({ "h.csv": "from,to,rate,after\nwell,ill,100,\nill,over,,2.5\n" })("h.csv");
  const { inputs } = await load({ states, rates: { health: { file, per: 1000 } } });
  expect(inputs.rates.health.cases.map(({ cells }) => cells[0].rate)).toEqual([0.1]);
  expect(inputs.delays.map(({ from, to, after }) => [from, to, after.formula.value])).toEqual([[1, 2, 2.5]]);
  expect(planSolution(inputs)).toMatchObject({ line: 3, cause: expect.stringMatching(/health has `after`/) });
});

test.each([
  [rows("from,to,after", "well,ill,0", "ill,well,0"), /round well → ill → well take next to no time/],
  [rows("from,to,after,rate", "well,ill,0,", "ill,well,,1e6"), /take next to no time/],
  [rows("from,to,after", "well,ill,1", "well,over,2"), /overlaps/],
  [rows("from,to,after,rate", "well,ill,1,0.1"), /both `rate` and `after`/],
  [rows("from,to,after,age", "well,ill,1,20"), /cannot have `age`/],
  [rows("from,to,after", "well,ill,-1"), /`after` is -1/],
  [rows("from,to,after", "well,sick,1"), /unknown health state "sick"/],
  [rows("from,to,after", "well,ill,yeers"), /yeers/],
])("a faulty delay is refused: %#", async (health, message) => {
  expect(causes((await refusal(load({ states, rates: { health } }))).problems)).toMatch(message);
});

test.each([
  [
    { states: { employment: ["U", "E"] }, retirement: {}, rates: { employment: rows("to,after", "E,1") } },
    /back to work/,
  ],
  [
    {
      states: { marital: ["NM", "M", "D", "W"] },
      marriageMarket: {},
      rates: { marital: rows("from,to,after", "M,D,1") },
    },
    /takes two/,
  ],
  [{ rates: { death: [{ after: 80 }] } }, /death rates cannot have a column `after`/],
])("a delay is refused where it has no place: %#", async (keys, message) => {
  expect(causes((await refusal(load(keys))).problems)).toMatch(message);
});

test("zero delays that no one person can go round are allowed", async () => {
  const health = rows("from,to,sex,after", "well,ill,female,0", "ill,well,male,0");
  expect((await run({ states, population: cohort(10), rates: { health } })).events).toHaveLength(5);
});

test.each([
  ["age - 1", /gave `after` the value -1 for person 1/],
  ["0 * uniform(0, 1)", /cycle of delays that made 1000 moves/],
])("the delay %s stops the run with the person", async (after, message) => {
  const health = [
    { from: "well", to: "ill", after },
    { from: "ill", to: "well", after: 0 },
  ];
  expect(causes((await refusal(run({ states, rates: { health } }))).problems)).toMatch(message);
});
