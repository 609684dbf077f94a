import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../src/index.js";
import { expectMean, expectWithin, groupBy, run, sum } from "../support/lives.js";

const NINE_MONTHS = 0.75;

/** Each pair of a mother's consecutive children, founders included. */
function intervals(people) {
  const families = groupBy(
    people.filter(({ mother }) => mother),
    ({ mother }) => mother,
  );
  return [...families.values()].flatMap((children) => {
    const times = children.map(({ born }) => born).sort((a, b) => a - b);
    return times.slice(1).map((time, index) => ({ from: times[index], to: time, years: time - times[index] }));
  });
}

function expectSpaced(people, start, least) {
  const kinds = groupBy(intervals(people), ({ from, to }) => (to < start ? "before" : from < start ? "across" : "in"));
  expect([...kinds.keys()].sort()).toEqual(["across", "before", "in"]);
  for (const [kind, all] of kinds) {
    expect(all.length, kind).toBeGreaterThan(100);
    expect(Math.min(...all.map(({ years }) => years)), kind).toBeGreaterThanOrEqual(least - 1e-9);
  }
}

test.each(["senegal", "senegal-lower-fertility"])(
  "in %s no birth interval is under nine months, before the start, across it or after it",
  async (name) => {
    const { people, run } = await simulate(await loadScenario(name, { size: 2000, set: ["end=2030"] }));
    expectSpaced(people, 1980, NINE_MONTHS);
    expect(people.filter(({ born, mother }) => born > 1965 && !mother)).toEqual([]);
    expect(run.warnings).toEqual([]);
  },
);

const STEADY = {
  end: 2010,
  households: {},
  population: { table: ["female", "male"].map((sex) => ({ sex, age: "0-59", count: 1 })), size: 12_000 },
};

test("a pause that keeps the average leaves the TFR and the founders' parities as the table has them", async () => {
  const rate = 0.3;
  const parities = [];
  const watcher = {
    name: "parities",
    setUp(world) {
      world.on("entered", (person) => {
        if (world.age(person) >= 50 && world.state(person, "sex") === "female") parities.push(world.parity(person));
      });
    },
  };
  const adjust = [{ rate: "birth", where: { duration: "[0,0.75)" }, multiply: 0, keepAverage: true }];
  const keys = { ...STEADY, rates: { birth: [{ age: "15-49", rate }] }, adjust };
  const { people, indicators } = await run(keys, { processes: [watcher] });
  expectSpaced(people, 2000, NINE_MONTHS);
  const tfrs = indicators.filter(({ indicator }) => indicator === "tfr").map(({ value }) => value);
  // Each of the 35 ages has 100 women.
  expectWithin(sum(tfrs) / tfrs.length, 35 * rate, Math.sqrt((35 * rate) / (100 * tfrs.length)));
  expectMean(parities, 35 * rate);
});
