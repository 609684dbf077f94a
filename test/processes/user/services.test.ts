import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../../src/index.js";
import { named, sum } from "../../support/lives.js";

async function senegal(processes, set = []) {
  return simulate(await loadScenario("senegal", { size: 600, set: ["end=1992", ...set], processes }));
}
const series = ({ indicators }, name) =>
  indicators.filter((row) => row.indicator === name && row.sex === "all").map(({ value }) => value);

/** Capital changes by the flows and nothing else. */
function expectBooksToBalance(results) {
  const total = (name) => sum(series(results, name));
  const capital = series(results, "capital");
  const income = total("wages") + total("pensions") + total("capitalBroughtIn");
  const outgoings = total("consumption") + total("migrationCosts") + total("capitalTakenOut");
  expect((capital.at(-1) - capital[0] - income + outgoings) / income).toBeCloseTo(0, 9);
}

test("a process reads the households, capital and beliefs that the indicators sum, and changes no event", async () => {
  const seen = { sizes: [], capital: [], intention: [] };
  const reader = {
    name: "reader",
    requires: ["households", "budget", "migration"],
    setUp(world) {
      const [households, budget, migration] = ["households", "budget", "migration"].map((name) => world.use(name));
      world.on("census", () => {
        const people = [...world.present()];
        const all = [...new Set(people.map(households.of))];
        expect(all.flatMap(households.members).sort((a, b) => a - b)).toEqual(people);
        const deciding = people.filter((person) => migration.stage(person) !== undefined);
        seen.sizes.push(people.length / all.length);
        seen.capital.push(sum(all.map(budget.capital)) / all.length);
        seen.intention.push(sum(deciding.map((person) => migration.beliefs(person).intention)) / deciding.length);
      });
    },
  };
  const results = await senegal([reader]);
  const near = (values) => values.map((value) => expect.closeTo(value, 6));
  expect(seen.sizes).toEqual(near(series(results, "householdSize")));
  expect(seen.capital).toEqual(near(series(results, "meanCapital")));
  // At the start, nobody has had their first look at deciding.
  expect(seen.intention.slice(1)).toEqual(near(series(results, "intention").slice(1)));
  expect(results.events).toEqual((await senegal([])).events);
});

test("a payment reaches the household, and the books still balance", async () => {
  let paid = 0;
  const grant = {
    name: "grant",
    requires: ["households", "budget"],
    setUp(world) {
      const [households, budget] = [world.use("households"), world.use("budget")];
      world.clock({ name: "grant", rate: 0.5 }, (person) => {
        const before = budget.capital(households.of(person));
        budget.pay(households.of(person), 100);
        expect(budget.capital(households.of(person))).toBeCloseTo(before + 100, 6);
        paid += 100;
      });
    },
  };
  const results = await senegal([grant]);
  expect(paid).toBeGreaterThan(1e5);
  expect(sum(series(results, "capitalBroughtIn")) / results.run.weight).toBeCloseTo(paid, 3);
  expectBooksToBalance(results);
});

test("people who are moved at random between households and countries keep whole families and books", async () => {
  const moves = { abroad: 0, home: 0, households: 0 };
  const mover = {
    name: "mover",
    requires: ["households", "migration"],
    setUp(world) {
      const [households, migration] = [world.use("households"), world.use("migration")];
      const living = new Map();
      const isHome = (person) => world.state(person, "country") === "home";
      households.onMove((person, _from, to) => living.set(person, to));
      world.clock({ name: "border", rate: 0.2 }, (person) => {
        if (world.age(person) < 18) return;
        const wasHome = isHome(person);
        (wasHome ? migration.moveAbroad : migration.moveHome)(person);
        expect(isHome(person)).toBe(!wasHome);
        moves[wasHome ? "abroad" : "home"]++;
      });
      world.clock({ name: "house", rate: 0.2 }, (person) => {
        if (world.age(person) < 18) return;
        const old = households.of(person);
        households.move(person);
        expect(households.of(person)).not.toBe(old);
        moves.households++;
      });
      world.on("census", () => {
        for (const person of world.present()) {
          expect(households.of(person)).toBe(living.get(person));
          for (const spouse of world.spouses(person).filter((one) => isHome(one) && isHome(person))) {
            expect(households.of(spouse)).toBe(households.of(person));
          }
        }
      });
    },
  };
  const results = await senegal([mover], ["migration.baseline=-9", "rates.return=null"]);
  const own = named(results.events, "migration").filter(({ detail }) => detail === null);
  expect(own.filter(({ to }) => to === "abroad")).toHaveLength(moves.abroad);
  expect(own.filter(({ to }) => to === "home")).toHaveLength(moves.home);
  expect(Math.min(...Object.values(moves))).toBeGreaterThan(100);
  expectBooksToBalance(results);
});

test("processes run in their declared order, whatever the order in which they are given", async () => {
  const calls = [];
  const process = (name, declared) => ({
    name,
    ...declared,
    setUp(world) {
      world.on("entered", (person) => person === 1 && calls.push(name));
      return declared.requires ? calls.push(world.use("first")) : `${name}'s service`;
    },
  });
  await senegal(
    [
      process("third", { requires: ["first"] }),
      process("second", { before: ["third"], after: ["first"] }),
      process("first", {}),
    ],
    ["end=1981"],
  );
  expect(calls).toEqual(["first's service", "first", "second", "third"]);
});
