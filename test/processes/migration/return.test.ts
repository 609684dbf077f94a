import { ok } from "node:assert/strict";
import { expect, test } from "vitest";
import { loadScenario } from "../../../src/scenario/load.js";
import { atEveryCensus, EMPLOYMENT, errorsFrom, present, runLinked, stateOf } from "../../support/linked.js";
import { rows } from "../../support/loading.js";
import { forRandomScenarios } from "../../support/random-linked.js";

/** 2,000 immortal people who start abroad, and who never leave home again. */
const abroad = (rates, more = {}) => ({
  states: { employment: EMPLOYMENT },
  population: { table: rows("sex,age,count", "female,20-29,1000", "male,20-29,1000") },
  ...{ households: {}, network: {}, budget: {}, migration: { abroad: 1, baseline: -100 } },
  rates: { death: [{ age: 0, rate: 0 }], ...rates },
  ...more,
});
const quarterInFive = -Math.log(0.75) / 5;
const bySpell = rows("yearsAbroad,rate", `0-4,${quarterInFive}`, "5+,0.3");

test("one in four is back after five years, and then the rate for 5+ takes over", async () => {
  const { valueIn, total } = await runLinked(abroad({ return: bySpell }));
  expect(errorsFrom(0.25, valueIn(2005, "residents"), 2000)).toBeLessThan(3.5);
  expect(errorsFrom(1 - 0.75 * Math.exp(-0.3), valueIn(2006, "residents"), 2000)).toBeLessThan(3.5);
  expect(errorsFrom(1 - 0.75 * Math.exp(-1.5), valueIn(2010, "residents"), 2000)).toBeLessThan(3.5);
  expect(total("returns")).toBe(valueIn(2010, "residents"));
  expect(total("netDepartures")).toBe(-total("returns"));
});

test("`adjust` acts on return rates, at years abroad that the table does not name", async () => {
  const adjust = [{ rate: "return", where: { yearsAbroad: "0-2" }, multiply: 0 }];
  const { valueIn } = await runLinked(abroad({ return: [{ rate: 0.2 }] }, { adjust, end: 2005 }));
  expect(valueIn(2003, "residents")).toBe(0);
  expect(errorsFrom(1 - Math.exp(-0.4), valueIn(2005, "residents"), 2000)).toBeLessThan(3.5);
});

test("without return rates, `returns` is 0 in every year", async () => {
  const { series } = await runLinked(abroad({}, { end: 2002 }));
  expect(series("returns").map(({ value }) => value)).toEqual([0, 0]);
});

test("without migration, return rates are unused and nobody is apart or has years abroad", async () => {
  const death = rows("age,apart,yearsAbroad,rate", "0,no,0,0", "0,no,1+,1", "0,yes,,1");
  const adjust = [{ rate: "return", multiply: 2 }];
  const { total, series } = await runLinked(abroad({ return: bySpell, death }, { migration: null, adjust, end: 2003 }));
  expect([total("deaths"), series("returns")]).toEqual([0, []]);
});

test.each([
  [{ return: [{ duration: 0, rate: 0.1 }] }, /yearsAbroad/],
  [{ return: [{ apart: 2, rate: 0.1 }] }, /cannot read apart "2"/],
])("%j is refused", (rates, message) =>
  expect(loadScenario({ start: 2000, end: 2001, ...abroad(rates) })).rejects.toThrow(message),
);

const differsAtThree = (rates) => rates !== undefined && rates[0].rate !== rates[1].rate;

test("the counters, the order of moves and the care of children hold in random societies", async () => {
  const seen = { apart: 0, years: 0, repeats: 0, bornAbroad: 0, following: 0, split: 0, alone: 0 };
  await forRandomScenarios(["migration", "marriageMarket"], async (keys) => {
    keys.adjust = [
      { rate: "birth", where: { apart: "yes" }, multiply: 0.5 },
      { rate: "death", where: { yearsAbroad: "4+" }, multiply: 0.5 },
    ];
    const watch = ({ world, kin, links: { households, accounts } }, { migration, adultAge }) => {
      const { people } = world;
      const moved = [];
      world.on.entered.listen((one) => (moved[one] = world.now));
      world.on.changed.listen((one, dimension) => {
        if (dimension !== world.space.country) return;
        moved[one] = world.now;
        ok(stateOf(world, one, "employment") === "NE" && accounts.wage.get(one) === 0);
      });
      atEveryCensus(world, () => {
        for (const one of present(world)) {
          const country = people.country(one);
          const spouses = present(world).filter((other) => kin.spouse(other) === one || kin.spouse(one) === other);
          const isApart = spouses.length > 0 && spouses.every((spouse) => people.country(spouse) !== country);
          ok(people.counter("apart").get(one) === +isApart);
          // An anniversary at the moment of the census comes after it.
          // The counter moves only at the years at which some rate changes.
          const whole = country * Math.floor(world.now - moved[one] - 1e-9);
          const years = whole >= 4 ? 4 : whole === 3 && differsAtThree(keys.rates.return) ? 3 : 0;
          ok(people.counter("yearsAbroad").get(one) === years);
          seen.apart += +isApart;
          seen.years += years;

          const members = households.members(households.of.get(one));
          const here = members.filter((member) => people.country(member) === country);
          const ownAge = country === 1 ? Math.min(adultAge, migration.minAge) : adultAge;
          if (world.now === world.start || world.age(one) >= ownAge || here.length === members.length) continue;
          const isAlone = !here.some((member) => world.age(member) >= ownAge || kin.spouse(member) >= 0);
          // At home there may be no host at all.
          ok(!(isAlone && country === 1));
          seen.split++;
          seen.alone += +isAlone;
        }
      });
    };
    const { events, people, world, series, valueIn } = await runLinked(keys, { watch });
    const where = new Map();
    for (const { person, from, to, detail } of events.filter(({ event }) => event === "migration")) {
      const entry = ["home", "abroad"][world.space.countryOf(people.stateAtEntry.get(person))];
      ok(from === (where.get(person) ?? entry));
      if (to === "abroad" && where.has(person)) seen.repeats++;
      if (entry === "abroad" && people.born.get(person) > world.start) seen.bornAbroad++;
      if (to === "home" && detail) seen.following++;
      where.set(person, to);
    }
    for (const { year, value } of series("netDepartures")) {
      expect(value).toBeCloseTo(valueIn(year, "migrations") - valueIn(year, "returns"), 6);
    }
  });
  const { alone, ...cases } = seen;
  for (const [name, count] of Object.entries(cases)) expect(count, name).toBeGreaterThan(20);
  expect(alone).toBeLessThan(0.02 * seen.split);
});
