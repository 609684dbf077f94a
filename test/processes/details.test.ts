import { expect, test } from "vitest";
import { watchProcesses } from "../../src/models/lifecourse/details/watch-processes.js";
import { runLifecourse } from "../../src/models/lifecourse/run.js";
import { HistoryRows } from "../../src/output/history-rows.js";
import { loadScenario } from "../../src/scenario/load.js";
import { listedPeople, NO_MIGRANTS } from "../support/households.js";
import { present, runLinked } from "../support/linked.js";
import { groupBy, sum } from "../support/lives.js";
import { rows } from "../support/loading.js";

const END = 2010;

async function senegal(details) {
  const { inputs, seed } = await loadScenario("senegal", { size: 1000, set: [`end=${END}`] });
  const kept = new HistoryRows();
  const outcome = await runLifecourse(inputs, { seed, details, histories: (batch) => kept.keep(batch) });
  return { ...outcome, events: kept.rows("events"), people: kept.rows("people") };
}

const run = await senegal(true);
const person = (id) => run.people[id - 1];

const tally = (items, keyOf) => new Map([...groupBy(items, keyOf)].map(([key, group]) => [key, group.length]));
const counted = (table, keyOf, column = "count") =>
  new Map(run.details[table].rows.filter((row) => row[column] > 0).map((row) => [keyOf(row), row[column]]));
const series = (name, sex = "all") =>
  run.tables.indicators.rows.filter((row) => row.indicator === name && row.sex === sex);

/** Runs a simulation with the watchers, and `look` at each census. */
async function watched(keys, look = (_society) => {}) {
  let tables = () => ({});
  await runLinked(keys, {
    watch(simulation) {
      tables = watchProcesses(simulation.plan, simulation.world);
      simulation.world.on.census.listen(() => look(simulation));
    },
  });
  return tables();
}

test("asking for details changes no table, event or person", async () => {
  const { details, ...others } = run;
  expect(Object.keys(details)).toContain("map-cells");
  expect(JSON.stringify(await senegal(false)) === JSON.stringify(others)).toBe(true);
});

test("spouses' ages and their gaps equal a recount of the weddings in events", () => {
  const brides = run.events.filter((row) => row.detail === "wedding" && person(row.person).sex === "female");
  expect(brides.length).toBeGreaterThan(300);
  expect(counted("wedding-ages", ({ wife, husband }) => `${wife} ${husband}`)).toEqual(
    tally(brides, ({ age, time, other }) => `${Math.floor(age)} ${Math.floor(time - person(other).born)}`),
  );
  expect(counted("wedding-gaps", ({ gap }) => `${gap}`)).toEqual(
    tally(brides, (row) => `${Math.round(person(row.person).born - person(row.other).born)}`),
  );
});

test("delays count every wedding in its year, and their means are the indicator's", () => {
  const weddings = run.events.filter((row) => row.detail === "wedding");
  expect(counted("wedding-delays-by-year", ({ year, sex }) => `${year} ${sex}`)).toEqual(
    tally(weddings, (row) => `${Math.floor(row.time)} ${person(row.person).sex}`),
  );
  const women = run.details["wedding-delays-by-year"].rows.filter(({ sex, count }) => sex === "female" && count > 0);
  expect(women.map((row) => row.sum / row.count)).toEqual(series("marriageDelay", "female").map(({ value }) => value));
});

test("two who draw weddings six months apart marry three months late and three months early", async () => {
  const tables = await watched(listedPeople(["female,24,NM,NE", "male,23.5,NM,NE"], { marriageMarket: { window: 1 } }));
  expect(tables["wedding-delays"].rows).toEqual([
    { sex: "female", months: 3, count: 1 },
    { sex: "male", months: -3, count: 1 },
  ]);
});

test("migrations and years lived at home, by age and sex, equal a recount from events and people", () => {
  const moves = run.events.filter(({ event }) => event === "migration");
  const own = moves.filter(({ from, detail }) => from === "home" && detail === null);
  expect(own.length).toBeGreaterThan(30);
  expect(own.length).toBeLessThan(moves.length);
  expect(counted("migration-by-age", ({ sex, age }) => `${sex} ${age}`, "migrations")).toEqual(
    tally(own, (row) => `${person(row.person).sex} ${Math.floor(row.age)}`),
  );
  const atHome = run.people.flatMap(({ person: id, sex, born, entered, left, country }) => {
    const times = [entered, ...moves.filter((row) => row.person === id).map((row) => row.time), left ?? END];
    const spells = times.slice(1).map((until, index) => ({ sex, born, since: times[index], until }));
    return spells.filter((_, index) => index % 2 === (country === "home" ? 0 : 1));
  });
  const cells = run.details["migration-by-age"].rows;
  expect(cells.length).toBe(2 * (40 - 18));
  for (const { sex, age, years } of cells) {
    const lived = atHome
      .filter((spell) => spell.sex === sex)
      .map(({ born, since, until }) => Math.max(0, Math.min(born + age + 1, until) - Math.max(born + age, since)));
    expect(years).toBeCloseTo(sum(lived), 3);
  }
});

test("households hold everyone in people, and their sizes add up to the indicators", () => {
  const censuses = run.details["households-by-year"].rows;
  expect(censuses.map(({ households }) => households * run.weight)).toEqual(
    series("households").map(({ value }) => value),
  );
  for (const census of [censuses[0], censuses.at(-1)]) {
    const sizes = run.details["household-sizes"].rows.filter(({ year }) => year === census.year);
    const there = run.people.filter(({ entered, left }) => entered <= census.year && (left ?? Infinity) >= census.year);
    expect(sum(sizes.map(({ size, count }) => size * count))).toBe(there.length);
    expect(sum(sizes.map(({ size, count }) => size * size * count))).toBe(census.squares);
  }
});

const crowd = (size) => ({
  ...listedPeople([], { ...NO_MIGRANTS, budget: {}, migration: { abroad: 0.2 } }),
  population: { people: rows("sex,age,marital,employment", "male,20,D,E"), size },
  end: 2003,
});

test("quantiles of capital have their share of households at or below them", async () => {
  let held = [];
  const tables = await watched(crowd(200), ({ world, links: { households, accounts } }) => {
    held = [...new Set(present(world).map((one) => households.of.get(one)))].map((one) => accounts.capitalOf(one));
  });
  const last = tables["household-capital"].rows.at(-1);
  const below = ["p10", "p25", "p50", "p75", "p90"].map((name) => held.filter((one) => one <= last[name]).length);
  expect(below).toEqual([20, 50, 100, 150, 180]);
});

test("a small grid is mapped whole, with every household and every member abroad", async () => {
  const expected = [];
  const tables = await watched(crowd(200), ({ world }) =>
    expected.push([200, present(world).filter((one) => world.people.country(one) === 1).length]),
  );
  const dates = [...groupBy(tables["map-cells"].rows, ({ year }) => year).values()];
  expect(dates.map((cells) => [cells.length, sum(cells.map(({ abroad }) => abroad))])).toEqual(expected);
  expect(expected[0][1]).toBe(40);
});

test("of a large grid, the map keeps a corner of a fixed size", async () => {
  const tables = await watched({ ...crowd(6000), end: 2001 });
  const [first] = tables["map-dates"].rows;
  expect(first.width).toBeGreaterThan(70);
  expect(Math.max(first.columns, first.rows)).toBe(48);
  expect(Math.max(...tables["map-cells"].rows.flatMap(({ column, row }) => [column, row]))).toBe(47);
});
