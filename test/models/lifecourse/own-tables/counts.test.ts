import fc from "fast-check";
import { expect, test } from "vitest";
import { Calendar } from "../../../../src/engine/indicators.js";
import { run, THROUGH_QUEUE } from "../../../support/lives.js";
import { casesOf, livesOf, naiveSum } from "./naive.js";
import { TOWN } from "./scenarios.js";

const from = (value, ...points) => points.findLast((point) => point <= value);
const down = (value, width) => width * Math.floor(value / width);

/** Each is as a scenario gives it, and as a function of a person. Those that read only the date are marked. */
const GROUPINGS = [
  ["sex", (p) => p.sex],
  ["health", (p) => p.health],
  ["job", (p) => p.job],
  ["parity", (p) => p.parity],
  ["cohort", (p) => Math.floor(p.born)],
  [{ born: 10 }, (p) => down(p.born, 10)],
  ["age", (p) => Math.floor(p.age)],
  [{ group: { of: "age", cut: 5 } }, (p) => down(p.age, 5)],
  [{ fine: { of: "age", cut: [17.5, 20, 42.5] } }, (p) => from(p.age, 0, 17.5, 20, 42.5)],
  [{ stage: { of: "age", cut: [0, 18, 65] } }, (p) => from(p.age, 0, 18, 65)],
  [{ births: { of: "parity - 1", cut: [0, 1] } }, (p) => from(p.parity - 1, -Infinity, 0, 1)],
  [{ idle: "job == 'none' and age >= 16" }, (p) => p.job === "none" && p.age >= 16],
  [{ fresh: "health == 'ill' and since('health') < 1.5" }, (p) => p.health === "ill" && p.ill < 1.5],
  ["year", (p) => Math.floor(p.year), "dated"],
  [{ period: { of: "year", cut: 5 } }, (p) => down(p.year, 5), "dated"],
];
const WHERES = [
  [undefined, () => true],
  ["born >= 1980", (p) => p.born >= 1980],
  ["born >= 1800 and sex == 'female'", (p) => p.sex === "female"],
  ["age > 20 and parity < 2", (p) => p.age > 20 && p.parity < 2],
  ["year >= 2004 and job != 'full'", (p) => p.year >= 2004 && p.job !== "full", (year) => year >= 2004],
  ["year <= 2006", (p) => p.year <= 2006, (year) => year <= 2006],
];
const XS = [
  ["1", () => 1],
  ["health == 'ill'", (p) => +(p.health === "ill")],
  ["age", (p) => p.age],
  ["parity", (p) => p.parity],
  ["if(age < 30, 2, -3) * (parity > 0)", (p) => (p.age < 30 ? 2 : -3) * +(p.parity > 0)],
  [
    "if(job == 'full', 1e6 * exp(-0.2 * (year - 2000)), 0)",
    (p) => +(p.job === "full") * 1e6 * Math.exp(-0.2 * (p.year - 2000)),
  ],
  ["exp(0.03 * (year - 2000)) + 1", (p) => Math.exp(0.03 * (p.year - 2000)) + 1],
  ["log(age + 5)", (p) => Math.log(p.age + 5)],
  ["if(health == 'ill', since('health'), 0)", (p) => (p.health === "ill" ? p.ill : 0)],
];
const SUMS = [
  ...["people", "years", "entrants"].map((over) => [over, (x) => `${over}(${x})`]),
  ...["death", "birth", "health", "immigration"].map((name) => ["events", (x) => `events('${name}', ${x})`, name]),
  ["events", (x) => `events('job', (${x}) * (to == 'full'))`, "job", (event) => +(event.to === "full")],
];

/** Girls and boys too young to have borne children, so that the events give each one's parity. */
const FOUNDERS = ["female", "male"].flatMap((sex) =>
  [0, 3, 7.25, 12, 16.5, 17].map((age) => ({ sex, age, health: "well", job: "none" })),
);
const YOUNG = {
  ...TOWN,
  population: { people: [...FOUNDERS, ...[30, 45.3, 64, 70].map((age) => ({ ...FOUNDERS.at(-1), age }))], size: 32 },
  immigration: [{ sex: "female", age: "10-17", count: 0.4, health: "well", job: "none" }],
  maxAge: 75,
  atAge: [{ dimension: "job", age: 18, to: "full", probability: 0.5 }],
};

