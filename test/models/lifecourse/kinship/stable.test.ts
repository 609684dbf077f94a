import { beforeAll, expect, test } from "vitest";
import { deviation, mean } from "../../../support/linked.js";
import { expectMean, expectWithin, integral, run, sum } from "../../../support/lives.js";

// A growing population: a TFR of 2.75, and half of all children are girls.
const DEATH = [
  [0, 0.02],
  [5, 0.004],
  [40, 0.015],
  [60, 0.06],
];
const BIRTH = [
  [0, 0],
  [15, 0.05],
  [20, 0.15],
  [30, 0.1],
  [40, 0],
];
const SEEDS = 40;
const AGES = [0, 20, 40, 60];

const cumulative = (rates, age) =>
  sum(rates.map(([from, rate], at) => rate * Math.max(0, Math.min(age, rates[at + 1]?.[0] ?? Infinity) - from)));
const l = (age) => Math.exp(-cumulative(DEATH, age));
const m = (age) => BIRTH.findLast(([from]) => from <= age)[1] / 2;
/** Cut where the birth rate jumps. */
const overFertileAges = (of, low = 15, high = 40) =>
  sum(
    [15, 20, 25, 30, 35].map((from) => {
      const [a, b] = [Math.max(low, from), Math.min(high, from + 5)];
      return a < b ? integral(of, a, b, 8) : 0;
    }),
  );

/** Lotka's equation, by iteration. */
let r = 0;
for (let step = 0; step < 30; step++) r += Math.log(overFertileAges((x) => Math.exp(-r * x) * l(x) * m(x))) / 28;
const stable = (age) => Math.exp(-r * age) * l(age);
const overMothersAges = (of) => overFertileAges((x) => stable(x) * m(x) * of(x));

/** Goodman, Keyfitz and Pullum (1974): the living kin of a woman of age a, whose mother bore her at age x. */
const FORMULAS = {
  mother: (a) => overMothersAges((x) => l(x + a) / l(x)),
  daughters: (a) => overFertileAges((y) => m(y) * l(a - y), 15, a),
  "maternal-sisters": (a) =>
    overMothersAges((x) => {
      const older = overFertileAges((y) => m(y) * l(a + x - y), 15, x);
      const younger = overFertileAges((y) => (l(y) / l(x)) * m(y) * l(a + x - y), x, x + a);
      return older + younger;
    }),
};
const exact = (kin, age) =>
  integral((a) => stable(a) * FORMULAS[kin](a), age, age + 5, 10) / integral(stable, age, age + 5, 10);

const asRows = (rates) => rates.map(([age, rate]) => ({ age, rate }));
const STABLE = {
  end: 2100,
  sexRatio: 1,
  population: {
    table: Array.from({ length: 40 }, (_, age) => ({ sex: "female", age: `${age}-${age}`, count: stable(age + 0.5) })),
    size: 2000,
  },
  rates: { death: asRows(DEATH), birth: asRows(BIRTH) },
};

const runs = [];
beforeAll(async () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { tables } = await run({ ...STABLE, seed }, { events: false, kinship: true, threads: 1 });
    runs.push(tables.kinship.filter(({ year, sex }) => year === 2100 && sex === "female"));
  }
}, 60_000);
const cells = (kin, age) => runs.map((rows) => rows.find((row) => row.kin === kin && row.age === age));
const means = (kin, age) => cells(kin, age).map((row) => row.mean);

test.each(Object.keys(FORMULAS))("%s in a stable population: as in the Goodman–Keyfitz–Pullum formula", (kin) => {
  for (const age of AGES) {
    expect(cells(kin, age).every(({ observed, biased }) => observed === 1 && biased === 0)).toBe(true);
    expectMean(means(kin, age), exact(kin, age), `at ${age}:`);
  }
});

test("the standard error is the spread between seeds, though sisters have like counts", () => {
  const ratios = [0, 10, 20, 30, 40, 50, 60].map((age) => {
    const variance = (deviation(means("maternal-sisters", age)) ** 2 * SEEDS) / (SEEDS - 1);
    return variance / mean(cells("maternal-sisters", age).map(({ se }) => se ** 2));
  });
  expectWithin(mean(ratios), 1, Math.sqrt(2 / (SEEDS - 1) / ratios.length), "", 3);
});
