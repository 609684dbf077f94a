import { describe, expect, test } from "vitest";
import { loadScenario, simulate } from "../../../../src/index.js";
import { doubts, gompertz } from "../../../support/doubts.js";
import { causes, folderWith, load, refusal } from "../../../support/loading.js";

const csv = (rows) => `age,rate\n${rows.map(({ age, rate }) => `${age},${rate}\n`).join("")}`;
const deaths = (death, keys = {}) => doubts({ rates: { death }, ...keys });
const aged = (age) => ({ population: { table: [{ sex: "male", age, count: 10 }] } });

describe("life expectancy", () => {
  test.each([
    [0.1, "10 years"],
    [0.004, "250 years"],
  ])("a constant rate of %s is warned of with its reciprocal, at the table's file", async (rate, years) => {
    const path = folderWith({ "deaths.csv": csv([{ age: 0, rate }]) });
    const { warnings } = await load({ rates: { death: path("deaths.csv") } });
    expect(warnings).toHaveLength(1);
    expect(warnings[0].file).toMatch(/deaths\.csv$/);
    expect(warnings[0].cause).toMatch(new RegExp(`life expectancy of ${years}.*\\[life-expectancy\\]$`));
  });

  test("ordinary tables and constant rates within the range pass", async () => {
    for (const death of [gompertz(), [{ rate: 0.01 }], [{ rate: 0.06 }]]) expect(await deaths(death)).toEqual([]);
  });

  test("rates per 100 are warned of, and `per`, as the fix says, ends that", async () => {
    const rows = [{ age: 0, rate: 1.25 }];
    expect((await load({ rates: { death: rows } })).warnings[0].fix).toContain("`per`");
    const { inputs, warnings } = await load({ rates: { death: { rows, per: 100 } } });
    expect([inputs.rates.death.cases[0].cells[0].rate, warnings]).toEqual([0.0125, []]);
  });

  test("rates divided twice are blamed on their unit, and not on their open group", async () => {
    expect(await deaths(gompertz(100, 0.001))).toEqual(["life-expectancy"]);
  });

  test("one sex in one period is enough, if the run has both", async () => {
    const rate = (sex, year) => (sex === "male" && year === 2030 ? 0.2 : 0.02);
    const death = ["female", "male"].flatMap((sex) =>
      [2000, 2030].map((year) => ({ sex, year, rate: rate(sex, year) })),
    );
    expect(causes((await load({ rates: { death } })).warnings)).toContain('5 years for "sex male" in 2030');
    expect(await deaths(death, { end: 2030 })).toEqual([]);
    expect(await deaths(death, { population: { cohort: { size: 10, female: 1 } } })).toEqual([]);
  });

  test("one state may be out of range, but not all that people can be in", async () => {
    const byHealth = (well, ill, onset = 0.01) =>
      doubts({
        states: { health: ["well", "ill"] },
        rates: {
          death: Object.entries({ well, ill }).map(([health, rate]) => ({ health, rate })),
          health: [{ from: "well", to: "ill", rate: onset }],
        },
      });
    expect(await byHealth(0.001, 0.5)).toEqual([]);
    expect(await byHealth(0.2, 0.5)).toEqual(["life-expectancy"]);
    expect(await byHealth(0.001, 0.5, 0)).toEqual(["life-expectancy"]);
  });

  test("ages that nobody in the run has are not held against a table", async () => {
    expect(await deaths(gompertz(49), { maxAge: 50 })).toEqual([]);
    expect(await deaths([{ rate: 0.1 }], { maxAge: 1 })).toEqual([]);
    expect(await deaths([{ rate: 0.15 }], aged("80-84"))).toEqual([]);
    expect(await deaths(gompertz(49, 0.001), { maxAge: 50 })).toEqual(["life-expectancy"]);
    expect(await deaths([{ rate: 1.2 }], aged("60-64"))).toEqual(["life-expectancy"]);
  });

  test("`adjust` is blamed when it takes a table out of range, and credited when it brings one in", async () => {
    const adjusted = (rate, multiply) => load({ rates: { death: [{ rate }] }, adjust: [{ rate: "death", multiply }] });
    expect(causes((await adjusted(0.02, 10)).warnings)).toMatch(/^with `adjust`.* 5 years/);
    expect((await adjusted(0.2, 0.1)).warnings).toEqual([]);
    expect((await adjusted(0.02, 0)).warnings).toEqual([]);
  });

  test("a typed rate of 0 switches death off, while a file of zeros is warned of", async () => {
    expect(await deaths([{ rate: 0 }])).toEqual([]);
    expect(await deaths(folderWith({ "d.csv": "age,rate\n0,0\n50,0\n" })("d.csv"))).toEqual(["life-expectancy"]);
  });
});

