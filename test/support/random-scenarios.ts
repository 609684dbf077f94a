import fc from "fast-check";
import { rows } from "./loading.js";

const hundredths = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);
const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const partOfYear = fc.oneof(fc.constant(0), fc.constant(0.5), hundredths(0, 1));

const POPULATIONS = [
  { cohort: { size: 150 } },
  { table: rows("sex,age,count", "female,0-49,3000", "female,50+,700", "male,0-49,2500", "male,50+,500"), size: 500 },
  {
    // Whole ages put birthdays, retirements and the age limit on the very moment of a census.
    people: rows("sex,age,employment", "female,0,", "female,20,E", "male,30,U", "female,24.5,", "male,59,E"),
    size: 200,
  },
];

const AT_BIRTH = [
  { health: { shares: { well: { 1980: 0.5, 2060: 0.9 }, ill: { 1980: 0.5, 2060: 0.1 } } } },
  { health: { inherit: "mother", otherwise: { shares: { well: 0.8, frail: 0.2 } } } },
  {
    health: {
      cases: [
        { where: { mother: { employment: "E" } }, shares: { well: 1 } },
        { where: { sex: "male", mother: { employment: "U" } }, shares: { well: 0.4, ill: 0.6 } },
        { where: { sex: "female", mother: { employment: "U" } }, shares: { well: 0.7, frail: 0.3 } },
      ],
    },
  },
];

const changesAtAges = (probability) => [
  { dimension: "health", age: 1.5, from: "well", to: "ill", probability, where: { mother: { employment: "U" } } },
  { dimension: "health", age: 1.5, to: "frail", probability: { 1990: 0.4, 2050: 0.1 } },
  { dimension: "health", age: 20, to: "well", probability, where: { employment: "E" } },
  { dimension: "employment", age: 20, to: "E", probability: 0.5, where: { sex: "female" } },
];

/** Small scenarios of lives that do not interact, which between them use every kind of rate, entry and exit. */
export const independentLives = fc
  .record({
    seed: fc.nat(),
    year: fc.constantFrom(0, 1990, 2040),
    opening: partOfYear,
    years: fc.integer({ min: 2, max: 35 }),
    closing: partOfYear,
    population: fc.constantFrom(...POPULATIONS),
    maxAge: sometimes(fc.constantFrom(60, 62.5, 90)),
    retirement: sometimes(fc.constantFrom({ age: 30 }, { age: 60 }, { age: 41.7 })),
    arrivals: sometimes(hundredths(1, 10)),
    // Net departures would link lives.
    netMigration: sometimes(hundredths(1, 5).map((count) => rows("sex,age,count", `male,20-29,${count}`))),
    leaving: sometimes(hundredths(0, 0.03)),
    risk: hundredths(0, 3),
    rate: hundredths(0.05, 0.5),
    byParity: fc.boolean(),
    atBirth: sometimes(fc.constantFrom(...AT_BIRTH)),
    atAge: sometimes(hundredths(0, 0.6).map(changesAtAges)),
  })
  .map(({ year, opening, years, closing, arrivals, leaving, risk, rate, byParity, ...keys }) => ({
    ...Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined)),
    start: year + opening,
    end: year + years + closing,
    states: { employment: ["U", "E"], health: ["well", "ill", "frail"] },
    rates: {
      death: rows("age,rate", "0,0.05", "1,0.01", "40.5,0.05", "70,0.3"),
      birth: byParity
        ? rows("age,parity,duration,rate", "15-44,0,0,0.2", "15-44,1+,0,0", `15-44,1+,0.75,${rate / 3}`)
        : rows("age,rate", `15-44,${rate / 3}`),
      employment: rows("from,to,duration,rate", `U,E,0,${rate}`, "U,E,1.5,0.1", "E,U,,0.1"),
      health: rows(
        "from,to,employment,rate",
        "well,ill,U,0.1",
        "well,ill,E,0.03",
        "well,frail,,0.01",
        `ill,well,,${rate}`,
      ),
      ...(leaving === undefined ? {} : { emigration: [{ rate: leaving }] }),
    },
    adjust: [
      { rate: "death", where: { health: "ill" }, multiply: risk },
      { rate: "birth", where: { employment: "E" }, since: year + 1.25, multiply: risk / 2 },
    ],
    ...(arrivals ? { immigration: rows("sex,age,count", `female,15-39,${arrivals}`, `male,0-59,${arrivals}`) } : {}),
  }));
