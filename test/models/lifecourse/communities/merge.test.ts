import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../../../src/index.js";
import { mergeDetails } from "../../../../src/models/lifecourse/communities/details.js";
import { MergedWarnings } from "../../../../src/models/lifecourse/communities/warnings.js";
import { runLifecourse } from "../../../../src/models/lifecourse/run.js";
import { loadScenario as loadInputs } from "../../../../src/scenario/load.js";
import { headcount } from "../../../../src/tables/cells.js";
import { tableOf } from "../../../../src/tables/results.js";
import { named, sum } from "../../../support/lives.js";
import { rows } from "../../../support/loading.js";

const COUNTRY = {
  start: 2000,
  end: 2012,
  population: { table: rows("sex,age,count", "female,0-79,500000", "male,0-79,500000"), size: 1003 },
  states: { job: ["U", "E"] },
  rates: {
    death: rows("age,rate", "0,0.05", "1,0.005", "60,0.05"),
    birth: rows("age,rate", "15-44,0.1"),
    job: rows("from,to,age,rate", "U,E,15+,0.2", "E,U,15+,0.1"),
  },
  immigration: rows("sex,age,count", "female,20-29,3000", "male,20-29,5300"),
};
const run = async (keys, options = {}) =>
  simulate(await loadScenario({ ...COUNTRY, ...keys }), { threads: 1, ...options });
const series = ({ indicators }, name, sex = "all") =>
  indicators.filter((row) => row.indicator === name && row.sex === sex).map(({ value }) => value);
const senegal = (size, ...set) => loadScenario("senegal", { size, set: ["end=1992", ...set] });

/** It links lives in name only, so the one-community run is the exact answer for any number of communities. */
const counting = {
  name: "counting",
  setUp(world) {
    const [ages, heads] = ["mean", "total"].map((as) => world.indicator(`${as}Age`, { as, of: "stock" }));
    world.on("census", () => {
      for (const person of world.present()) {
        ages(person, Math.floor(world.age(person)));
        heads(person);
      }
    });
  },
};

test("lives that do not touch are the same lives in 7 communities as in one, immigrants and weights included", async () => {
  const options = { processes: [counting], episodes: true };
  const [one, seven] = [await run({}, options), await run({ communities: 7 }, options)];
  expect(named(one.events, "immigration").length).toBeGreaterThan(90);
  for (const name of ["people", "events", "weight"]) expect(seven.run[name], name).toBe(one.run[name]);
  for (const name of ["population", "indicators", "years-lived", "transitions"]) {
    expect(seven.tables[name], name).toEqual(one.tables[name]);
  }
  /** Each row with its people's dates of birth in place of their numbers. */
  const lives = ({ people, events, episodes }) => {
    const born = new Map(people.map((row) => [row.person, row.born]));
    return [
      ...events.map((row) => ({ ...row, person: born.get(row.person), other: born.get(row.other) })),
      // A founder's parity takes in the children who are matched to her, and so depends on her community.
      ...episodes.map((row) => ({ ...row, id: born.get(row.id), parity: row.born < 2000 ? null : row.parity })),
    ]
      .map((row) => JSON.stringify(row))
      .sort();
  };
  expect(lives(seven)).toEqual(lives(one));
  const { communities } = seven.tables;
  expect(["founders", "people", "events"].map((name) => sum(communities.map((row) => row[name])))).toEqual([
    1003,
    one.run.people,
    one.run.events,
  ]);
  const lived = sum(one.people.map(({ entered, left }) => (left ?? 2012) - entered));
  expect(sum(communities.map(({ years }) => years))).toBeCloseTo(lived, 4);
});

test("kin are counted as in one community, where all are descended from a cohort", async () => {
  const keys = { end: 2070, population: { cohort: { size: 301 } }, immigration: undefined };
  const options = { processes: [{ name: "idle", setUp() {} }], kinship: true, events: false };
  const [one, five] = [await run(keys, options), await run({ ...keys, communities: 5 }, options)];
  const counted = ({ tables }) => tables.kinship.map(({ observed, biased, reason, ...figures }) => figures);
  expect(counted(one).filter(({ kin, mean, se }) => kin === "maternal-sisters" && mean > 0 && se > 0)).not.toEqual([]);
  expect(counted(five)).toEqual(counted(one));
});

