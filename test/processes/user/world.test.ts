import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../../src/index.js";
import { alike, expectHazards, expectShare, expectWithin, named, run } from "../../support/lives.js";

const VACCINE = { vaccine: ["no", "yes"] };
const withProcess = (setUp, keys = {}) => run(keys, { processes: [{ name: "mine", setUp }] });

test("a user's process moves people, and the rates, events and indicators follow", async () => {
  function setUp(world) {
    const vaccinate = world.change("vaccine", "yes", "campaign");
    const luck = world.luck("uptake");
    const countDose = world.indicator("doses", { as: "total", of: "flow" });
    const alarm = world.alarm((person) => {
      vaccinate(person);
      countDose(person);
    });
    world.on("entered", (person) => {
      if (luck.uniform(person) < 0.6) alarm.set(person, world.now + 2.5);
    });
  }
  const death = [
    { vaccine: "no", rate: 0.1 },
    { vaccine: "yes", rate: 0.02 },
  ];
  const keys = { end: 2010, states: VACCINE, population: alike({ age: 5 }), rates: { death } };
  const { events, indicators, run } = await withProcess(setUp, keys);
  const doses = named(events, "vaccine");
  expectShare(doses.length, 10_000, 0.6 * Math.exp(-0.25));
  expect(doses[0]).toMatchObject({ time: 2002.5, from: "no", to: "yes", detail: "campaign" });
  const counted = indicators.find((row) => row.indicator === "doses" && row.year === 2002 && row.sex === "all");
  expect(counted.value).toBeCloseTo(doses.length * run.weight, 10);
  expectHazards(named(events, "death"), 10_000, [[2010, -Math.log(0.4 * Math.exp(-1) + 0.6 * Math.exp(-0.4))]]);
});

test("a user's cause of death competes with the table's, and counts as a death", async () => {
  function setUp(world) {
    const die = world.exit("death", "flood");
    const luck = world.luck("flood");
    const alarm = world.alarm(die);
    world.on("entered", (person) => alarm.set(person, world.now + luck.exponential(person) / 0.05));
  }
  const keys = { end: 2010, population: alike({ age: 5 }), rates: { death: [{ rate: 0.1 }] } };
  const { events, indicators, people, run } = await withProcess(setUp, keys);
  const deaths = named(events, "death");
  expectHazards(deaths, 10_000, [[2010, 1.5]]);
  expectShare(deaths.filter(({ detail }) => detail === "flood").length, deaths.length, 1 / 3);
  const counted = indicators.filter((row) => row.indicator === "deaths" && row.sex === "all");
  expect(counted.reduce((sum, { value }) => sum + value, 0)).toBeCloseTo(deaths.length * run.weight, 10);
  expect(people.filter(({ reason }) => reason === "death").length).toBe(deaths.length);
});

test("a process sees the people, kin and changes that the tables show", async () => {
  const seen = { people: [], changes: [], left: [], couples: 0 };
  function setUp(world) {
    const note = world.event("noted", "with a spouse");
    const number = world.variable(-1);
    const kill = world.exit("death", "own");
    const alarm = world.alarm((person) => {
      const [spouse] = world.spouses(person);
      if (spouse === undefined) return;
      note(person, spouse);
      kill(spouse);
      if (world.state(person, "sex") === "female") expect(world.state(person, "marital")).toBe("W");
      seen.couples++;
    });
    world.on("entered", (person) => {
      number.set(person, person);
      const [mother, father] = [world.mother(person) ?? null, world.father(person) ?? null];
      seen.people.push({ person, sex: world.state(person, "sex"), born: world.born(person), mother, father });
      if (mother !== null && world.age(person) === 0) expect(world.children(mother).at(-1)).toBe(person);
      if (person % 10 === 0) alarm.set(person, world.now + 3);
    });
    world.on("changed", (person, event, from) => seen.changes.push([person, event, from, world.state(person, event)]));
    world.on("left", (person) => seen.left.push(number.get(person)));
  }
  const scenario = await loadScenario("senegal", { size: 500, set: ["end=1990"] });
  const { people, events } = await simulate(scenario, { processes: [{ name: "mine", setUp }] });
  expect(people).toMatchObject(seen.people);
  const byNumber = (a, b) => a - b;
  expect(seen.left.sort(byNumber)).toEqual(people.filter(({ reason }) => reason).map(({ person }) => person));
  const jobs = named(events, "employment").map(({ person, event, from, to }) => [person, event, from, to]);
  expect(seen.changes.filter(([, event]) => event === "employment").sort()).toEqual(jobs.sort());
  expect(seen.couples).toBeGreaterThan(5);
  const killed = events.filter(({ detail }) => detail === "own").map(({ person }) => person);
  expect(named(events, "noted").map(({ other }) => other)).toEqual(killed);
});

