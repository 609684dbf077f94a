import { expect, test } from "vitest";
import { simulate } from "../../src/output/simulate.js";
import { expectMean, named, run } from "../support/lives.js";
import { load, rows } from "../support/loading.js";

const rates = {
  death: [{ rate: 0.01 }],
  birth: [{ age: "20-39", rate: 0.1 }],
  job: rows("from,to,rate", "U,E,0.2", "E,U,0.2"),
};
const KEYS = {
  states: { job: ["U", "E"] },
  rates,
  population: { people: rows("sex,age,parity", "female,30,", "female,30,2", "male,30,", "male,30,1"), size: 200 },
};
const paritiesOf = (people) => new Set(people.map(({ sex, parity }) => `${sex} ${parity}`));

test("parity is empty where it is neither given nor counted from birth", async () => {
  const { people, episodes } = await run(KEYS, { episodes: true });
  expect(paritiesOf(people.filter(({ born }) => born < 2000))).toEqual(
    new Set(["female null", "female 2", "male null", "male 1"]),
  );
  expect(paritiesOf(people.filter(({ born }) => born > 2000))).toEqual(new Set(["female 0", "male null"]));
  for (const { id, parity } of episodes) expect(parity === null).toBe(people[id - 1].parity === null);
});

test("it is empty for everyone in a run that has no births", async () => {
  const { people } = await run({ rates: { death: rates.death } });
  expect(paritiesOf(people)).toEqual(new Set(["female null", "male null"]));
});

test("where rates depend on it, a founder has the births of her imputed past", async () => {
  const adjust = [{ rate: "death", where: { parity: "20+" }, multiply: 2 }];
  const population = { people: [{ sex: "female", age: 35 }], size: 2000 };
  const { people } = await run({ ...KEYS, end: 2000.001, adjust, population });
  const parities = people.filter(({ born }) => born < 2000).map(({ parity }) => parity);
  expect(parities).not.toContain(null);
  expectMean(parities, 1.5);
});

test("an episode has the births up to its start, a father's too", async () => {
  const marital = rows("from,to,age,rate", "NM,M,18+,0.3");
  const keys = {
    end: 2045,
    states: { ...KEYS.states, marital: ["NM", "M", "D", "W"] },
    marriageMarket: {},
    rates: { ...rates, marital },
  };
  const { people, events, episodes } = await run({ ...keys, population: { cohort: { size: 60 } } }, { episodes: true });
  const births = named(events, "birth").map(({ other }) => people[other - 1]);
  for (const { id, start, parity } of episodes) {
    expect(parity).toBe(
      births.filter(({ mother, father, born }) => (mother === id || father === id) && born < start).length,
    );
  }
  expect(episodes.some(({ sex, parity }) => sex === "male" && parity > 1)).toBe(true);
});

test("it comes after the columns of a user's process, which keeps one of that name", async () => {
  const columnsWith = async (name) => {
    const processes = [{ name: "mine", setUp: (world) => void world.column(name, 9) }];
    const { people } = await simulate(
      await load({ rates: { death: rates.death }, attributes: { x: { start: 1 } } }, { processes }),
    );
    return Object.entries(people[0]).slice(9);
  };
  expect(await columnsWith("wealth")).toEqual([
    ["wealth", 9],
    ["parity", null],
    ["x", 1],
  ]);
  expect(await columnsWith("parity")).toEqual([
    ["parity", 9],
    ["x", 1],
  ]);
});