describe("the open age group", () => {
  test.each([64, 84])("a table that stops at %s is warned of at its last row", async (last) => {
    const rows = gompertz(last);
    const { warnings } = await load({ rates: { death: folderWith({ "d.csv": csv(rows) })("d.csv") } });
    const warning = warnings.find(({ cause }) => cause.endsWith("[open-age-group]"));
    expect(warning.line).toBe(last + 2);
    expect(warning.cause).toContain(`live ${+(1 / rows[last].rate).toPrecision(3)} more years`);
  });

  test.each([64, 84])("both fixes end the warning of a table that stops at %s", async (last) => {
    let [alive, years] = [1, 0];
    for (const { rate } of gompertz(130).slice(last + 1)) {
      years += (alive * (1 - Math.exp(-rate))) / rate;
      alive *= Math.exp(-rate);
    }
    expect(await deaths([...gompertz(last), { age: last + 1, rate: 1 / years }])).toEqual([]);
    expect(await deaths(gompertz(last), { maxAge: last + 1 })).toEqual([]);
  });

  test("a simple table of two rates passes", async () => {
    expect(await deaths([0, 50].map((age) => ({ age, rate: age ? 0.04 : 0.02 })))).toEqual([]);
  });
});

describe("fertility", () => {
  const births = (birth, keys = {}, rates = {}) => doubts({ rates: { death: gompertz(), birth, ...rates }, ...keys });
  const marital = [{ states: { marital: ["NM", "M"] } }, { marital: [{ from: "NM", to: "M", age: "18+", rate: 0.1 }] }];

  test("births from age 0 are warned of, and a lowest age ends that", async () => {
    expect(await births([{ age: "0-39", rate: 0.05 }])).toEqual(["births-under-10"]);
    expect(await births([{ age: "10-39", rate: 0.05 }])).toEqual([]);
  });

  test("a state or parity that no child has needs no lowest age", async () => {
    expect(await births([{ marital: "M", age: "0-49", rate: 0.2 }], ...marital)).toEqual([]);
    const byParity = [
      { parity: 0, age: "15-49", rate: 0.1 },
      { parity: 1, age: "0-49", rate: 0.1 },
    ];
    expect(await births(byParity)).toEqual([]);
  });

  test.each([0, 0.001, 0.5])("a rate of %s for 30 years is warned of with 30 times that", async (rate) => {
    const { warnings } = await load({ rates: { death: gompertz(), birth: [{ age: "15-44", rate }] } });
    expect(causes(warnings)).toMatch(new RegExp(`^the birth rates imply a TFR of ${30 * rate},.*total-fertility]$`));
  });

  test("marital rates may sum above 12, but not without limit", async () => {
    expect(await births([{ marital: "M", age: "15-49", rate: 0.45 }], ...marital)).toEqual([]);
    expect(await births([{ marital: "M", age: "15-49", rate: 1.5 }], ...marital)).toEqual(["total-fertility"]);
  });

  test("rates by parity or duration are judged by the births that they lead to", async () => {
    const age = "15-49";
    expect(await births([{ parity: "0-2", age, rate: 1 }])).toEqual([]);
    expect(await births([0, "1+"].map((parity) => ({ parity, age, rate: 1 })))).toEqual(["total-fertility"]);
    // A wait of 4 years and then a mean of 1 gives about 35 / 5 births, and a wait of 1 gives about 35 / 2.
    expect(await births([{ duration: "4+", age, rate: 1 }])).toEqual([]);
    expect(await births([{ duration: "1+", age, rate: 1 }])).toEqual(["total-fertility"]);
  });

  test("`adjust` counts towards the TFR, unless it switches births off", async () => {
    const times = (multiply) => births([{ age: "20-39", rate: 0.1 }], { adjust: [{ rate: "birth", multiply }] });
    expect([await times(10), await times(0)]).toEqual([["total-fertility"], []]);
  });
});

describe("allow", () => {
  const keys = { rates: { death: [{ rate: 0.1 }], birth: [{ age: "5-39", rate: 0.1 }] } };

  test("it silences only the warnings that it names, and each fix keeps those already allowed", async () => {
    const { warnings } = await load({ ...keys, allow: ["life-expectancy"] });
    expect(warnings).toHaveLength(1);
    const [, list] = /`allow: (.*)`/.exec(warnings[0].fix);
    expect(await doubts(keys, { set: [`allow=${list}`] })).toEqual([]);
  });

  test("it changes no result", async () => {
    const scenario = { start: 2000, end: 2050, population: { cohort: { size: 200 } }, ...keys };
    const warned = await simulate(await loadScenario(scenario));
    const quiet = await simulate(await loadScenario({ ...scenario, allow: ["life-expectancy", "births-under-10"] }));
    expect([warned.run.warnings.length, quiet.run.warnings.length]).toEqual([2, 0]);
    expect(quiet.events).toEqual(warned.events);
  });

  test("an unknown name is refused with the names, one of which then works", async () => {
    const [{ fix }] = (await refusal(load({ ...keys, allow: ["e0"] }))).problems;
    expect(fix).toMatch(/life-expectancy.*open-age-group.*unused-adjustment/);
    expect(await doubts({ ...keys, allow: ["life-expectancy"] })).toEqual(["births-under-10"]);
  });
});
