import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../../src/index.js";
import { alike, expectHazards, expectWithin, named } from "../../support/lives.js";

const SIZE = 10_000;
async function run(process, keys = {}) {
  const scenario = { start: 2000, end: 2010, population: alike({ age: 5 }, SIZE), ...keys };
  return simulate(await loadScenario(scenario, { processes: [{ name: "mine", ...process }] }));
}

test.each([true, false])("a clock rings again and again at its rate, with linksLives %s", async (linksLives) => {
  const { events } = await run({
    linksLives,
    setUp: (world) => world.clock({ name: "falls", rate: 0.3 }, world.event("fall")),
  });
  expectWithin(named(events, "fall").length, 3 * SIZE, Math.sqrt(3 * SIZE));
  expectHazards(named(events, "fall"), SIZE, [[2002, 0.6]]);
});

test("a clock follows a table of its own by age, the scenario's adjustment, and a multiplier that a state sets", async () => {
  const { events } = await run(
    {
      rates: ["stroke"],
      setUp(world) {
        const multiply = (person) => (world.state(person, "smoker") === "yes" ? 3 : 0.5);
        world.clock({ name: "stroke", rate: "stroke", multiply }, world.exit("death", "stroke"));
      },
    },
    {
      states: { smoker: ["no", "yes"] },
      atAge: [{ dimension: "smoker", age: 9, to: "yes" }],
      rates: {
        stroke: [
          { age: 0, rate: 0.1 },
          { age: 7, rate: 0.04 },
        ],
      },
      adjust: [{ rate: "stroke", since: 2008, multiply: 2 }],
    },
  );
  const byAge9 = 0.5 * (2 * 0.1 + 2 * 0.04);
  expectHazards(named(events, "death"), SIZE, [
    [2002, 0.1],
    [2004, byAge9],
    [2010, byAge9 + 3 * 0.04 * (4 + 2 * 2)],
  ]);
});

function inMap() {
  const values = new Map();
  return { get: (person) => values.get(person) ?? 1, set: (person, value) => values.set(person, value) };
}

function switching(keeps, reviews = false) {
  return {
    setUp(world) {
      const factor = keeps === "variable" ? world.variable(1) : inMap();
      const clock = world.clock({ name: "risk", rate: 0.2, multiply: factor.get }, world.exit("death"));
      const alarm = world.alarm((person) => {
        factor.set(person, 1 - factor.get(person));
        if (reviews) clock.review(person);
        alarm.set(person, world.now + 2.5);
      });
      world.on("entered", (person) => alarm.set(person, world.now + 2.5));
    },
  };
}

test.each([
  ["a review", switching("map", true)],
  ["a variable", switching("variable")],
  ["a variable, in independent lives", { ...switching("variable"), linksLives: false }],
])("a clock keeps its unspent hazard through a time at zero, told by %s", async (_, process) => {
  const { events, run: record } = await run(process);
  expectHazards(named(events, "death"), SIZE, [
    [2005, 0.5],
    [2010, 1],
  ]);
  expect(events.filter(({ time }) => time > 2002.5 && time < 2005)).toEqual([]);
  expect(record.warnings.join()).not.toContain("review");
});

test("a multiplier that changes with no review gets a warning", async () => {
  expect((await run(switching("map"))).run.warnings.join()).toMatch(
    /by 2003, `multiply` of the clock "risk" had changed/,
  );
});

test("a process's own multiplier acts as an entry of `adjust` does", async () => {
  const entry = { rate: "death", where: { age: "8+" }, multiply: 3 };
  const rates = { death: [{ rate: 0.05 }] };
  const own = await run({ adjust: () => [entry], setUp() {} }, { rates });
  expect(own.events).toEqual((await run({ setUp() {} }, { rates, adjust: [entry] })).events);
  expectHazards(own.events, SIZE, [[2010, 3 * 0.05 + 7 * 0.15]]);
});

