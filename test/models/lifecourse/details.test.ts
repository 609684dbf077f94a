import { expect, test } from "vitest";
import { runLifecourse } from "../../../src/models/lifecourse/run.js";
import { HistoryRows } from "../../../src/output/history-rows.js";
import { expectWithin, sum, THROUGH_QUEUE } from "../../support/lives.js";
import { load } from "../../support/loading.js";

const KEYS = {
  states: { job: ["U", "E"] },
  population: { cohort: { size: 2000 } },
  immigration: [{ year: 2010, age: 20, sex: "male", job: "E", count: 100 }],
  rates: {
    death: [
      { year: 2000, rate: 0.01 },
      { year: 2020, rate: 0.03 },
    ],
    birth: [
      { parity: 0, age: "20-39", rate: 0.1 },
      { parity: 1, age: "20-39", rate: 0.02 },
    ],
    job: [
      { from: "U", to: "E", rate: 0.2 },
      { from: "E", to: "U", rate: 0.1 },
    ],
  },
};

async function detailed(options = {}) {
  const kept = new HistoryRows();
  const histories = (batch) => kept.keep(batch);
  const outcome = await runLifecourse((await load(KEYS)).inputs, { seed: 1, details: true, histories, ...options });
  return { ...outcome, events: kept.rows("events"), people: kept.rows("people") };
}

const WAYS = [
  ["one life after another", {}],
  ["through the queue", THROUGH_QUEUE],
];

test.each(WAYS)("spells and life lines agree with the histories, %s", async (_, options) => {
  const { details, events, people, tables } = await detailed(options);
  const moves = events.filter(({ event }) => event === "job");
  const lastJob = new Map([
    ...people.map(({ person, job }) => [person, job]),
    ...moves.map(({ person, to }) => [person, to]),
  ]);
  const sexOf = new Map(people.map(({ person, sex }) => [person, sex]));
  expect(details.spells.rows).toHaveLength(8);
  for (const { sex, from, to, count } of details.spells.rows) {
    const found =
      to === null
        ? people.filter((one) => one.sex === sex && lastJob.get(one.person) === from)
        : moves.filter((one) => sexOf.get(one.person) === sex && one.from === from && one.to === to);
    expect(count).toBe(found.length);
  }

  const lines = details["life-lines"].rows;
  const observed = lines.filter(({ what }) => what === "observed");
  expect(observed.length).toBeGreaterThan(20);
  for (const { person, from } of observed) {
    const drawn = lines.filter((row) => row.person === person && row.from > from).map((row) => row.from);
    expect(drawn.sort()).toEqual(
      events
        .filter((one) => one.person === person && one.time > from)
        .map(({ time }) => time)
        .sort(),
    );
  }
  expect((await detailed({ ...options, histories: undefined, threads: 2 })).details).toEqual(details);
  expect((await detailed({ ...options, details: false })).tables).toEqual(tables);
});

test("expected events are the input rate times the years at risk, and a range where the rate depends on parity", async () => {
  const { details, people } = await detailed();
  const total = (rate, column) =>
    sum(details["rate-checks"].rows.filter((row) => row.rate === rate).map((row) => row[column]));
  const lived = (low, high) =>
    sum(people.map(({ entered, left }) => Math.max(0, Math.min(left ?? high, high) - Math.max(entered, low))));
  const deaths = 0.01 * lived(2000, 2020) + 0.03 * lived(2020, 2050);
  expect(total("death", "least")).toBeCloseTo(deaths, 3);
  expect(total("death", "most")).toBeCloseTo(deaths, 3);
  for (const rate of ["death", "job"])
    expectWithin(total(rate, "events"), total(rate, "most"), Math.sqrt(total(rate, "most")));
  expect(total("birth", "events")).toBeGreaterThan(total("birth", "least"));
  expect(total("birth", "events")).toBeLessThan(total("birth", "most"));
});
