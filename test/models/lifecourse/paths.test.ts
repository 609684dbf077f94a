import fc from "fast-check";
import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../../src/index.js";
import { groupBy, named, run, THROUGH_QUEUE } from "../../support/lives.js";
import { independentLives } from "../../support/random-scenarios.js";

/** Each life as text, under a name made of its founder's number and the birth orders that lead down to it. */
function livesOf({ people, events }) {
  const lives = groupBy(events, ({ person }) => person);
  const names = new Map();
  const texts = people.map(({ person, mother, parity, ...rest }) => {
    // Only where people have kin is a founder's parity imputed.
    const traits = { ...rest, parity: rest.born < rest.entered ? undefined : parity };
    const name = names.get(person) ?? String(person);
    const life = lives.get(person) ?? [];
    for (const [order, { other }] of named(life, "birth").entries()) {
      names.set(other, `${name}.${order}`);
      expect(people[other - 1].mother).toBe(person);
    }
    return [name, JSON.stringify([traits, life.map((row) => ({ ...row, person: name, other: names.get(row.other) }))])];
  });
  return Object.fromEntries(texts);
}

test("one life after another and the queue give identical histories and tables", async () => {
  const agree = fc.asyncProperty(independentLives, async (keys) => {
    const [alone, queued] = [await run(keys), await run(keys, THROUGH_QUEUE)];
    expect(livesOf(queued)).toEqual(livesOf(alone));
    // With a process, founders have mothers, who count among their kin.
    const withoutKin = ({ tables }) => JSON.stringify({ ...tables, kinship: undefined });
    expect(withoutKin(queued)).toBe(withoutKin(alone));
  });
  await fc.assert(agree, { seed: 3, numRuns: 30, endOnFailure: true });
});

test("the two paths agree over several generations of many thousands", async () => {
  const rates = { birth: [{ age: "15-29", rate: 0.16 }], death: [{ rate: 0.01 }] };
  const keys = { end: 2060, population: { cohort: { size: 5000 } }, rates };
  expect(livesOf(await run(keys, THROUGH_QUEUE))).toEqual(livesOf(await run(keys)));
});

test("a person's events are in time order, between their entry and their exit", async () => {
  const holds = fc.asyncProperty(independentLives, async (keys) => {
    const { people, events } = await run(keys);
    const latest = people.map(({ entered }) => entered);
    const strays = events.filter(({ person, time }) => {
      const before = latest[person - 1];
      latest[person - 1] = time;
      return time < before || time > (people[person - 1].left ?? keys.end);
    });
    expect(strays).toEqual([]);
  });
  await fc.assert(holds, { seed: 4, numRuns: 15, endOnFailure: true });
});

test.each([
  ["with every process on", []],
  ["without interaction", ["marriageMarket", "households", "network", "budget", "migration"]],
])("changing Senegal's birth rates moves no founder's death, %s", async (_, off) => {
  const set = ["end=2010", ...off.map((block) => `${block}=null`)];
  const results = [];
  for (const change of [[], ["adjust=[{rate: birth, multiply: 0.6}]"]]) {
    results.push(await simulate(await loadScenario("senegal", { size: 1500, set: [...set, ...change] })));
  }
  const [usual, fewer] = results.map(({ people }) => people.slice(0, 1500).map(({ left }) => left));
  expect(results[1].run.people).toBeLessThan(0.9 * results[0].run.people);
  expect(usual.filter((left) => left !== null).length).toBeGreaterThan(200);
  expect(fewer).toEqual(usual);
});

test("a seed gives the same lives again, and another seed gives others", async () => {
  const lives = async (seed) => (await run({ seed, rates: { death: [{ rate: 0.1 }] } })).people;
  expect(await lives("one")).toEqual(await lives("one"));
  expect(await lives("two")).not.toEqual(await lives("one"));
});
