import { expect, test } from "vitest";
import { loadScenario } from "../../../src/scenario/load.js";
import { listedPeople, NO_MIGRANTS } from "../../support/households.js";
import { becomes, dies, EMPLOYMENT, errorsFrom, MARITAL, present, runLinked, stateOf } from "../../support/linked.js";
import { rows } from "../../support/loading.js";

/** Man 0 marries women 1, 2 and 3 as they turn 25, in 2001, 2002 and 2003. */
const family = (keys = {}, marital = []) =>
  listedPeople(["male,24,NM,NE", "female,24,NM,NE", "female,23,NM,NE", "female,22,NM,NE"], {
    marital: ["M,M,male,25+,", ...marital],
    marriageMarket: { maxWives: 3, patience: 20 },
    households: {},
    ...keys,
  });
const rowsOf = (events, one) =>
  events
    .filter(({ person, event }) => person === one && event === "marital")
    .map(({ from, to, detail, other }) => `${from}-${to} ${detail} ${other}`);

test("a man marries up to maxWives, and his wives share his household", async () => {
  const { kin, households, world, valueIn } = await runLinked(
    family({ marriageMarket: { maxWives: 2, patience: 20 } }),
  );
  expect(kin.spouses(0)).toEqual([1, 2]);
  expect(stateOf(world, 3, "marital")).toBe("NM");
  expect([1, 2, 3].map((one) => households.of.get(one) === households.of.get(0))).toEqual([true, true, false]);
  expect([valueIn(2009, "wivesWithCoWife"), valueIn(2009, "polygynousHusbands")]).toEqual([1, 1]);
});

test("he stays married until his last wife dies, and each loss is counted", async () => {
  const { events, total } = await runLinked(family(), {
    script: [2, 1, 3].map((wife, at) => [2006 + at, wife, dies]),
  });
  expect(rowsOf(events, 0)).toEqual([
    ...["NM-M wedding 1", "M-M wedding 2", "M-M wedding 3"],
    ...["M-M widowhood 2", "M-M widowhood 1", "M-W widowhood 3"],
  ]);
  expect([total("marriages"), total("widowhoods", "male")]).toEqual([3, 3]);
});

test("his death widows all his wives", async () => {
  const { events } = await runLinked(family(), { script: [[2006, 0, dies]] });
  for (const wife of [1, 2, 3]) expect(rowsOf(events, wife)).toEqual(["NM-M wedding 0", "M-W widowhood 0"]);
});

test("a divorced co-wife leaves with her children, and the others stay", async () => {
  const keys = family({ end: 2006.5, rates: { birth: { rows: [{ age: "28-29", rate: 3 }], per: 1 } } }, [
    "M,D,female,30+,",
  ]);
  const { households, people, world, events, total } = await runLinked(keys);
  const hers = present(world).filter((one) => one === 1 || people.mother.get(one) === 1);
  expect(hers.length).toBeGreaterThan(1);
  for (const one of present(world)) expect(households.of.get(one)).toBe(households.of.get(hers.includes(one) ? 1 : 0));
  expect(households.of.get(1)).toBeGreaterThan(households.of.get(0));
  expect([rowsOf(events, 0).at(-1), total("divorces")]).toEqual(["M-M divorce 1", 1]);
});

test("wives who join him abroad share one household, and the one who stays keeps hers", async () => {
  const leaves = becomes("country", "abroad");
  const joins = (simulation, wife) => {
    leaves(simulation, wife);
    simulation.kin.on.united.emit(wife, 0);
  };
  const script = [
    [2005, 0, leaves],
    [2006, 3, joins],
    [2007, 1, joins],
  ];
  const { households } = await runLinked(family(NO_MIGRANTS), { script });
  const homes = [0, 1, 2, 3].map((one) => households.of.get(one));
  expect(homes.map((home) => [households.size.get(home), households.country.get(home)])).toEqual([
    [3, 1],
    [3, 1],
    [1, 0],
    [3, 1],
  ]);
});