test.each([true, false])("a column holds each person's last value, with linksLives %s", async (linksLives) => {
  const { people, events } = await run(
    {
      linksLives,
      setUp(world) {
        const [balance, record] = [world.column("balance", Number.NaN), world.event("debit")];
        world.clock({ name: "debit", rate: 0.2 }, (person) => {
          record(person);
          balance.set(person, (balance.get(person) || 0) - 1.5);
        });
      },
    },
    { population: alike({ age: 20 }, 3000), rates: { birth: [{ age: "20-29", rate: 0.1 }] } },
  );
  const expected = people.map(() => null);
  for (const { person } of named(events, "debit")) expected[person - 1] -= 1.5;
  expect(people.length).toBeGreaterThan(4000);
  expect(people.map(({ balance }) => balance)).toEqual(expected);
});

test("a model schedule for a process's own table gives the hazard that it does for emigration", async () => {
  const schedule = { schedule: "migration", gmr: 4 };
  const process = {
    rates: ["leaving"],
    setUp: (world) => world.clock({ name: "c", rate: "leaving" }, world.exit("emigration")),
  };
  const own = (await run(process, { rates: { leaving: schedule } })).events.length;
  const shipped = (await run({ setUp() {} }, { rates: { emigration: schedule } })).events.length;
  expect(shipped).toBeGreaterThan(1000);
  expectWithin(own, shipped, Math.sqrt(2 * shipped));
});

test("a key or a name that is nearly a known one gets a warning, and any other does not", async () => {
  const { run: record } = await run(
    { actInHistory: true, after: ["deaht"], helper: 1, rates: [0.1], setUp() {} },
    { end: 2001 },
  );
  expect(record.warnings.filter((text) => text.includes("does nothing"))).toEqual([
    expect.stringContaining("not a list of names"),
    expect.stringContaining('Did you mean "actsInHistory"'),
    expect.stringContaining('Did you mean "death"'),
  ]);
});

const ringsAgainAfter = (wait) => ({
  setUp(world) {
    const alarm = world.alarm((person) => alarm.set(person, world.now + wait));
    world.on("entered", (person) => alarm.set(person, world.now));
  },
});
function counting(world) {
  const count = world.indicator("heads", { as: "total", of: "stock" });
  return () => [...world.present()].forEach(count);
}
const clock = (options) => ({ setUp: (world) => world.clock({ name: "c", rate: 1, ...options(world) }, () => {}) });

test.each([
  [/cannot follow the time or an age/, clock((world) => ({ multiply: (person) => world.age(person) }))],
  [/gave NaN for person 1/, clock(() => ({ multiply: () => Number.NaN }))],
  [/has the rate -1/, clock(() => ({ rate: -1 }))],
  [/unknown table of rates "deth".*death/, clock(() => ({ rate: "deth" }))],
  [/unknown option of a clock "multiplier"/, clock(() => ({ multiplier: () => 2 }))],
  [/keeps ringing for person 1/, ringsAgainAfter(0)],
  [/keeps ringing/, { ...ringsAgainAfter(1e-10), linksLives: false }],
  [/`forEach`/, { setUp: (world) => world.on("census", counting(world)) }],
  [/needs the rates "stroke"/, { rates: ["stroke"], setUp() {} }],
  [/requires `budget`/, { requires: ["budget"], setUp() {} }],
  [/requires `birth`, which is not on/, { requires: ["birth"], setUp() {} }],
  [/requires "budgit", which is unknown/, { requires: ["budgit"], setUp() {} }],
  [/name "households" under `requires`/, { setUp: (world) => world.use("households") }],
  [/cannot each come after the next/, { after: ["birth"], before: ["death"], setUp() {} }],
  [/`on\("census"\)` needs other lives/, { linksLives: false, setUp: (world) => world.on("census", () => {}) }],
  [/Add `linksLives: false`/, { actsInHistory: true, setUp() {} }],
  [/cannot have a new column "born"/, { setUp: (world) => world.column("born") }],
  [/unknown rate "deth"/, { adjust: () => [{ rate: "deth", multiply: 2 }], setUp() {} }],
])("a slip is refused: %s", async (message, process) => {
  await expect(run(process, { population: alike({ age: 5 }, 3), rates: { death: [{ rate: 0.01 }] } })).rejects.toThrow(
    message,
  );
});
