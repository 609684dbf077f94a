import fc from "fast-check";
import { EMPLOYMENT, MARITAL } from "./linked.js";

/** Evenly spread, since fc.double favours numbers near zero. */
const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((step) => low + ((high - low) * step) / 1000);
const sometimes = (arbitrary) => fc.oneof(fc.constant(undefined), arbitrary);
const series = (low, high) =>
  fc.oneof(between(low, high), fc.record({ 2002: between(low, high), 2011: between(low, high) }));
const sex = fc.constantFrom("female", "male");
const wage = (low, high) => fc.record({ mean: series(low, high), spread: between(0, 1), femaleRatio: between(0.5, 1) });

/** The optional blocks, with all those that each needs. A new block needs one entry here. */
const BLOCKS = {
  marriageMarket: {
    needs: [],
    settings: fc.record({
      window: fc.constantFrom(0.5, 0, 2),
      candidates: fc.constantFrom(8, 1, "all"),
      trigger: fc.constantFrom("every-second-entry", "due"),
      scarceSexChooses: fc.boolean(),
      patience: fc.constantFrom(2, 0, 0.3),
      usualAgeGap: between(-2, 8),
      maxWives: fc.constantFrom(1, 2, 4),
    }),
  },
  households: { needs: [], settings: fc.record({ leaveHomeAge: sometimes(between(15, 30)) }) },
  network: { needs: ["households"], settings: fc.record({ occupancy: between(0.05, 0.9) }) },
  retirement: { needs: [], settings: fc.record({ age: between(30, 65) }) },
  budget: {
    needs: ["households"],
    settings: fc.record({
      wages: fc.record({ home: wage(100, 500), abroad: wage(300, 2000) }),
      networkPremium: series(0, 300),
      adultConsumption: series(21, 100),
      childConsumption: series(11, 50),
      pricesAbroad: series(1, 10),
      pension: series(0, 100),
      startingCapital: between(-500, 3000),
      surplusSpending: sometimes(between(0, 0.3)),
      debtCutback: sometimes(between(0, 0.5)),
    }),
  },
  migration: {
    needs: ["households", "network", "budget"],
    settings: fc.record({
      minAge: between(12, 20),
      maxAge: between(30, 60),
      abroad: between(0, 0.2),
      cost: series(103, 3000),
      enforcement: series(0.3, 3),
      successProbability: sometimes(series(0.2, 1)),
      beliefs: fc.constantFrom("learned", "learned", true),
      attitude: fc.record({
        capital: between(-1e-5, 1e-5),
        wage: between(-0.001, 0),
        householdSize: between(0, 0.1),
        familyAbroad: between(0, 0.5),
      }),
      costImportance: between(0, 1),
      intention: fc.record({ attitude: between(0.1, 1), norm: between(0.1, 1), control: between(0.1, 0.5) }),
      baseline: between(0, 1),
      stageRate: between(0.3, 1.5),
      stageResponse: between(0, 1),
    }),
  },
};

const person = fc.record({
  sex,
  age: between(0, 60),
  marital: fc.constantFrom("", "", ...MARITAL),
  employment: fc.constantFrom("", ...EMPLOYMENT),
});
const countRows = (count) =>
  ["female", "male"].flatMap((sex) => ["0-14", "15-29", "30-59"].map((age) => ({ sex, age, count })));
const population = fc.oneof(
  fc.record({ cohort: fc.record({ size: fc.integer({ min: 1, max: 60 }), female: between(0.2, 0.8) }) }),
  fc.record({ table: fc.constant(countRows(100)), size: fc.integer({ min: 20, max: 120 }) }),
  fc.record({ people: fc.array(person, { minLength: 1, maxLength: 80, size: "max" }) }),
);

