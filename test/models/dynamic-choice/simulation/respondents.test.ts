import fc from "fast-check";
import { expect, test } from "vitest";
import { keyOfSeed } from "../../../../src/engine/random.js";
import { expectedWage, legalisationChance, marriageChance } from "../../../../src/models/dynamic-choice/equations.js";
import { NO_CHANGE } from "../../../../src/models/dynamic-choice/inputs.js";
import { model } from "../../../../src/models/dynamic-choice/run.js";
import { Draws } from "../../../../src/models/dynamic-choice/simulation/draws.js";
import { panelRows } from "../../../../src/models/dynamic-choice/simulation/panel.js";
import { simulateSample } from "../../../../src/models/dynamic-choice/simulation/respondents.js";
import { recruit, yearWeights } from "../../../../src/models/dynamic-choice/simulation/sample.js";
import { Solver } from "../../../../src/models/dynamic-choice/solver/solver.js";
import { HistoryRows } from "../../../../src/output/history-rows.js";
import { smallCorridor } from "../../../support/corridor.js";

const corridor = smallCorridor();
const group = { male: 0.6, education: [2, 1], years: yearWeights(15, 13, 8) };
const sample = {
  ...{ size: 3000, start: 1988, end: 2004, fullShare: 0.5, full: group, partial: group },
  ...{ familyAbroad: 0.3, homes: [1, 2, 3] },
};
const lives = [...simulateSample(corridor, sample, 1)];
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Events against the chances that they had, as a z-score for each kind. */
class Surprises {
  cells = new Map();
  add(kind, happened, chance) {
    const [excess, variance] = this.cells.get(kind) ?? [0, 0];
    this.cells.set(kind, [excess + +happened - chance, variance + chance * (1 - chance)]);
    if (happened && chance === 0) throw new Error(`${kind} is impossible`);
  }
  get scores() {
    return [...this.cells.values()].filter(([, variance]) => variance > 10).map(([x, variance]) => x / variance ** 0.5);
  }
}

test("places, crossings, legal status, weddings and wages are as frequent as the solver and the equations say", () => {
  const solver = new Solver(corridor);
  const surprises = new Surprises();
  const errors = [];
  for (const [number, life] of lives.entries()) {
    const { person, household, type } = recruit(corridor, sample, keyOfSeed(1), number);
    const solution = solver.solve(household, type);
    for (let at = 1; at < life.years.length; at++) {
      const [before, now, year] = [life.years[at - 1], life.years[at], life.firstYear + at];
      const spouse = now.isMarried
        ? { abroad: life.spouse.years[life.isMale ? at - 1 : at].isAbroad, legal: life.spouse.years[at].isLegal }
        : undefined;
      const state = { place: before.place, legal: now.isLegal, spouse };
      const kind = [person.sex, before.isAbroad, now.isLegal, spouse?.abroad];
      for (const [to, chance] of solution.chances(person.sex, year, state).entries()) {
        surprises.add(`${kind} to ${to}`, now.place === to, chance);
      }
      expect(now.crossing !== undefined).toBe(now.isAbroad && !before.isAbroad && !now.isLegal);
      if (now.crossing !== undefined) {
        const [chance] = solver.crossingChances(year, before.place, now.place);
        surprises.add(`crossing from ${before.place} to ${now.place}`, now.crossing === 0, chance);
      }
      const legalising = before.isLegal ? 1 : legalisationChance(corridor, person)(year - 1);
      surprises.add(`legal ${person.sex}`, now.isLegal, legalising);
      const wedding = life.hasFullHistory ? marriageChance(corridor, person)(year - 1, before.isAbroad) : 0;
      surprises.add(`wedding ${before.isAbroad}`, now.isMarried, before.isMarried ? 1 : wedding);
      if (now.wage === undefined) continue;
      const job = { place: now.place, year, legal: now.isLegal, match: type.match[person.sex] };
      errors.push((now.wage - expectedWage(corridor, person, job)) / (now.isLegal ? 4 : 2.5));
    }
  }
  const { scores } = surprises;
  expect(scores.length).toBeGreaterThan(50);
  expect(Math.max(...scores.map(Math.abs))).toBeLessThan(4);
  expect(sum(scores.map((z) => z * z)) / scores.length).toBeLessThan(1.6);
  expect(Math.abs(sum(errors)) / errors.length ** 0.5).toBeLessThan(4);
  expect(Math.abs(sum(errors.map((z) => z * z - 1))) / (2 * errors.length) ** 0.5).toBeLessThan(4);
});

test("the four measures agree with the solver's chances carried forward exactly", async () => {
  const parameters = { ...corridor.parameters, legalisation_base: -1 };
  const men = { male: 1, education: [1, 0], years: [...Array(10).fill(0), 1] };
  const one = {
    size: 5000,
    start: 1990,
    end: 2001,
    fullShare: 0,
    full: men,
    partial: men,
    familyAbroad: 0,
    homes: [1],
  };
  const inputs = { ...corridor, parameters, sample: one, start: 1990, end: 2001, size: one.size };
  const male = { sex: "male", born: 1973, education: 0, home: 0, familyAbroad: false };
  let [movers, moves, years] = [0, 0, 0];
  for (const match of [-1, 0, 1]) {
    const type = { mover: true, womanWorks: true, match: { male: match, female: 0 } };
    const solution = new Solver(inputs).solve({ male }, type);
    let [everyone, neverLeft] = [0, 1].map(() => [0.7 / 3, 0, 0, 0, 0]);
    for (let year = 1991; year <= 2000; year++) {
      const chances = everyone.map((_, place) => [...solution.chances("male", year, { place, legal: false })]);
      const step = (shares) => shares.map((_, to) => sum(shares.map((share, from) => share * chances[from][to])));
      const leaving = (shares) => sum(step([...shares.slice(0, 3), 0, 0]).slice(3));
      movers += leaving(neverLeft);
      moves += leaving(everyone);
      [everyone, neverLeft] = [step(everyone), step([...neverLeft.slice(0, 3), 0, 0])];
      years += sum(everyone.slice(3));
    }
  }
  const { published } = await model.run(inputs, { seed: 2 });
  for (const [at, exact] of [100 * movers, years / moves, moves / movers, years].entries()) {
    expect(published[at].se).toBeLessThan(0.02 * exact);
    expect(Math.abs(published[at].simulated - exact)).toBeLessThan(4 * published[at].se);
  }
});