test("aligned totals are those of one community, even where each community's share is under one event", async () => {
  const align = [
    { rate: "birth", totals: { 2001: 25_000, 2002: 3000, 2003: 0 } },
    { rate: "death", sex: "male", totals: { 2001: 11_000, 2002: 1000 } },
  ];
  const [one, nine] = [await run({ end: 2004, align }), await run({ end: 2004, align, communities: 9 })];
  const weight = 1e6 / 1003;
  const counts = (results) =>
    [...series(results, "births").slice(1), ...series(results, "deaths", "male").slice(1, 3)].map((value) =>
      Math.round(value / weight),
    );
  expect(counts(nine)).toEqual([25, 3, 0, 11, 1]);
  expect(counts(one)).toEqual(counts(nine));
  expect(series(nine, "birthFactor")[0] / series(one, "birthFactor")[0]).toBeCloseTo(1, 1);
});

test("net migration removes as many people as its cells count, even where a community's share is under one", async () => {
  const population = { ...COUNTRY.population, size: 1000 };
  const netMigration = rows("sex,age,year,count", "female,0-79,2001,-3000", "male,0-79,2002,-20000");
  const results = await run({ end: 2003, population, immigration: undefined, netMigration, communities: 7 });
  expect(series(results, "emigrations")).toEqual([0, 3000, 20_000]);
});

test("everyone's number is unique, and relatives and founders abroad are as in a whole run", async () => {
  const {
    people,
    events,
    episodes,
    run: record,
  } = await simulate(await senegal(701, "communities=9"), { episodes: true, threads: 1 });
  const byNumber = new Map(people.map((row) => [row.person, row]));
  expect(byNumber.size).toBe(record.people);
  expect(events).toHaveLength(record.events);
  expect(people.filter(({ entered, country }) => entered === 1980 && country === "abroad")).toHaveLength(14);
  for (const { person, born, mother, father, spouse, sex } of people) {
    if (mother) expect(byNumber.get(mother)).toSatisfy((her) => her.sex === "female" && her.born < born - 9);
    if (father) expect(byNumber.get(father).sex).toBe("male");
    if (spouse) expect(byNumber.get(spouse).sex).not.toBe(sex);
    for (const other of [mother, father, spouse].filter(Boolean)) expect((other - person) % 9).toBeCloseTo(0);
  }
  for (const { person, other, time } of named(events, "birth")) {
    expect(byNumber.get(other)).toMatchObject({ mother: person, born: time });
  }
  for (const { id, born } of episodes) expect(byNumber.get(id).born).toBeCloseTo(born, 5);
});

test("a user's process knows people by their numbers in the output, and no two households share a number", async () => {
  const process = {
    name: "numbers",
    requires: ["households"],
    setUp(world) {
      const households = world.use("households");
      const [own, mum, home] = ["own", "mum", "home"].map((name) => world.column(name));
      world.on("census", () => {
        for (const person of world.present()) {
          own.set(person, person);
          mum.set(person, world.mother(person) ?? 0);
          home.set(person, households.of(person));
          expect(households.members(households.of(person))).toContain(person);
          for (const child of world.children(person))
            expect([world.mother(child), world.father(child)]).toContain(person);
          for (const spouse of world.spouses(person)) expect(world.spouses(spouse)).toContain(person);
        }
      });
    },
  };
  const { people } = await simulate(await senegal(300, "communities=3", "end=1982"), { processes: [process] });
  const seen = people.filter(({ own }) => own > 0);
  expect(seen.length).toBeGreaterThan(300);
  expect(seen.map(({ own, mum, home }) => [own, mum, home % 3])).toEqual(
    seen.map(({ person, mother }) => [person, mother ?? 0, person % 3]),
  );
});

test("a user's process cannot reach someone of another community", async () => {
  const prying = { name: "prying", setUp: (world) => world.on("census", () => world.born(2)) };
  await expect(run({ communities: 2 }, { processes: [prying] })).rejects.toThrow(/there is no person 2/);
});

test("the report's tables count all communities, and agree with the indicators", async () => {
  const { inputs } = await loadInputs("senegal", { size: 900, set: ["end=1992", "communities=3"] });
  const { details, tables, weight, people } = await runLifecourse(inputs, { seed: 1, details: true, threads: 1 });
  const counted = (name) =>
    series({ indicators: tables.indicators.rows }, name).map((value) => Math.round(value / weight));
  const total = (table, column, keep = (_row) => true) =>
    sum(details[table].rows.filter(keep).map((row) => row[column]));
  expect(details["households-by-year"].rows.map(({ households }) => households)).toEqual(counted("households"));
  expect(total("household-sizes", "count", ({ year }) => year === 1992)).toBe(counted("households").at(-1));
  expect(total("wedding-ages", "count")).toBe(sum(counted("marriages")));
  expect(total("wedding-gaps", "count")).toBe(sum(counted("marriages")));
  expect(total("wedding-delays-by-year", "count")).toBe(2 * sum(counted("marriages")));
  expect(total("mortality", "deaths")).toBe(sum(counted("deaths")));
  expect(total("spells", "count", ({ dimension, to }) => dimension === "marital" && to === null)).toBe(people);
  expect(new Set(details["life-lines"].rows.map(({ person }) => person % 3))).toEqual(new Set([1]));
});