test("where brides are plenty, husbands take a second wife at the table's rate", async () => {
  const people = [
    ...Array(1000).fill("male,30,M"),
    ...Array(1000).fill("female,30,M"),
    ...Array(2000).fill("female,25,NM"),
  ];
  const { valueIn } = await runLinked({
    states: { marital: MARITAL },
    population: { people: rows("sex,age,marital", ...people) },
    rates: { marital: rows("from,to,sex,wives,rate", "NM,M,female,,0.1", "M,M,male,1,0.05") },
    marriageMarket: { maxWives: 4, window: 0 },
  });
  const share = valueIn(2010, "polygynousHusbands");
  expect(errorsFrom(1 - Math.exp(-0.5), 1000 * share, 1000)).toBeLessThan(3.5);
  expect(valueIn(2010, "wivesWithCoWife")).toBeCloseTo((2 * share) / (1 + share), 9);
});

test("surplus founding wives go to married men whose rates allow it, and no bachelor is made a husband", async () => {
  const men = [...Array(20).fill("male,50,M"), ...Array(20).fill("male,30,M"), ...Array(20).fill("male,18,")];
  const { kin, world } = await runLinked({
    end: 2000.0001,
    states: { marital: MARITAL },
    population: { people: rows("sex,age,marital", ...men, ...Array(65).fill("female,30,M")) },
    rates: { marital: rows("from,to,sex,age,rate", "NM,M,,18-24,0.2", "M,M,male,40+,0.05") },
    marriageMarket: { maxWives: 3 },
  });
  const wives = (first) => Array.from({ length: 20 }, (_, man) => kin.spouses(first + man).length);
  expect([0, 20, 40].map((first) => wives(first).reduce((sum, count) => sum + count))).toEqual([45, 20, 0]);
  expect(Math.max(...wives(0))).toBe(3);
  for (let man = 0; man < 40; man++) expect(kin.spouseAtEntry.get(man)).toBe(kin.spouse(man));
  expect(world.warnings).toEqual([]);
});

test.each([
  ["women", { sex: "female" }, { marriageMarket: { maxWives: 2 } }],
  ["both sexes", {}, { marriageMarket: { maxWives: 2 } }],
])("rates from M to M are refused for %s", async (_, cells, keys) => {
  const rates = { marital: [{ from: "M", to: "M", rate: 0.1, ...cells }] };
  const scenario = { start: 2000, end: 2001, states: { marital: MARITAL }, population: { cohort: { size: 2 } }, rates };
  await expect(loadScenario({ ...scenario, ...keys })).rejects.toThrow(/both "M"/);
});

test("without a market, men's rates from M to M are left out with a warning", async () => {
  const { inputs, warnings } = await loadScenario("senegal", { set: ["migration=null", "marriageMarket=null"] });
  const marital = inputs.rates.marital.covariates.findIndex(({ name }) => name === "marital");
  expect(inputs.rates.marital.cases.filter(({ levels, to }) => levels[marital] === to)).toEqual([]);
  expect(warnings.filter(({ cause }) => cause.includes("from M to M are unused"))).toHaveLength(1);
});

test("the singulate mean age and the employed share are those that their definitions give", async () => {
  // Half are single at 20–24, and a quarter from then on: (20 + 2.5 + 6.25 − 12.5) / 0.75.
  const single = (age) => (age < 20 ? 4 : age < 25 ? 2 : 1);
  const people = [12, 17, 22, 27, 32, 37, 42, 47, 52, 67].flatMap((age) =>
    [0, 1, 2, 3].map((one) => `female,${age},${one < single(age) ? "NM" : "M"},${age < 25 || age > 65 ? "E" : "NE"}`),
  );
  const { valueIn } = await runLinked({
    states: { marital: MARITAL, employment: EMPLOYMENT },
    population: { people: rows("sex,age,marital,employment", ...people) },
  });
  expect(valueIn(2000, "singulateMeanAge", "female")).toBeCloseTo(16.25 / 0.75, 9);
  expect(valueIn(2000, "singulateMeanAge", "male")).toBeUndefined();
  expect(valueIn(2000, "employedShare", "female")).toBe(2 / 8);
});