test("a stock added at each census is the population's", async () => {
  function setUp(world) {
    const count = world.indicator("heads", { as: "total", of: "stock" });
    world.on("census", () => {
      for (const person of world.present()) count(person);
    });
  }
  const { indicators } = await withProcess(setUp, { end: 2005, rates: { death: [{ rate: 0.1 }] } });
  const series = (name) => indicators.filter((row) => row.indicator === name).map(({ value }) => value);
  expect(series("heads")).toHaveLength(18);
  expect(series("heads")).toEqual(series("population"));
});

const onEntry = (make) => (world) => world.on("entered", make(world));
const atOnce = (make) => (world) => {
  const alarm = world.alarm(make(world));
  world.on("entered", (person) => alarm.set(person, world.now));
};

test.each([
  [/unknown dimension "vacine".*vaccine/, (world) => world.change("vacine", "yes")],
  [/unknown value of vaccine "maybe"/, (world) => world.change("vaccine", "maybe")],
  [/sex is the model's to change/, (world) => world.change("sex", "male")],
  [/the event "death" is one that the tables count/, (world) => world.event("death")],
  [/the indicator "e0" exists/, (world) => world.indicator("e0", { as: "mean", of: "flow" })],
  [/unknown event "born"/, (world) => world.on("born", () => {})],
  [/asked for twice/, (world) => [world.luck("a"), world.luck("a")]],
  [/cannot wait for an async/, async () => {}],
  [/only an alarm may act/, onEntry((world) => world.exit("death"))],
  [/only in setUp/, onEntry((world) => () => world.variable())],
  [/there is no person 0/, onEntry((world) => () => world.age(0))],
  [/cannot be set for 1999/, onEntry((world) => world.alarm(() => {}).set.bind(null, 1, 1999))],
  [/was given NaN/, onEntry((world) => world.indicator("x", { as: "mean", of: "flow" }).bind(null, 1, Number.NaN))],
  [/"x" is a stock/, onEntry((world) => world.indicator("x", { as: "total", of: "stock" }))],
  [/"x" is a stock/, atOnce((world) => world.indicator("x", { as: "total", of: "stock" }))],
  [/person 1 is not present/, atOnce((world) => world.exit("death").bind(null, 1))],
])("a process's slip is refused by name: %s", async (message, setUp) => {
  const failure = await withProcess(setUp, { states: VACCINE, population: alike({ age: 5 }, 3) }).catch(
    (error) => error,
  );
  expect(failure.message).toMatch(/^Process "mine": /);
  expect(failure.message).toMatch(message);
});

test("a process alone gives founding children mothers, so it counts the orphans that the death rate implies", async () => {
  const [rate, children] = [0.05, 4000];
  let [orphans, motherless] = [0, 0];
  function setUp(world) {
    world.on("entered", (person) => {
      if (world.age(person) < 5 && world.mother(person) === undefined) motherless++;
    });
    world.on("left", (person) => {
      orphans += world.children(person).filter((child) => world.age(child) < 5).length;
    });
  }
  const table = [
    { sex: "male", age: "0-4", count: children },
    { sex: "female", age: "20-39", count: 4 * children },
  ];
  const death = [
    { sex: "male", rate: 0 },
    { sex: "female", rate },
  ];
  const birth = [{ age: "15-49", rate: 0.05 }];
  const adjust = [{ rate: "birth", since: 2000, multiply: 0 }];
  await withProcess(setUp, { end: 2005, population: { table, size: 5 * children }, rates: { death, birth }, adjust });
  expect(motherless).toBe(0);
  // The time to a child's fifth birthday is uniform over five years. Siblings add up to a quarter to the variance.
  const chance = 1 + Math.expm1(-5 * rate) / (5 * rate);
  expectWithin(orphans, children * chance, Math.sqrt(1.25 * children * chance * (1 - chance)));
});