const pick = (items) => fc.nat(items.length - 1);
const randomTable = fc.record({
  by: fc.uniqueArray(pick(GROUPINGS), { maxLength: 3 }),
  where: pick(WHERES),
  totals: fc.boolean(),
  sums: fc.array(fc.tuple(pick(SUMS), pick(XS)), { minLength: 2, maxLength: 5 }),
});

function settingsOf({ by, where, totals, sums }) {
  const measures = Object.fromEntries(sums.map(([sum, x], at) => [`m${at}`, SUMS[sum][1](XS[x][0])]));
  return { by: by.map((at) => GROUPINGS[at][0]), ...(where > 0 && { where: WHERES[where][0] }), totals, measures };
}

function expectAsCounted(rows, { by, where, totals, sums }, cases, censuses, weight) {
  const table = { by: by.map((at) => GROUPINGS[at][1]), where: WHERES[where][1], totals };
  const labelsOf = (row) => Object.values(row).slice(0, by.length);
  const datesOf = (labels) =>
    censuses
      .filter(WHERES[where][2] ?? (() => true))
      .filter((year) =>
        by.every((item, at) => !GROUPINGS[item][2] || ["all", GROUPINGS[item][1]({ year })].includes(labels[at])),
      );
  const used = new Set(by.length === 0 ? [""] : []);
  for (const [at, [sum, x]] of sums.entries()) {
    const [over, , event, factor = () => 1] = SUMS[sum];
    const among = cases[over].filter(([one]) => over !== "events" || one.event === event);
    const counted = naiveSum(among, table, (person) => XS[x][1](person) * factor(person));
    for (const name of counted.keys()) used.add(name);
    // A tally rounds each time to half a second.
    const tolerance = 1e-6 * Math.max(1, Math.abs(XS[x][1]({ job: "full", age: 1, year: 2000, parity: 1 })));
    for (const row of rows) {
      const dates = over === "people" ? datesOf(labelsOf(row)).length : 1;
      const exact = (weight * (counted.get(labelsOf(row).join()) ?? 0)) / dates;
      const found = row[`m${at}`];
      // A row that begins at the end of the run has a census, and no time.
      if (found === null && over !== "people" && exact === 0 && datesOf(labelsOf(row)).length === 1) continue;
      const agrees =
        dates === 0 ? found === null : found !== null && Math.abs(found - exact) <= tolerance + 1e-9 * Math.abs(exact);
      if (!agrees)
        expect.fail(`${SUMS[sum][1](XS[x][0])} in ${labelsOf(row)} is ${found}, and was counted as ${exact}`);
    }
  }
  expect(rows.map((row) => labelsOf(row).join()).sort()).toEqual([...used].sort());
}

test("random tables equal a naive count over events and people, on both paths", async () => {
  const setting = fc.record({
    seed: fc.nat(1000),
    start: fc.constantFrom(2000, 2000.25),
    end: fc.constantFrom(2020, 2014.6),
    isLinked: fc.boolean(),
    tables: fc.array(randomTable, { minLength: 4, maxLength: 4 }),
  });
  const property = fc.asyncProperty(setting, async ({ seed, start, end, isLinked, tables }) => {
    const keys = {
      ...YOUNG,
      seed,
      start,
      end,
      tables: Object.fromEntries(tables.map((one, at) => [`t${at}`, settingsOf(one)])),
    };
    const results = await run(keys, isLinked ? THROUGH_QUEUE : {});
    const { censuses } = new Calendar(start, end);
    const cases = casesOf(livesOf(results, end), start, censuses);
    for (const [at, table] of tables.entries()) {
      expectAsCounted(results.userTables[`t${at}`], table, cases, censuses, results.run.weight);
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: 16 * Number(process.env.FUZZ_TIMES ?? 1),
    endOnFailure: true,
  });
});
