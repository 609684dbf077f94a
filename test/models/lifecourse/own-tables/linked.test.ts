import { expect, test } from "vitest";
import { simulate } from "../../../../src/output/simulate.js";
import { loadScenario } from "../../../../src/scenario/load.js";
import { groupBy, run, sum } from "../../../support/lives.js";
import { TOWN } from "./scenarios.js";

const TABLES = {
  homes: {
    by: ["year", "household.size"],
    totals: true,
    measures: { homes: "households()", people: "people()", members: "households(household.size)" },
  },
  orphans: {
    by: [{ mother: "mother.alive" }],
    where: "born > 2000",
    measures: { years: "years()", deaths: "events('death')", entrants: "entrants()" },
  },
  kin: {
    where: "year == 2025",
    measures: { sisters: "people(living('sisters'))", lost: "people(dead('parents'))", sons: "people(dead('sons'))" },
  },
  means: {
    by: ["year"],
    measures: {
      ofPeople: "people(household.capital / household.size)",
      ofHomes: "households(household.capital)",
      crowding: "years(household.children / household.size + yearsAbroad + apart)",
    },
  },
  housed: { by: [{ alone: "household.size == 1" }], where: "age < 1e-6", measures: { born: "entrants()" } },
};

const scenario = (tables) =>
  loadScenario("senegal", { size: 150, set: ["start=2000", "end=2025", `tables=${JSON.stringify(tables)}`] });

test("households, relatives and kin are counted as the other outputs have them, and change none of those", async () => {
  const { userTables, run: record, ...results } = await simulate(await scenario(TABLES));
  const { people, indicators } = results;
  const without = await simulate(await scenario({}));
  for (const name of ["events", "people", "indicators", "population"]) {
    expect(JSON.stringify(results[name]) === JSON.stringify(without[name]), name).toBe(true);
  }

  const counted = indicators.filter(({ indicator }) => indicator === "households");
  expect(counted).toHaveLength(26);
  for (const row of userTables.homes.filter(({ year }) => year !== "all")) {
    expect(row.people / row.members).toBeCloseTo(1, 9);
    if (row["household.size"] !== "all") expect(row.people / row.homes).toBeCloseTo(row["household.size"], 9);
    else expect(row.homes / counted.find(({ year }) => year === row.year).value).toBeCloseTo(1, 9);
  }
  for (const { ofPeople, ofHomes } of userTables.means.slice(1)) expect(ofPeople / ofHomes).toBeCloseTo(1, 9);
  expect(userTables.housed.map(({ alone }) => alone)).toEqual(["false"]);

  const byNumber = new Map(people.map((person) => [person.person, person]));
  const diedAt = (number) => (byNumber.get(number)?.reason === "death" ? byNumber.get(number).left : Infinity);
  const children = people.filter(({ born }) => born > 2000);
  const orphaned = sum(children.map(({ left, mother }) => Math.max(0, (left ?? 2025) - diedAt(mother))));
  const [dead, alive] = userTables.orphans;
  expect([dead.mother, alive.mother, orphaned > 0]).toEqual(["false", "true", true]);
  expect(dead.years / record.weight).toBeCloseTo(orphaned, 4);
  expect(dead.deaths / record.weight).toBeCloseTo(
    children.filter((one) => diedAt(one.mother) < diedAt(one.person) && one.reason === "death").length,
    6,
  );
  expect(alive.entrants / record.weight).toBeCloseTo(children.length, 6);

  const present = people.filter(({ left }) => left === null);
  const [ofMother, ofFather] = ["mother", "father"].map((parent) =>
    groupBy(
      people.filter((one) => one[parent]),
      (one) => one[parent],
    ),
  );
  const childrenOf = (mother, father) => [
    ...new Set([...(ofMother.get(mother) ?? []), ...(ofFather.get(father) ?? [])]),
  ];
  const total = (count) => record.weight * sum(present.map(count));
  expect(userTables.kin).toEqual([
    {
      sisters: total(
        (ego) =>
          childrenOf(ego.mother, ego.father).filter((one) => one !== ego && one.sex === "female" && one.left === null)
            .length,
      ),
      lost: total(({ mother, father }) => [mother, father].filter((one) => diedAt(one) < 2025).length),
      sons: total(
        ({ person }) => childrenOf(person, person).filter((one) => one.sex === "male" && one.reason === "death").length,
      ),
    },
  ]);
});

/** The founders' parity is given and their states are not, so a search for a past with that parity would change them. */
const TIED = {
  ...TOWN,
  immigration: [{ sex: "female", age: "20-29", count: 0.02 }],
  population: {
    people: [25, 35, 55].flatMap((age) => [
      { sex: "female", age, parity: 2 },
      { sex: "male", age: age - 20, parity: 0 },
    ]),
    size: 300,
  },
};

test.each(["years(discount(0.03) * age)", "people(parity)", "years(since('health'))", "events('job', parity)"])(
  "%s changes no other output of independent lives",
  async (x) => {
    const [plain, watched] = [await run(TIED), await run({ ...TIED, tables: { one: { measures: { x } } } })];
    expect(watched.userTables.one[0].x).toBeGreaterThan(0);
    for (const name of ["events", "people", "indicators", "population"]) expect(watched[name]).toEqual(plain[name]);
    expect(watched.tables.kinship).toEqual(plain.tables.kinship);
  },
);

test.each(["years(mother.alive == 1)", "people(children)", "people(living('daughters'))"])(
  "%s links lives that were independent, and changes none of them",
  async (x) => {
    const [plain, watched] = [await run(TIED), await run({ ...TIED, tables: { one: { measures: { x } } } })];
    const histories = ({ events }) => events.map(({ time, event, to }) => `${time} ${event} ${to}`).sort();
    expect(watched.userTables.one[0].x).toBeGreaterThan(0);
    expect(histories(watched)).toEqual(histories(plain));
    for (const name of ["indicators", "population"]) expect(watched[name]).toEqual(plain[name]);
  },
);
