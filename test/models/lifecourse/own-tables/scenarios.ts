import { runLifecourse } from "../../../../src/models/lifecourse/run.js";
import { load } from "../../../support/loading.js";

const group = (sex, age, count) => ({ sex, age, count, health: "well", job: "none" });

/** People of all ages, who fall ill, work, bear children, arrive and die. Some have their birthday on 1 January. */
export const TOWN = {
  start: 2000,
  end: 2030,
  states: { health: ["well", "ill"], job: ["none", "some", "full"] },
  population: { table: [group("female", "0-99", 5000), group("male", "0-99", 5000)], size: 2000 },
  immigration: [group("female", "20-29", 40)],
  rates: {
    death: [0.01, 0.002, 0.02, 0.08, 0.3].map((rate, at) => ({ age: [0, 5, 50, 70, 85][at], rate })),
    birth: [{ age: "18-39", rate: 0.09 }],
    health: [
      { from: "well", to: "ill", rate: 0.08 },
      { from: "ill", to: "well", rate: 0.3 },
    ],
    job: [
      { from: "none", to: "some", age: "16-64", rate: 0.3 },
      { from: "some", to: "full", rate: 0.2 },
      { from: "full", to: "none", rate: 0.1 },
    ],
  },
  adjust: [{ rate: "death", where: { health: "ill" }, multiply: 2 }],
};

/** Tables that between them take every way of tallying. */
export const MIXED = {
  parameters: {
    utility: [
      { health: "well", value: 0.9 },
      { health: "ill", value: 0.5 },
    ],
  },
  tables: {
    health: {
      by: ["sex", { age: [0, 65, 80] }, { year: 10 }],
      where: "born >= 1950",
      totals: true,
      measures: {
        healthyYears: "years(health == 'well')",
        incidence: "events('health', to == 'ill') / years(health == 'well')",
        qalys: "years(utility * discount(0.015)) / entrants()",
        ageAtDeath: "events('death', age) / events('death')",
        people: "people()",
      },
    },
    fine: {
      by: [{ age: 2.5 }, "job"],
      measures: { cost: "years(1000 * sqrt(age))", moves: "events('job', discount(0.03))", ages: "people(age)" },
    },
    period: { by: [{ year: 10 }, "sex"], totals: true, measures: { e0: "e0()", tfr: "tfr()" } },
  },
};

export const sized = (keys, size) => ({ ...keys, population: { ...keys.population, size } });

export const byName = (userTables) => Object.fromEntries(userTables.map(({ name, rows }) => [name, rows]));

/** The outcome of a run with no event file, with its own tables' rows by name. */
export async function tabulate(keys, options = {}) {
  const outcome = await runLifecourse((await load(keys)).inputs, { seed: 1, threads: 1, ...options });
  return { ...outcome, own: byName(outcome.userTables ?? []) };
}