/** High rates, and marriage and births before adulthood, so that rare cases come up in a small population. */
const rates = fc.record({
  death: between(0.002, 0.05).map((rate) => [{ age: 0, rate }]),
  birth: between(0.02, 0.25).map((rate) => [{ age: "14-44", rate }]),
  emigration: sometimes(between(0, 0.03).map((rate) => [{ rate }])),
  return: sometimes(
    fc.tuple(between(0, 0.3), between(0, 0.6)).map(([early, late]) => [
      { yearsAbroad: "0-2", rate: early },
      { yearsAbroad: "3+", rate: late },
    ]),
  ),
  marital: fc.tuple(between(0.05, 0.6), between(0.05, 0.6), between(0, 0.2)).map(([women, men, divorce]) => [
    ...["NM", "D", "W"].flatMap((from) => [
      { from, to: "M", sex: "female", age: "14+", rate: women },
      { from, to: "M", sex: "male", age: "16+", rate: men },
    ]),
    { from: "M", to: "D", rate: divorce },
  ]),
  employment: fc.tuple(between(0.1, 1), between(0, 0.4)).map(([hired, fired]) => [
    { from: "NE", to: "E", age: "15+", rate: hired },
    { from: "E", to: "NE", rate: fired },
  ]),
});
const adjustments = fc.subarray([
  { rate: "marital", where: { employment: "E" }, multiply: 2 },
  { rate: "marital", where: { children: "1+" }, multiply: 0.5 },
  { rate: "death", where: { marital: "M" }, multiply: 0.7 },
  { rate: "birth", where: { apart: true }, multiply: 0.2 },
  { rate: "marital", where: { apart: 1, yearsAbroad: "2+" }, multiply: 2 },
  { rate: "birth", since: 2008, multiply: 0.6 },
  { rate: "birth", where: { marital: ["NM", "D", "W"] }, multiply: 0.1, keepAverage: true },
  { rate: "death", where: { employment: "E" }, multiply: 0.5, keepAverage: true },
  { rate: "employment", where: { marital: "M" }, to: "E", multiply: 3, keepAverage: true },
]);
const alignments = fc.subarray([
  { rate: "birth", totals: { 2003: 6, 2004: 0, 2016: 9 } },
  { rate: "death", sex: "male", totals: { 2000: 2, 2004: 4 } },
  { rate: "employment", from: "NE", to: "E", totals: { 2002: 5, 2018: 12 } },
]);

/** Small scenarios, as objects for `loadScenario`. The blocks named are always on, and the others often. */
export function randomScenarios(...always) {
  const blocks = Object.entries(BLOCKS).map(([name, { settings }]) => [name, settings]);
  const switches = fc.subarray(Object.keys(BLOCKS));
  const general = fc.record({
    seed: fc.nat(),
    start: fc.oneof(fc.constant(2000), between(1999, 2001)),
    end: fc.oneof(fc.constant(2024), between(2005, 2030)),
    maxAge: sometimes(between(61, 70)),
    adultAge: sometimes(between(15, 21)),
    sexRatio: series(0.8, 1.3),
    immigration: sometimes(between(0.1, 0.8).map(countRows)),
    netMigration: sometimes(
      fc
        .tuple(between(-1, 0.5), between(-1, 0.5))
        .map(([women, men]) => countRows(0).map((row) => ({ ...row, count: row.sex === "female" ? women : men }))),
    ),
    adjust: adjustments,
    align: alignments,
    population,
    rates,
  });
  return fc.tuple(general, fc.record(Object.fromEntries(blocks)), switches).map(([keys, settings, chosen]) => {
    const on = [...always, ...chosen].flatMap((name) => [name, ...BLOCKS[name].needs]);
    const states = { marital: MARITAL, employment: EMPLOYMENT };
    const scenario = { ...keys, states, ...Object.fromEntries(on.map((name) => [name, settings[name]])) };
    if (scenario.marriageMarket?.maxWives > 1) {
      const further = { from: "M", to: "M", sex: "male", age: "16+", rate: 0.3 };
      scenario.rates = { ...scenario.rates, marital: [...scenario.rates.marital, further] };
    }
    return JSON.parse(JSON.stringify(scenario));
  });
}

/** Holds `claim(keys)` over random scenarios. SCENARIO_RUNS asks for a longer search. */
export function forRandomScenarios(always, claim, runs = 40) {
  const numRuns = Number(process.env.SCENARIO_RUNS ?? runs);
  return fc.assert(fc.asyncProperty(fc.noBias(randomScenarios(...always)), claim), {
    seed: 1,
    numRuns,
    endOnFailure: true,
  });
}
