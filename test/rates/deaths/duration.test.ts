import { expect, test } from "vitest";
import { planOrRefuse, solve } from "../../../src/models/lifecourse/expect/solve.js";
import { describeInputs } from "../../../src/models/lifecourse/loading/describe.js";
import { alike, expectShare, integral, named, run, THROUGH_QUEUE } from "../../support/lives.js";
import { load, refusal, rows } from "../../support/loading.js";

const SIZE = 10_000;
const states = { health: ["well", "ill"], region: ["north", "south"] };
const health = rows("from,to,rate", "well,ill,0.2");
const death = rows("health,duration,rate", "well,,0.01", "ill,0,0.5", "ill,1,0.05");
const survivesIll = (years) => Math.exp(-0.5 * Math.min(years, 1) - 0.05 * Math.max(0, years - 1));
const well = (years) => Math.exp(-0.21 * years);
const ill = (years) => integral((onset) => 0.2 * well(onset) * survivesIll(years - onset), 0, years);
const SPELLINGS = {
  rows: { rates: { health, death } },
  adjust: {
    rates: { health, death: rows("health,rate", "well,0.01", "ill,0.05") },
    adjust: [{ rate: "death", where: { health: "ill", duration: "<1" }, multiply: 10 }],
  },
  causes: {
    rates: {
      health,
      death: rows("cause,health,duration,rate", "other,,,0.01", "acute,ill,<1,0.45", "chronic,ill,,0.04"),
    },
  },
  formula: { rates: { health, death: [{ rate: "if(health == 'well', 0.01, if(since('health') < 1, 0.5, 0.05))" }] } },
};

test.each(Object.keys(SPELLINGS))("death by time in a state, as %s, has the closed form's survivors", async (name) => {
  const keys = { end: 2006, states, population: { cohort: { size: SIZE } }, ...SPELLINGS[name] };
  const [{ events }, queued] = [await run(keys), await run(keys, THROUGH_QUEUE)];
  expectShare(named(events, "death").length, SIZE, 1 - well(6) - ill(6));
  expect(named(queued.events, "death")).toHaveLength(named(events, "death").length);
  const { quantities } = await solve(planOrRefuse((await load(keys)).inputs, 1e6));
  expect(quantities.get("people in 2006: health ill") / SIZE).toBeCloseTo(ill(6), 3);
});

test("a move in another dimension does not restart the time, and a founder's given duration counts", async () => {
  const region = rows("from,to,rate", "north,south,3", "south,north,3");
  const population = alike({ age: 40, health: "ill", region: "north", duration: 0.75 });
  const { events } = await run({ end: 2002, states, population, rates: { death, region } });
  expectShare(named(events, "death").length, SIZE, 1 - survivesIll(2.75) / survivesIll(0.75));
});

test("imputed pasts lose those who die early in an illness, in a run and in expect", async () => {
  const keys = { end: 2000.001, states, population: alike({ age: 6 }), ...SPELLINGS.rows };
  const exact = ill(6) / (ill(6) + well(6));
  expectShare((await run(keys)).people.filter((one) => one.health === "ill").length, SIZE, exact);
  const { quantities } = await solve(planOrRefuse((await load(keys)).inputs, 1e6));
  expect(quantities.get("people in 2000: health ill") / SIZE).toBeCloseTo(exact, 3);
});

test("check gives the life expectancy of a life spent in each state", async () => {
  const lines = describeInputs((await load({ states, ...SPELLINGS.rows })).inputs);
  const shortest = -Math.expm1(-0.5) / 0.5 + Math.exp(-0.5) / 0.05;
  expect(lines).toContain(`Life expectancy at birth, male: ${shortest.toFixed(2)} to 100.00`);
});

test("a process can multiply death by duration only where the scenario's rates count it", async () => {
  const processes = [{ name: "mine", adjust: () => SPELLINGS.adjust.adjust, setUp() {} }];
  await load({ states, rates: { death } }, { processes });
  const { message } = await refusal(load({ states, rates: SPELLINGS.adjust.rates }, { processes }));
  expect(message).toMatch(/Put this entry in the scenario's `adjust`/);
});

test("choosing one duration of a select table gives rates for any duration", async () => {
  const { inputs } = await load({
    rates: { death: { rows: rows("duration,rate", "0,0.01", "2,0.02"), where: { duration: 2 } } },
  });
  expect(inputs.rates.death).toEqual((await load({ rates: { death: [{ rate: 0.02 }] } })).inputs.rates.death);
});

test.each([
  [{ rates: { death: rows("duration,rate", "0,0.5", "1,0.05") } }, /no state is named.*since\('health'\)/],
  [
    { rates: { death: rows("health,region,duration,rate", "well,,,0.01", "ill,north,0,0.5", "ill,south,,0.1") } },
    /of health or of region.*since/,
  ],
  [
    { rates: { death }, adjust: [{ rate: "death", where: { region: "north", duration: 0 }, multiply: 2 }] },
    /of region here, and of health.*since\('region'\)/,
  ],
  [{ rates: { death: rows("health,duration,rate", "well,,0.01", "ill,0-4,0.5") } }, /no death rate from duration 5 on/],
  [
    { rates: { death: rows("health,duration,rate", "well,,0.01", "ill,1+,0.5") } },
    /no death rate from duration 0 to 1/,
  ],
])("a duration that is unclear or incomplete is refused: %#", async (more, message) => {
  const { problems } = await refusal(load({ states, ...more }));
  expect(problems.map(({ cause, fix }) => `${cause} ${fix}`).join()).toMatch(message);
});
