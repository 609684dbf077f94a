import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describeInputs } from "../../../src/models/lifecourse/loading/describe.js";
import { runLifecourse } from "../../../src/models/lifecourse/run.js";
import { HistoryRows } from "../../../src/output/history-rows.js";
import { readEpisodes } from "../../../src/rates/estimation/read-episodes.js";
import { Findings } from "../../../src/tables/problems.js";
import {
  alike,
  expectHazards,
  expectShare,
  expectWithin,
  groupBy,
  integral,
  named,
  run,
  THROUGH_QUEUE,
} from "../../support/lives.js";
import { causes, folderWith, load, refusal } from "../../support/loading.js";

const cohort = (size) => ({ cohort: { size } });
const HEALTH = { health: ["well", "ill"] };

/** Each person's first unit exponential for death, which is their age at death under a rate of 1. */
async function drawsOf(keys) {
  const { events } = await run({ ...keys, adjust: [], rates: { death: [{ age: 0, rate: 1 }] } });
  return new Map(named(events, "death").map(({ person, time }) => [person, time - 2000]));
}

/** Holds each death to the moment at which the person's own draw is used up. */
async function expectInverted(keys, hazardOf, options) {
  const whole = { population: cohort(150), end: 2080, ...keys };
  const draws = await drawsOf(whole);
  const { events, people } = await run(whole, options);
  const byPerson = groupBy(events, ({ person }) => person);
  expect(named(events, "death").length).toBeGreaterThan(20);
  for (const one of people) {
    const own = byPerson.get(one.person) ?? [];
    const death = named(own, "death")[0];
    const hazard = hazardOf((death?.time ?? whole.end) - 2000, one, own);
    if (death) expect(Math.abs(hazard - draws.get(one.person))).toBeLessThan(1e-5);
    else expect(hazard).toBeLessThan(draws.get(one.person));
  }
}

const formula = (rate) => ({ rates: { death: [{ age: 0, rate }] } });