test("sizes of households are kept only for the dates at which every community's are known", () => {
  const sizes = (...lines) => ({ "household-sizes": tableOf("year,size,count", lines) });
  const merged = {};
  mergeDetails(merged, sizes([2000, 2, 5], [2090, 1, 1]));
  mergeDetails(merged, sizes([2000, 1, 3], [2000, 2, 4], [2095, 1, 2]));
  expect(merged).toEqual(sizes([2000, 1, 3], [2000, 2, 9], [2095, 1, 2]));
});

test("communities' warnings that differ only in their figures become one, which says whose figures it has", () => {
  const warnings = new MergedWarnings();
  const short = (name, years) => `align: for ${name}, the total was out of reach in ${years}. The first was 2001.`;
  warnings.add(["Nobody retires."]);
  warnings.add(["Nobody retires.", short("birth", "1 year"), short("death", "2 years")]);
  warnings.add(["Nobody retires.", short("birth", "1,200 years")]);
  expect(warnings.list()).toEqual([
    "Nobody retires.",
    `${short("birth", "1 year")} (This is of community 2 alone. It happened in 1 more of the 3.)`,
    `${short("death", "2 years")} (This is of community 2 alone. It happened in no more of the 3.)`,
  ]);
});

test("a run in which every community falls short of a total has one warning, with the figures of the whole run", async () => {
  const align = [{ rate: "death", totals: { 2000: 2_000_000 } }];
  const result = await run({ end: 2001, align, communities: 6, allow: ["small-communities"] });
  const [warning, ...others] = result.run.warnings.filter((text) => /out of reach/.test(text));
  expect(others).toEqual([]);
  expect(warning).toContain(`with ${headcount(series(result, "deaths")[0])} of 2,000,000.`);
  expect(warning).not.toContain("alone");
});

test("a shortfall counts the events of the communities that met their share", async () => {
  const person = (health, count) => ({ sex: "female", age: 30, health, count });
  const keys = {
    ...{ start: 2000, end: 2003, states: { health: ["well", "ill"] }, allow: ["small-communities"], communities: 10 },
    population: { table: [person("well", 396), person("ill", 4)], size: 400 },
    rates: { death: [{ age: 0, rate: 0 }], health: [{ from: "ill", to: "well", rate: 0.5 }] },
    align: [{ rate: "health", from: "ill", to: "well", totals: { 2000: 10, 2001: 1 } }],
  };
  const { run, events } = await simulate(await loadScenario(keys), { threads: 1 });
  expect(events).toHaveLength(4);
  expect(run.warnings.join()).toMatch(/out of reach in 2 years.* The first was 2000, with 4 of 10\./);
});

test("the factor of an aligned rate counts the whole total, though few communities have anyone at risk", async () => {
  const person = (health, count) => ({ sex: "female", age: "20-59", health, count });
  const keys = {
    ...{ start: 2000, end: 2001, states: { health: ["well", "ill"] }, allow: ["small-communities"] },
    population: { table: [person("well", 392), person("ill", 8)], size: 400 },
    rates: { death: [{ age: 0, rate: 0 }], health: [{ from: "ill", to: "well", rate: 0.5 }] },
    align: [{ rate: "health", from: "ill", to: "well", totals: { 2000: 2 } }],
  };
  let met = 0;
  for (let seed = 1; seed <= 12; seed++) {
    const { events, episodes, indicators } = await simulate(await loadScenario({ ...keys, seed, communities: 10 }), {
      episodes: true,
      threads: 1,
    });
    if (events.length < 2) continue;
    const yearsIll = sum(episodes.filter(({ from }) => from === "ill").map(({ start, stop }) => stop - start));
    const { value } = indicators.find(({ indicator, sex }) => indicator.endsWith("Factor") && sex === "all");
    // The hazard is summed once a month, which can miss half a month for each event.
    expect(Math.abs(2 / value - 0.5 * yearsIll)).toBeLessThan(0.5 / 12 + 1e-9);
    met++;
  }
  expect(met).toBeGreaterThan(3);
});