test("the sample has the traits that were asked for, within its years", () => {
  const surprises = new Surprises();
  for (const life of lives) {
    surprises.add("full", life.hasFullHistory, 0.5);
    surprises.add("male", life.isMale, 0.6);
    surprises.add("education", life.education === 0, 2 / 3);
    surprises.add("family", life.hasFamilyAbroad, 0.3);
    for (const home of [0, 1, 2]) surprises.add(home, life.home === home, (home + 1) / 6);
  }
  expect(Math.max(...surprises.scores.map(Math.abs))).toBeLessThan(4);
  expect(Math.min(...lives.map(({ firstYear }) => firstYear))).toBe(1988);
  expect(Math.max(...lives.map(({ firstYear, years }) => firstYear + years.length))).toBe(2004);
  expect(Math.abs(sum(lives.map(({ years }) => years.length - 1)) / lives.length - 8)).toBeLessThan(0.25);
});

test("the lengths of histories have any mean that can be had", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 60 }), fc.double({ min: 0, max: 1, noNaN: true }), (most, share) => {
      const weights = yearWeights(most + 3, most, share * most);
      expect(sum(weights.map((weight, years) => weight * years)) / sum(weights)).toBeCloseTo(share * most, 8);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test("raising one alternative's weight moves people only to it", () => {
  const weights = fc.array(fc.double({ min: 0.01, max: 1, noNaN: true }), { minLength: 5, maxLength: 5 });
  fc.assert(
    fc.property(weights, fc.nat(4), fc.nat(), (before, raised, person) => {
      const draws = new Draws(keyOfSeed(1), person);
      const after = before.map((weight, at) => (at === raised ? 2 * weight : weight));
      expect([draws.pick("place", 20, before), raised]).toContain(draws.pick("place", 20, after));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a smaller sample is the start of a larger, and a small what-if changes few of its lives", () => {
  const few = { ...sample, size: 500 };
  expect([...simulateSample(corridor, few, 1)]).toEqual(lives.slice(0, 500));
  const other = [...simulateSample({ ...corridor, whatIf: { ...NO_CHANGE, abroadWages: 0.98 } }, few, 1)];
  const path = ({ years }) => years.map(({ place }) => place).join();
  const changed = other.filter((life, at) => path(life) !== path(lives[at])).length;
  expect(changed).toBeGreaterThan(0);
  expect(changed).toBeLessThan(50);
});

test("the panel has every year of every life and spouse, and the tables add up to it", async () => {
  const few = { ...sample, size: 1000 };
  const kept = new HistoryRows();
  const inputs = { ...corridor, sample: few, start: few.start, end: few.end, size: few.size };
  const { tables } = await model.run(inputs, { seed: 1, histories: (batch) => kept.keep(batch) });
  const rows = kept.rows("panel");
  expect(JSON.stringify(rows)).toBe(JSON.stringify(panelRows(corridor, lives.slice(0, 1000)).rows));
  const at = new Map(rows.map((row) => [`${row.person} ${row.year}`, row]));
  expect(rows.filter((row) => row.spouse && at.get(`${row.spouse} ${row.year}`).spouse !== row.person)).toEqual([]);

  const isAbroad = (person, year) => ["Coast", "Inland"].includes(at.get(`${person} ${year}`).place);
  const choices = rows.filter(({ person, age }) => person % 2 === 1 && age > 17);
  const departures = choices.filter(({ person, year }) => isAbroad(person, year) && !isAbroad(person, year - 1));
  const returns = choices.filter(({ person, year }) => !isAbroad(person, year) && isAbroad(person, year - 1));
  const total = (table, column) => sum(tables[table].rows.map((row) => row[column]));
  const inGroup = (name) => tables["by-group"].rows.find(({ group }) => group === name);
  for (const table of ["by-year", "by-age"]) {
    expect([total(table, "departures"), total(table, "returns")]).toEqual([departures.length, returns.length]);
    expect(total(table, "atOrigin") + total(table, "abroad")).toBe(choices.length);
  }
  expect(total("by-crossing", "entries")).toBe(inGroup("unauthorised").departures);
  expect(inGroup("education high").departures).toBe(departures.filter((row) => row.education === "high").length);
  expect(inGroup("wivesHusbandAbroad").departures).toBe(inGroup("wives").departures);
  expect(inGroup("husbandsWifeAbroad").returns).toBe(
    returns.filter(({ sex, spouse, year }) => sex === "male" && spouse && isAbroad(spouse, year - 1)).length,
  );
  expect(total("sample", "people")).toBe(2 * few.size);
});
