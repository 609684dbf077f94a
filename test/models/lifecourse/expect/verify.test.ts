import fc from "fast-check";
import { expect, test } from "vitest";
import { planOrRefuse } from "../../../../src/models/lifecourse/expect/solve.js";
import { BRIEF, verify } from "../../../../src/models/lifecourse/expect/verify.js";
import { runLifecourse } from "../../../../src/models/lifecourse/run.js";
import { loadScenario } from "../../../../src/scenario/load.js";
import { load, rows } from "../../../support/loading.js";
import { independentLives } from "../../../support/random-scenarios.js";

/** Simulates one scenario, and holds it to the exact answer of another. */
async function compare(simulated, solved = simulated, effort = BRIEF) {
  const { tables } = await runLifecourse(simulated.inputs, { seed: simulated.seed, threads: 1 });
  return verify(planOrRefuse(solved.inputs, 2e6), tables, { seed: simulated.seed }, effort);
}

test("simulation agrees with the exact answer over random scenarios", { timeout: 120_000 }, async () => {
  const agrees = fc.asyncProperty(independentLives, async (keys) => {
    const { agrees, verdict } = await compare(await load(keys, { size: 10_000 }));
    expect(agrees, verdict).toBe(true);
  });
  await fc.assert(agrees, { seed: 1, numRuns: 4, endOnFailure: true });
});

test("given states, durations and parities mean the same to both", { timeout: 60_000 }, async () => {
  const people = rows(
    "sex,age,job,parity,duration",
    "female,30,E,2,",
    "female,25.3,,1,",
    "male,40,U,,0.6",
    "female,33,U,0,",
  );
  const job = rows("from,to,duration,rate", "U,E,0,0.9", "U,E,1,0.2", "E,U,,0.3");
  const birth = rows("age,parity,job,duration,rate", "15-44,0,,0,0.08", "15-44,1+,,0,0", "15-44,1+,U,2,0.3");
  const scenario = await load({
    end: 2004,
    states: { job: ["U", "E"] },
    population: { people, size: 20_000 },
    rates: { job, birth },
  });
  const { agrees, verdict } = await compare(scenario);
  expect(agrees, verdict).toBe(true);
});

test("an error of 3% in one rate is caught", { timeout: 60_000 }, async () => {
  const planted = await loadScenario("cohort", { set: ["adjust=[{rate: death, multiply: 1.03}]"] });
  const { agrees, verdict } = await compare(planted, await loadScenario("cohort"));
  expect(agrees, verdict).toBe(false);
  expect(verdict).toMatch(/disagrees/);
});

test("standard errors allow for families: a Yule process has its known variance", { timeout: 60_000 }, async () => {
  const population = { cohort: { size: 5000, female: 1 } };
  const scenario = await load({ population, end: 2010, sexRatio: 0, rates: { birth: [{ age: "0-99", rate: 0.2 }] } });
  const { comparisons } = await compare(scenario, scenario, { runs: 100, lifeEvents: 200_000 });
  const { exact, se } = comparisons.find(({ quantity }) => quantity === "people in 2010");
  const growth = Math.exp(2);
  expect(exact / 5000).toBeCloseTo(growth, 2);
  // An estimate from 100 runs has a standard error of 7%. A Poisson count's would be 60% lower.
  expect(Math.abs(se / Math.sqrt(5000 * growth * (growth - 1)) - 1)).toBeLessThan(0.25);
});