describe("each event falls where the cumulative hazard meets the person's draw", () => {
  test.each([
    ["0.001 * exp(0.09 * age)", (age) => (0.001 * Math.expm1(0.09 * age)) / 0.09],
    ["0.1 * exp(-0.05 * age)", (age) => -2 * Math.expm1(-0.05 * age)],
    ["0.002 + 0.001 * exp(0.09 * age)", (age) => 0.002 * age + (0.001 * Math.expm1(0.09 * age)) / 0.09],
    ["0.0015 * time^0.5", (age) => 0.001 * age ** 1.5],
    ["0.1 * age^-0.5", (age) => 0.2 * Math.sqrt(age)],
    ["1 / (60 - age)", (age) => -Math.log(1 - age / 60)],
    [
      "0.1 * logistic((year - 2030) / 5)",
      (age) => 0.5 * (Math.log1p(Math.exp((age - 30) / 5)) - Math.log1p(Math.exp(-6))),
    ],
    ["if(age < 20.25, 0.01, 0.05)", (age) => 0.01 * age + 0.04 * Math.max(0, age - 20.25)],
    ["0.1 * (age + year - 2000 > 50)", (age) => 0.1 * Math.max(0, age - 25)],
  ])("%s", (rate, hazardOf) => expectInverted(formula(rate), hazardOf));

  test("with rows of numbers and of formulas, a unit, and multipliers of both kinds", () => {
    const rows = [
      { age: 0, rate: 5 },
      { age: 20, rate: "frailty * age / 2" },
      { age: 40, rate: 30 },
    ];
    const adjust = [
      { rate: "death", where: { age: "10-49" }, multiply: "1 + frailty" },
      { rate: "death", where: { sex: "male" }, since: 2030, multiply: "discount(-0.01)" },
      { rate: "death", until: 2025, multiply: 0.5 },
    ];
    const rateOf =
      ({ frailty, sex }) =>
      (age) =>
        (age < 20 ? 0.005 : age < 40 ? (frailty * age) / 2000 : 0.03) *
        (age >= 10 && age < 50 ? 1 + frailty : 1) *
        (sex === "male" && age >= 30 ? Math.exp(0.01 * age) : 1) *
        (age < 25 ? 0.5 : 1);
    const hazardOf = (until, person) =>
      [0, 10, 20, 25, 30, 40, 50].reduce(
        (sum, low, at, all) =>
          sum + (low < until ? integral(rateOf(person), low, Math.min(until, all[at + 1] ?? 80), 500) : 0),
        0,
      );
    const attributes = { frailty: { start: "if(sex == 'male', 0.7, 1.2)" } };
    return expectInverted({ attributes, rates: { death: { rows, per: 1000 } }, adjust }, (until, { sex }) =>
      hazardOf(until, { sex, frailty: sex === "male" ? 0.7 : 1.2 }),
    );
  });

  test("with random rows and multipliers, which read an attribute and a state that changes", async () => {
    const FACTORS = [
      [1, () => 1],
      ["risk", () => 1.3],
      ["if(health == 'ill', 2, 0.5) * risk", (_, isIll) => (isIll ? 2.6 : 0.65)],
      ["risk * (health == 'well')", (_, isIll) => (isIll ? 0 : 1.3)],
      ["risk * exp(age / 50)", (age) => 1.3 * Math.exp(age / 50)],
      ["risk * (age + 1) / 30", (age) => (1.3 * (age + 1)) / 30],
      ["2 * logistic(age / 20 - risk)", (age) => 2 / (1 + Math.exp(1.3 - age / 20))],
    ];
    const factor = fc.constantFrom(...FACTORS);
    const multiplier = fc.record({ factor, low: fc.nat(6), width: fc.integer({ min: 1, max: 4 }) });
    const health = [
      { from: "well", to: "ill", rate: 0.05 },
      { from: "ill", to: "well", rate: 0.1 },
    ];
    const property = fc.asyncProperty(
      fc.tuple(factor, factor, factor),
      fc.array(multiplier, { maxLength: 3 }),
      (rows, multipliers) => {
        const death = rows.map(([text], at) => ({ age: 20 * at, rate: `0.03 * ${text}` }));
        const adjust = multipliers.map(({ factor, low, width }) => ({
          rate: "death",
          where: { age: `${10 * low}-${10 * (low + width) - 1}` },
          multiply: factor[0],
        }));
        const rateOf = (isIll) => (age) =>
          multipliers
            .filter(({ low, width }) => age >= 10 * low && age < 10 * (low + width))
            .reduce(
              (rate, { factor }) => rate * factor[1](age, isIll),
              0.03 * rows[Math.min(2, Math.floor(age / 20))][1](age, isIll),
            );
        function hazardOf(until, _person, events) {
          const changes = named(events, "health").map(({ time }) => time - 2000);
          const cuts = [0, 10, 20, 30, 40, 50, 60, 70, ...changes].filter((age) => age < until).sort((a, b) => a - b);
          const isIllAt = (age) => changes.filter((change) => change <= age).length % 2 === 1;
          return cuts.reduce(
            (sum, low, at) => sum + integral(rateOf(isIllAt(low)), low, cuts[at + 1] ?? until, 400),
            0,
          );
        }
        const keys = { states: HEALTH, attributes: { risk: { start: 1.3 } }, rates: { death, health }, adjust };
        return expectInverted({ ...keys, population: cohort(60) }, hazardOf);
      },
    );
    await fc.assert(property, {
      seed: Number(process.env.FUZZ_SEED ?? 1),
      numRuns: 25 * Number(process.env.FUZZ_TIMES ?? 1),
    });
  });

  test.each([
    ["one life after another", undefined],
    ["through the queue", THROUGH_QUEUE],
  ])("as another dimension's state and duration change, %s", (_, options) => {
    const rates = {
      death: [{ age: 0, rate: "if(health == 'ill', 0.2 * exp(-since('health')), 0.001 * since('health'))" }],
      health: [
        { from: "well", to: "ill", rate: 0.2 },
        { from: "ill", to: "well", rate: 0.5 },
      ],
    };
    function hazardOf(until, _person, events) {
      const times = [0, ...named(events, "health").map(({ time }) => time - 2000), until];
      const spells = times.slice(1).map((time, at) => time - times[at]);
      return spells.reduce((sum, years, at) => sum + (at % 2 ? -0.2 * Math.expm1(-years) : 0.0005 * years ** 2), 0);
    }
    return expectInverted({ states: HEALTH, rates }, hazardOf, options);
  });
});

