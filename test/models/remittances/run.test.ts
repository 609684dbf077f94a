import fc from "fast-check";
import { expect, test } from "vitest";
import { isListed } from "../../../src/models/indicator-meanings.js";
import { keys } from "../../../src/models/remittances/schema.js";
import { naiveRun } from "./naive.js";
import { moments, run, series, settingsOf, sum } from "./running.js";

const seeds = (count) => Array.from({ length: count }, (_, at) => at + 1);

test.each([
  ["the default readings", { startingWealth: 5000 }],
  [
    "Table 2, Eq. 1 and debt",
    {
      startingWealth: 6000,
      cost: { return: 1000 },
      readings: {
        order: "equation",
        family: "ratio",
        receipts: "sameStep",
        ruralRemittance: "lost",
        shortfall: "debt",
        tie: "random",
        choosing: "inTurn",
      },
    },
  ],
  [
    "one draw and scored staying",
    {
      draws: 1,
      startingWealth: 60000,
      cost: { return: 2000 },
      weights: { scale: 0.8 },
      readings: {
        newYorkPay: "comparedMonthly",
        base: "none",
        noReceiver: "kept",
        incomeDrawn: "eachStep",
        unlimitedJobs: "neutral",
        familyRounding: "nearest",
      },
    },
  ],
  ["monthly pay and a rural base", { cost: { departure: 100 }, readings: { newYorkPay: "monthly", base: "rural" } }],
])("the model agrees with a naive version under %s", async (_, changes) => {
  const given = { size: 1000, steps: 6, ...changes };
  const theirs = seeds(14).map((seed) => naiveRun(settingsOf(given), seed));
  const ours = await Promise.all(seeds(14).map((seed) => run(given, seed)));
  for (const name of Object.keys(theirs[0])) {
    const [region, measure] = name.split(" ");
    const ourValue = (outcome) =>
      measure
        ? outcome.tables.regions.rows.find((row) => row.region === region && row.measure === measure).value
        : sum(series(outcome, name));
    const [a, b] = [moments(ours.map(ourValue)), moments(theirs.map((one) => one[name]))];
    expect(Math.abs(a.mean - b.mean), name).toBeLessThanOrEqual(4 * Math.hypot(a.se, b.se));
  }
});

test("people and money add up in every step, under any readings", async () => {
  const choices = Object.entries(keys.readings.unwrap().shape).map(([name, one]) => [
    name,
    fc.constantFrom(...one.unwrap().options),
  ]);
  const scenario = fc.record({
    size: fc.integer({ min: 1, max: 120 }),
    represents: fc.constantFrom(50, 1000),
    steps: fc.integer({ min: 1, max: 12 }),
    flowsFrom: fc.constant(1),
    startingWealth: fc.constantFrom(0, 8000),
    consume: fc.constantFrom(0, 0.3, 1),
    remit: fc.constantFrom(0, 0.3, 1),
    cost: fc.record({ departure: fc.constantFrom(0, 5000), return: fc.constantFrom(0, 2000) }),
    weights: fc.record({ cost: fc.constantFrom(0, 15), income: fc.constantFrom(-1, 0.5, 1000) }),
    readings: fc.record(Object.fromEntries(choices)),
  });
  const property = fc.asyncProperty(scenario, fc.nat(), async (given, seed) => {
    const outcome = await run(given, seed);
    const of = (name, step) => series(outcome, name)[step];
    const near = (a, b) => expect(Math.abs(a - b)).toBeLessThan(1e-9 * (Math.abs(a) + 1e5));
    for (let step = 0; step < given.steps; step++) {
      near(of("inRural", step + 1) + of("inUrban", step + 1) + of("inNewYork", step + 1), given.represents);
      near(of("inNewYork", step + 1), of("inNewYork", step) + of("migrations", step) - of("returns", step));
      const spent = of("consumption", step) + of("migrationCosts", step) + of("lostRemittances", step);
      near(of("capital", step + 1) + spent, of("capital", step) + of("wages", step));
    }
    const { regions, distributions, density } = outcome.tables;
    const totalOf = (measure) => {
      const column = (name) => regions.rows.filter((row) => row.measure === name).map(({ value }) => value ?? 0);
      return sum(column("population").map((people, at) => people * column(measure)[at]));
    };
    near(totalOf("sent"), totalOf("received"));
    near(totalOf("sent"), of("remittances", given.steps - 1) + of("internalRemittances", given.steps - 1));
    near(sum(distributions.rows.map(({ people }) => people)), 3 * given.represents);
    near(sum(density.rows.map(({ people }) => people)), given.represents);
    const families = outcome.tables["family-sizes"].rows.filter(({ measure }) => measure === "families");
    near(sum(families.map(({ size, value }) => size * value)), given.represents);
    near(sum(outcome.tables["gross-net"].rows.map(({ net }) => net)), of("inNewYork", given.steps));
    expect(outcome.tables.indicators.rows.filter(({ value }) => !Number.isFinite(value))).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("the first step's urban share is that of Eqs. 2 and 3 with the mode of three", async () => {
  // v = 0.5 × 450/230 + 0.5 = 1.4783, so p = 0.8143, and p²(3 − 2p) = 0.9094.
  const { published } = await run({ size: 50000, steps: 1, startingWealth: 0, readings: { choosing: "together" } });
  const { simulated, se } = published.find(({ quantity }) => quantity === "firstUrbanShare");
  expect(Math.abs(simulated - 90.94)).toBeLessThan(3.5 * se);
  expect(se).toBeLessThan(0.2);
});

test("a run's standard errors match the spread between seeds, which independent people would understate", async () => {
  const runs = await Promise.all(
    seeds(60).map((seed) => run({ size: 3000, steps: 25, startingWealth: 4200 }, seed, { indicatorsOnly: true })),
  );
  const figures = (name) => runs.map(({ published }) => published.find(({ quantity }) => quantity === name));
  // An SD from 60 runs has a relative error of 1 / √118.
  for (const name of ["newYorkPopulation", "ruralWealth", "newYorkWealth", "peopleIn50000Families"]) {
    const ratio =
      moments(figures(name).map(({ se }) => se)).mean / moments(figures(name).map(({ simulated }) => simulated)).sd;
    expect(Math.abs(Math.log(ratio)), name).toBeLessThan(3.5 / Math.sqrt(118));
  }
  const [{ simulated, se }] = figures("newYorkPopulation");
  expect(se).toBeGreaterThan(1.2 * Math.sqrt(simulated * (1 - simulated / 3000)));
});

test("a seed repeats its run, an experiment's run has the same indicators, and each has a meaning", async () => {
  const given = { size: 500, steps: 10, flowsFrom: 1, startingWealth: 6000 };
  const [full, bare, other] = [await run(given), await run(given, 1, { indicatorsOnly: true }), await run(given, 2)];
  expect(bare.tables).toEqual({ indicators: full.tables.indicators });
  expect(other.tables.indicators).not.toEqual(full.tables.indicators);
  expect(full.tables.indicators.rows.filter(({ indicator }) => !isListed(indicator))).toEqual([]);
});
