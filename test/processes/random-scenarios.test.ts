import { ok } from "node:assert/strict";
import { expect, test } from "vitest";
import { NOBODY } from "../../src/engine/people.js";
import { atEveryCensus, EMPLOYMENT, MARITAL, present, runLinked, stateOf } from "../support/linked.js";
import { rows } from "../support/loading.js";
import { forRandomScenarios } from "../support/random-linked.js";

test("people add up in every year", () =>
  forRandomScenarios([], async (keys) => {
    const { series, valueIn } = await runLinked(keys);
    for (const sex of ["female", "male"]) {
      const stocks = series("population", sex);
      for (const [index, { year, value }] of stocks.slice(0, -1).entries()) {
        const flow = (name) => valueIn(year, name, sex) ?? 0;
        const change = flow("births") + flow("immigrations") - flow("deaths") - flow("emigrations") - flow("agedOut");
        expect(flow("netMigration")).toBeCloseTo(flow("immigrations") - flow("emigrations"), 6);
        expect(value + change).toBeCloseTo(stocks[index + 1].value, 6);
      }
    }
  }));

test("nothing happens to anyone before they enter or after they leave", () =>
  forRandomScenarios([], async (keys) => {
    const { events, people } = await runLinked(keys);
    const gone = new Set();
    for (const { person, time, event, other, detail } of events) {
      ok(!gone.has(person) && time >= people.entered.get(person) && !(time > people.left.get(person)));
      ok(detail === "widowhood" ? gone.has(other) : !gone.has(other));
      if (event === "death" || event === "emigration") gone.add(person);
    }
  }));

test("marriages are mutual, at most `maxWives` a man, within one country, and never between close kin", async () => {
  let weddings = 0;
  let withThreeWives = 0;
  await forRandomScenarios(["marriageMarket"], async (keys) => {
    const watch = ({ world, kin }) => {
      const { people } = world;
      const parents = (one) => [people.mother.get(one), people.father.get(one)].filter((parent) => parent !== NOBODY);
      const ancestors = (one) => parents(one).flatMap((parent) => [parent, ...ancestors(parent)]);
      function checkCouple(one) {
        const [spouses, wives] = [kin.spouses(one), kin.wives.get(one)];
        if (people.sex(one) === 0) ok(spouses.length <= 1 && wives === 0);
        else {
          ok(spouses.length <= wives && wives <= keys.marriageMarket.maxWives);
          ok(wives > 0 === (stateOf(world, one, "marital") === "M"));
        }
        if (spouses.length > 2) withThreeWives++;
        for (const other of spouses) {
          ok(people.isPresent(other) && kin.spouses(other).includes(one) && people.sex(one) !== people.sex(other));
          ok(stateOf(world, one, "marital") === "M" && !ancestors(one).includes(other));
          ok(!parents(one).some((parent) => parents(other).includes(parent)));
        }
      }
      atEveryCensus(world, () => present(world).forEach(checkCouple));
      kin.on.united.listen((wife, husband) => {
        ok(people.country(wife) === people.country(husband));
        [wife, husband].forEach(checkCouple);
      });
    };
    const { events } = await runLinked(keys, { watch });
    const joint = events.filter(
      ({ detail, other }) => detail === "wedding" || (detail === "divorce" && other !== null),
    );
    const mine = joint.map(({ person, other, time, detail }) => [person, other, time, detail].join());
    const theirs = joint.map(({ person, other, time, detail }) => [other, person, time, detail].join());
    expect(mine.sort()).toEqual(theirs.sort());
    weddings += joint.length;
  });
  expect(weddings).toBeGreaterThan(1000);
  expect(withThreeWives).toBeGreaterThan(100);
});

test("a parent's count of children is of those who have not died", () =>
  forRandomScenarios([], async (keys) => {
    const { world, people, events } = await runLinked(keys);
    const dead = new Set(events.filter(({ event }) => event === "death").map(({ person }) => person));
    const counts = new Map();
    for (let child = 0; child < people.count; child++) {
      if (dead.has(child)) continue;
      for (const parent of [people.mother.get(child), people.father.get(child)]) {
        counts.set(parent, (counts.get(parent) ?? 0) + 1);
      }
    }
    for (const person of present(world)) expect(people.children.get(person)).toBe(counts.get(person) ?? 0);
  }));

test("everyone is in exactly one household, which their spouses in the same country share", () =>
  forRandomScenarios(["households"], async (keys) => {
    const watch = ({ world, kin, links: { households } }) =>
      atEveryCensus(world, () => {
        const housed = [];
        for (let household = 0; household < households.count; household++) {
          const members = [];
          for (let one = households.first(household); one !== NOBODY; one = households.after(one)) members.push(one);
          ok(members.length === households.size.get(household));
          ok(
            members.filter((one) => world.people.country(one) === 1).length === households.membersAbroad.get(household),
          );
          ok(members.every((one) => households.of.get(one) === household));
          for (const one of members) {
            const near = kin
              .spouses(one)
              .filter((spouse) => world.people.country(spouse) === world.people.country(one));
            ok(near.every((spouse) => members.includes(spouse)));
          }
          ok(households.country.get(household) === 0 || members.every((one) => world.people.country(one) === 1));
          housed.push(...members);
        }
        expect(housed.sort((a, b) => a - b)).toEqual(present(world));
      });
    await runLinked(keys, { watch });
  }));

const open = {
  end: 2030,
  population: { table: rows("sex,age,count", "female,0-59,300", "male,0-59,300") },
  rates: { death: [{ age: 0, rate: 0.01 }], birth: [{ age: "18-44", rate: 0.1 }] },
};
const working = {
  ...open,
  states: { employment: EMPLOYMENT },
  rates: { ...open.rates, employment: rows("from,to,age,rate", "NE,E,15+,0.5", "E,NE,15+,0.1") },
};
const marrying = {
  ...open,
  states: { marital: MARITAL },
  rates: { ...open.rates, marital: rows("from,to,age,rate", "NM,M,18+,0.2") },
};

test.each([
  ["marriageMarket", marrying, "marriages"],
  ["households", open, "households"],
  ["network", { ...open, households: {} }, "links"],
  ["retirement", working, "retirements"],
  ["budget", { ...working, households: {} }, "wages"],
  ["migration", { ...working, households: {}, network: {}, budget: {} }, "migrations"],
])("`%s: {}` works with only what it needs", async (block, keys, indicator) => {
  expect((await runLinked({ ...keys, [block]: {} })).total(indicator)).toBeGreaterThan(10);
});