describe("closed forms", () => {
  test("gamma frailty on a Gompertz curve gives the survival (1 + H / 2) ^ -2", async () => {
    const { events } = await run({
      end: 2120,
      population: cohort(50_000),
      parameters: { slope: 0.09 },
      attributes: { frailty: { start: "gamma(2, 0.5)" } },
      ...formula("frailty * 0.00005 * exp(slope * age)"),
    });
    const hazard = (age) => 2 * Math.log1p((0.00005 * Math.expm1(0.09 * age)) / 0.09 / 2);
    expectHazards(
      events,
      50_000,
      [40, 60, 80, 100, 115].map((age) => [2000 + age, hazard(age)]),
    );
  });

  test.each([0.4, 1.7])("a Weibull in duration, of shape %d, gives its spells", async (shape) => {
    const health = [
      { from: "well", to: "ill", age: "0-9", rate: 1 },
      { from: "ill", to: "cured", rate: "shape / 5 * (since('health') / 5) ^ (shape - 1)" },
    ];
    const { events } = await run({
      population: cohort(20_000),
      parameters: { shape },
      states: { health: ["well", "ill", "cured"] },
      rates: { health },
    });
    const spells = [...groupBy(events, ({ person }) => person).values()].map(
      ([ill, cured]) => (cured?.time ?? Infinity) - ill.time,
    );
    for (const years of [0.01, 1, 5, 12]) {
      expectShare(spells.filter((spell) => spell > years).length, spells.length, Math.exp(-((years / 5) ** shape)));
    }
  });

  test("competing formulas share the moves as their rates do, even where a rough table has none", async () => {
    const health = [
      { from: "well", to: "ill", rate: "0.02 * age" },
      { from: "well", to: "cured", rate: "0.1 * (frailty > 2)" },
    ];
    const keys = {
      attributes: { frailty: { start: "4 * (sex == 'male')" } },
      states: { health: ["well", "ill", "cured"] },
      rates: { health },
    };
    const { events } = await run({ ...keys, population: alike({ sex: "male", born: 2000, health: "well" }, 20_000) });
    const exact = integral((age) => 0.1 * Math.exp(-0.1 * age - 0.01 * age ** 2), 0, 50);
    expectShare(events.filter(({ to }) => to === "cured").length, 20_000, exact);
  });
});

describe("a formula that is only steps", () => {
  test("gives the very lives of the table that says the same", async () => {
    const keys = { population: cohort(500), states: HEALTH };
    const health = [{ from: "well", to: "ill", rate: 0.05 }];
    const birth = [
      { age: "15-49", parity: 0, rate: 0.2 },
      { age: "15-49", parity: "1+", rate: 0.05 },
    ];
    const death = [
      { health: "well", age: 0, rate: 0.01 },
      { health: "ill", age: 0, rate: 0.01 },
      { health: "ill", age: 30.5, rate: 0.1 },
    ];
    const rates = {
      health,
      birth: [{ age: "15-49", rate: "if(parity == 0, 0.2, 0.05)" }],
      death: [{ age: 0, rate: "if(health == 'ill' and age >= 30.5, 0.1, 0.01)" }],
    };
    const [plain, written] = [await run({ ...keys, rates: { health, birth, death } }), await run({ ...keys, rates })];
    expect(written.events).toEqual(plain.events);
  });

  test("is read from a file, beside numbers with a decimal comma", async () => {
    const path = folderWith({ "death.csv": "age;rate\n0;0,01\n10;base * 2\n20;base\n30;0.1 * base + age / 1000\n" });
    const { inputs } = await load({ parameters: { base: 0.02 }, rates: { death: path("death.csv") } });
    expect(inputs.rates.death.cases[0].cells.slice(0, 3).map(({ rate }) => rate)).toEqual([0.01, 0.04, 0.02]);
  });
});

