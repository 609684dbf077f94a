// A clock must follow whatever its formula reads. A probe that is a user's process works each rate out afresh.
import { describe, expect, test } from "vitest";
import { Plan } from "../../../src/processes/plan.js";
import { expectShare, expectWithin, named, run, sum } from "../../support/lives.js";
import { load } from "../../support/loading.js";

const VILLAGE = {
  end: 2020,
  states: { marital: ["NM", "M", "D", "W"], health: ["well", "ill"], mood: ["calm", "tense"] },
  population: { size: 1500, table: ["female", "male"].map((sex) => ({ sex, age: "0-49", count: 1 })) },
  marriageMarket: {},
  households: {},
  allow: ["life-expectancy", "total-fertility"],
};
const RATES = {
  death: [{ age: 0, rate: 0.03 }],
  birth: [{ age: "15-44", rate: 0.15 }],
  marital: [
    { from: "NM", to: "M", age: 16, rate: 0.3 },
    { from: "M", to: "D", rate: 0.05 },
  ],
  health: [
    { from: "well", to: "ill", rate: 0.2 },
    { from: "ill", to: "well", rate: 0.3 },
  ],
};
const FAST = 1e7;

/** People are tense just while `condition` holds, since the rates either way are huge. */
function shadowing(condition, keys = {}) {
  const mood = [
    { from: "calm", to: "tense", rate: `${FAST} * (${condition})` },
    { from: "tense", to: "calm", rate: `${FAST} * (not (${condition}))` },
  ];
  return { ...VILLAGE, ...keys, rates: { ...RATES, ...keys.rates, mood } };
}

describe("a clock follows", () => {
  const members = (world, person) => world.use("households").members(world.use("households").of(person));
  const isIll = (world, person) => person !== undefined && world.state(person, "health") === "ill";
  test.each([
    [
      "mother.alive == 0",
      (world, person) => world.mother(person) !== undefined && !world.isPresent(world.mother(person)),
    ],
    ["father.health == 'ill'", (world, person) => isIll(world, world.father(person))],
    ["spouse.health == 'ill'", (world, person) => isIll(world, world.spouses(person)[0])],
    ["spouse.age > 35", (world, person) => world.spouses(person).some((one) => world.age(one) > 35)],
    ["children > 1 and age + time > 0", (world, person) => world.children(person).length > 1],
    ["household.size > 3", (world, person) => members(world, person).length > 3],
    [
      "household.adults > household.children",
      (world, person) =>
        2 * members(world, person).filter((one) => world.age(one) >= 18).length > members(world, person).length,
    ],
  ])("%s", async (condition, holds) => {
    const seen = { true: 0, false: 0, wrong: 0 };
    const probe = {
      name: "probe",
      requires: ["households"],
      setUp(world) {
        const households = world.use("households");
        const view = new Proxy(world, { get: (target, key) => (key === "use" ? () => households : target[key]) });
        world.on("census", () => {
          for (const person of world.now > 2000 ? world.present() : []) {
            const truth = holds(view, person);
            seen[truth]++;
            if (truth !== (world.state(person, "mood") === "tense")) seen.wrong++;
          }
        });
      },
    };
    await run(shadowing(condition, condition.startsWith("spouse") ? { rates: { emigration: [{ rate: 0.02 }] } } : {}), {
      processes: [probe],
    });
    expect(seen.wrong).toBe(0);
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(300);
  });
});

test("lives stay independent unless a formula reads another person", async () => {
  const interactions = async (rate) =>
    new Plan((await load({ rates: { death: [{ age: 0, rate }] } })).inputs).interactions();
  expect(await interactions("0.001 * age * (1 + parity)")).toEqual([]);
  expect(await interactions("0.01 * (1 + (mother.alive == 0))")).toEqual(["formulas that read the mother"]);
});

test("the orphan example is one line of `adjust`, and agrees with the process", async () => {
  const keys = {
    end: 2015,
    population: { size: 8000, table: [{ sex: "female", age: "20-29", count: 1 }] },
    rates: { death: [{ age: 0, rate: 0.1 }], birth: [{ age: "15-49", rate: 0.3 }] },
  };
  const orphans = {
    name: "orphans",
    setUp(world) {
      const atRisk = world.variable(0);
      world.clock({ name: "death", rate: 0.1, multiply: atRisk.get }, world.exit("death", "orphan"));
      const fifthBirthday = world.alarm((child) => atRisk.set(child, 0));
      world.on("left", (person) => {
        for (const child of world.children(person).filter((one) => world.age(one) < 5)) {
          atRisk.set(child, 1);
          fifthBirthday.set(child, world.timeAtAge(child, 5));
        }
      });
    },
  };
  const adjust = { orphans: { rate: "death", where: { age: "0-4" }, multiply: "if(mother.alive == 0, 2, 1)" } };
  // With the mother alive, a child leaves that state at 0.2, half of it by her death. As an orphan it dies at 0.2.
  const survival = Math.exp(-0.2 * 5) * (1 + 0.1 * 5);
  for (const { people } of [await run({ ...keys, adjust }), await run(keys, { processes: [orphans] })]) {
    const children = people.filter(({ born }) => born > 2000 && born < 2010);
    expectShare(
      children.filter(({ born, left }) => left === null || left - born >= 5).length,
      children.length,
      survival,
    );
  }
});

test("in a marriage market, a formula that is 1 gives the table's weddings", async () => {
  const keys = { ...VILLAGE, attributes: { one: { start: 1 } }, rates: RATES };
  const times = async (adjust) =>
    named((await run({ ...keys, adjust })).events, "marital").map(({ time, person, to }) => [
      time.toFixed(4),
      person,
      to,
    ]);
  const plain = await times([]);
  expect(plain.length).toBeGreaterThan(500);
  expect(await times([{ rate: "marital", multiply: "one" }])).toEqual(plain);
});

describe("with a formula of risks", () => {
  const keys = {
    end: 2002,
    population: { size: 20_000, table: [{ sex: "female", age: "20-24", count: 20_000 }] },
    attributes: { risk: { start: "if(uniform(0, 1) < 0.25, 3, 1)" } },
  };

  async function expectShared(more, total, error) {
    const { people } = await run({ ...keys, ...more });
    const dead = people.filter(({ reason }) => reason === "death");
    expectWithin(dead.length, total, error);
    const weightOf = ({ risk, left }) => risk * ((left ?? 2002) - 2000);
    const share = sum(people.filter(({ risk }) => risk === 3).map(weightOf)) / sum(people.map(weightOf));
    expectShare(dead.filter(({ risk }) => risk === 3).length, dead.length, share);
  }

  test("`align` meets its totals, and shares them out by the formula", () =>
    expectShared(
      {
        rates: { death: [{ age: 0, rate: "0.01 * risk * exp(age / 100)" }] },
        align: [{ rate: "death", totals: [2000, 2001].map((year) => ({ year, count: 700 })) }],
      },
      1400,
      0,
    ));

  test("`keepAverage` keeps the table's deaths, and shares them out by the formula", () =>
    expectShared(
      { rates: { death: [{ age: 0, rate: 0.04 }] }, adjust: [{ rate: "death", multiply: "risk", keepAverage: true }] },
      -20_000 * Math.expm1(-0.08),
      Math.sqrt(20_000 * 0.077 * 0.923),
    ));
});