test.each([
  ["1/100 + extra", 0.03],
  ["1/100 - extra/4", 0.005],
  ["1/100-extra/4", 0.005],
  ["1/1000 + if(age < 5, 0.2, 0)", 0.201],
  ["1/years", 0.2],
  ["2*1/100 * years", 0.1],
  ["5/1000", 0.005],
  ["5/1000/year", 0.005],
  ["5 per 1000", 0.005],
])("the rate %s is %d, in a file and in place", async (rate, value) => {
  const path = folderWith({ "ill.csv": `from,to,rate\nwell,ill,"${rate}"\n` });
  for (const health of [path("ill.csv"), [{ from: "well", to: "ill", rate }]]) {
    const { inputs } = await load({ states: HEALTH, parameters: { extra: 0.02, years: 5 }, rates: { health } });
    expect(inputs.rates.health.cases[0].cells[0].rate).toBeCloseTo(value, 12);
  }
});

test.each(["1/100 + extre", "1/100 + age/", "1/100 + 2/50", "0.05^2"])("%s in a file is refused", async (rate) => {
  const path = folderWith({ "ill.csv": `from,to,rate\nwell,ill,${rate}\n` });
  const { problems } = await refusal(
    load({ states: HEALTH, parameters: { extra: 0.02 }, rates: { health: path("ill.csv") } }),
  );
  expect(problems).toMatchObject([{ line: 2 }]);
});

test.each([
  ["the time in a state", "0.001 + 0.1 * (since('health') < 2 and age > 2)", {}],
  ["an attribute that changes", "0.001 + 0.1 * risk", { risk: { start: 0, on: { health: "to == 'ill'" } } }],
])("deaths by %s select founders' states as they do a cohort's", async (_, rate, attributes) => {
  const keys = {
    states: HEALTH,
    attributes,
    rates: { ...formula(rate).rates, health: [{ from: "well", to: "ill", rate: 0.05 }] },
  };
  const { people } = await run({ ...keys, end: 2001, population: alike({ age: 30 }, 8000) });
  const survival = (years) => Math.exp(-0.1 * (rate.includes("risk") ? years : Math.min(years, 2)));
  // Someone who falls ill before 2 meets the rate only from that age.
  const ill = integral(
    (age) => 0.05 * Math.exp(-0.05 * age) * survival(rate.includes("risk") || age > 2 ? 30 - age : age),
    0,
    30,
  );
  expectShare(people.filter(({ health }) => health === "ill").length, 8000, ill / (ill + Math.exp(-1.5)));
});

test("a short run's tables still reach the ages that its TFR needs", async () => {
  const { inputs } = await load({ end: 2005, rates: { birth: [{ age: "15-49", rate: "if(age < 35, 0.1, 0.01)" }] } });
  expect(describeInputs(inputs)).toContain("TFR: 2.150");
});

test("an episode ends where an attribute changes, and parity cannot be estimated by", async () => {
  const rates = { ...formula(0.03).rates, birth: [{ age: "15-49", rate: 0.1 }] };
  const attributes = { births: { start: 0, on: { birth: "births + 1", death: "-1" } } };
  const { inputs, seed } = await load({ population: cohort(200), attributes, rates });
  const kept = new HistoryRows();
  const keep = (batch) => kept.keep(batch);
  await runLifecourse(inputs, { seed, histories: keep, episodes: keep });
  const [events, episodes] = [kept.rows("events"), kept.rows("episodes")];
  const births = named(events, "birth");
  expect(episodes).toHaveLength(kept.rows("people").length + births.length);
  expect(named(episodes, "death")).toHaveLength(named(events, "death").length);
  for (const { id, start, stop, births: count } of episodes) {
    expect(count).toBe(births.filter(({ person, time }) => person === id && time < (start + stop) / 2).length);
  }
  const table = { file: "episodes.csv", columns: Object.keys(episodes[0]), rows: [] };
  expect(() => readEpisodes(table, { traits: ["parity"] }, new Findings())).toThrow(/a birth ends none/);
});

test("the rough table is for the attributes' means", async () => {
  const attributes = { risk: { start: "uniform(2, 4)" }, twice: { start: "2 * risk" } };
  const { inputs } = await load({ attributes, ...formula("0.01 * twice") });
  expectWithin(inputs.rates.death.cases[0].cells[0].rate, 0.06, (0.02 * Math.sqrt(1 / 3)) / Math.sqrt(2000));
});

describe("faults", () => {
  test("one in a formula names its file, its line and its place", async () => {
    const path = folderWith({ "death.csv": "age,rate\n0,0.01\n10,0.001 * exp(0.1 * aeg)\n" });
    const { problems } = await refusal(load({ rates: { death: path("death.csv") } }));
    expect(problems).toMatchObject([
      { line: 3, cause: expect.stringContaining("0.1 * ▶aeg"), fix: 'Did you mean "age"?' },
    ]);
  });

  test.each([
    ["0.03 - 0.001 * age", /turns negative .* aged 30\.000 in 2030\.000, with age = 30/],
    ["0.001 * (1 - (age / 20)^2)", /turns negative .* aged 20\.000/],
    ["if(age < 5, 0.001, -0.1)", /turns negative \(-0\.1\) for person 1, aged 5\.000/],
    ["0.001 * sqrt(7 - age) + 0.001", /gives NaN .* aged 7\.000/],
    ["0.01 / (sex == 'male')", /gives Infinity .* with sex = 'female'/],
    ["0.01 / age", /has no finite sum|gives Infinity/],
    ["floor(age * 1e7) * 1e-12", /jumps too often/],
  ])("the rate %s stops the run with the person and the values", async (rate, cause) => {
    expect(causes((await refusal(run(formula(rate)))).problems)).toMatch(cause);
  });

  test("a rate that is negative only where nobody gets is no fault", async () => {
    const rates = { death: [{ age: 0, rate: 5 }], health: [{ from: "well", to: "ill", rate: "0.03 - 0.001 * age" }] };
    expect(
      named((await run({ states: HEALTH, rates: { ...rates, death: { rows: rates.death, per: 1 } } })).events, "death"),
    ).toHaveLength(10);
  });

  test("a cycle of huge rates is stopped", async () => {
    const health = [
      { from: "well", to: "ill", rate: "1e9 * frailty" },
      { from: "ill", to: "well", rate: "1e9 * frailty" },
    ];
    const { problems } = await refusal(
      run({ attributes: { frailty: { start: 1 } }, states: HEALTH, rates: { health } }),
    );
    expect(causes(problems)).toMatch(/over 100 events a year/);
  });

  test.each([
    [formula("0.1 * household.size"), /`household` has no value without `households`/],
    [formula("0.1 * (father.alive == 0)"), /`father` has no value without `marriageMarket`/],
    [formula("1 - 2 * 1"), /gives the negative rate -1/],
    [
      { rates: { death: { rows: [{ age: 0, rate: "0.001 * age" }], values: "probabilities" } } },
      /a formula can only be a rate/,
    ],
    [{ ...formula(0.01), adjust: [{ rate: "death", multiply: "1 - 2" }] }, /gives -1/],
  ])("%j is refused", async (keys, cause) => {
    expect(causes((await refusal(load(keys))).problems)).toMatch(cause);
  });
});

test("lives are the same compiled and as written, and on one thread or two", async () => {
  const { inputs, seed } = await load({
    population: cohort(3000),
    states: HEALTH,
    attributes: { frailty: { start: "gamma(0.7, 1) + beta(2, 3) + lognormal(0, 0.1)" } },
    rates: {
      death: [{ age: 0, rate: "frailty * 0.001 * exp(0.07 * age)" }],
      health: [
        { from: "well", to: "ill", rate: "0.1 * logistic(age / 20 - frailty) * (1 + (exp(age / 9) > 4))" },
        { from: "ill", to: "well", rate: "0.3 * sqrt(since('health')) + 0 * floor(age)" },
      ],
    },
    adjust: [{ rate: "death", where: { age: "20-39" }, multiply: "max(1, abs(log(frailty)))" }],
  });
  async function eventsOf(options) {
    const kept = new HistoryRows();
    await runLifecourse(inputs, { seed, histories: (batch) => kept.keep(batch), ...options });
    return JSON.stringify(kept.rows("events"));
  }
  expect(
    (await eventsOf({ engine: "compiled", threads: 2 })) === (await eventsOf({ engine: "plain", threads: 1 })),
  ).toBe(true);
});
