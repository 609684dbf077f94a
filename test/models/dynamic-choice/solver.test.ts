import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hiddenTypes } from "../../../src/models/dynamic-choice/household.js";
import { NO_CHANGE, withParameters } from "../../../src/models/dynamic-choice/inputs.js";
import { parameterBounds, parameterNames } from "../../../src/models/dynamic-choice/parameters.js";
import { barredBy, needsCrossing } from "../../../src/models/dynamic-choice/solver/solution.js";
import { Solver } from "../../../src/models/dynamic-choice/solver/solver.js";
import { decay, logarithm } from "../../../src/models/dynamic-choice/solver/tabled.js";
import { MAN, smallCorridor, WOMAN } from "../../support/corridor.js";
import { enumerate } from "./enumeration.js";

const COUPLE = { male: MAN, female: WOMAN };
const MOVER = { mover: true, match: { male: 1, female: -1 }, womanWorks: true };
const BOTH = [false, true];
const NAMES = parameterNames(smallCorridor());
const FREE = NAMES.filter((name) => parameterBounds(name)[0] < 0);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((step) => low + ((high - low) * step) / 1000);

/** Every `[sex, year, state]` that a household of this type can be in. */
function* states({ places, origins, firstAge }, household, type, lastYear) {
  const countries = type.mover ? BOTH : [false];
  const married = countries.flatMap((abroad) => BOTH.map((legal) => ({ abroad, legal })));
  const spouses = household.male && household.female ? [undefined, ...married] : [undefined];
  for (const { sex, born } of Object.values(household)) {
    for (let year = born + firstAge; year <= lastYear; year++) {
      for (let place = 0; place < (type.mover ? places.length : origins); place++) {
        for (const legal of BOTH) for (const spouse of spouses) yield [sex, year, { place, legal, spouse }];
      }
    }
  }
}

/** The largest difference from the enumeration, in any chance of a place, or log-chance of a place and crossing. */
function worstGap(corridor, household, type, solver = new Solver(corridor)) {
  const solution = solver.solve(household, type);
  const naive = enumerate(corridor, household, type);
  const held = corridor.whatIf.wives === "held" && new Solver({ ...corridor, whatIf: NO_CHANGE });
  const border = { male: solver, female: held || solver };
  let worst = 0;
  for (const [sex, year, state] of states(corridor, household, type, solution.lastYear)) {
    const { place, legal, spouse } = state;
    const choices = naive(sex, year, place, legal, spouse ? [spouse.abroad, spouse.legal] : null);
    for (const [to, chance] of [...solution.chances(sex, year, state)].entries()) {
      const ways = choices.filter((choice) => choice.to === to);
      const ofPlace = solution.logChance(sex, year, state, to);
      worst = Math.max(worst, Math.abs(chance - sum(ways.map(({ logChance }) => Math.exp(logChance)))));
      const isBarred = barredBy(corridor, sex, state, to) !== undefined || (!type.mover && to >= corridor.origins);
      if (isBarred !== (ways.length === 0) || isBarred !== (ofPlace === -Infinity)) return Infinity;
      for (const { crossing, logChance } of ways) {
        const ofWay = needsCrossing(corridor, state, to) ? border[sex].logCrossingChance(year, place, to, crossing) : 0;
        worst = Math.max(worst, Math.abs(ofPlace + ofWay - logChance));
      }
    }
  }
  return worst;
}

/** The small corridor with six places of origin, three abroad and three crossings, so that no loop's length is special. */
function widerCorridor() {
  const small = smallCorridor({ lastAge: 20 });
  const places = [0, 1, 2, 0, 1, 2, 3, 4, 3].map((at, index) => ({ ...small.places[at], railway: 30 * index }));
  return {
    ...withParameters(small, { crossing_river: -0.4 }),
    ...{ places, origins: 6, crossings: [...small.crossings, "River"], enforcement: [...small.enforcement, 700] },
    miles: places.map((_, from) => places.map((_, to) => 100 * Math.abs(from - to) + 35 * to)),
    milesToCrossing: places.map((_, at) => [100 * at, 900 - 80 * at, 400]),
  };
}

describe("the solver equals a naive enumeration to 1e-9", () => {
  test("for a couple, single and married, over fourteen years", () => {
    expect(worstGap(smallCorridor(), COUPLE, MOVER)).toBeLessThan(1e-9);
  });

  test("in a corridor of another shape", () => {
    expect(worstGap(widerCorridor(), COUPLE, MOVER)).toBeLessThan(1e-9);
  });

  test("for every type of every household, from one solver that reuses its buffers", () => {
    const corridor = smallCorridor({ lastAge: 19 });
    const solver = new Solver(corridor);
    for (const household of [{ female: WOMAN }, COUPLE, { male: { ...MAN, born: 1980 } }]) {
      for (const type of hiddenTypes(corridor.parameters, household)) {
        expect(worstGap(corridor, household, type, solver)).toBeLessThan(1e-9);
      }
    }
  });

  test("for any parameters, traits and counterfactual", () => {
    const person = (sex) =>
      fc.record({
        sex: fc.constant(sex),
        born: fc.integer({ min: 1975, max: 1977 }),
        education: fc.nat(1),
        home: fc.nat(2),
        familyAbroad: fc.boolean(),
      });
    const factor = between(0.5, 2);
    const whatIf = fc.record({
      ...{ originWages: factor, originWagesAway: factor, abroadWages: factor, enforcement: factor },
      equalisingEnforcement: between(0, 3),
      wives: fc.constantFrom("respond", "held"),
    });
    const factors = fc.record(Object.fromEntries(FREE.map((name) => [name, between(-1, 3)])));
    const household = fc.record({ male: person("male"), female: person("female") });
    const property = fc.property(factors, whatIf, household, fc.boolean(), (factors, whatIf, household, womanWorks) => {
      const usual = smallCorridor({ lastAge: 19, whatIf });
      const changes = Object.fromEntries(FREE.map((name) => [name, usual.parameters[name] * factors[name]]));
      expect(worstGap(withParameters(usual, changes), household, { ...MOVER, womanWorks })).toBeLessThan(1e-9);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  test.each([
    { home_bias: 900 },
    { wage_weight: 200 },
    { entry_shift: 800, unauthorised_fixed: -800 },
    { entry_shift: 140, abroad_wage_shift: 1800 },
    { internal_fixed_men: -750, return_distance: 2000 },
    { crossing_bridge: -900, with_spouse_men: 900 },
  ])("where exponentials would overflow or vanish: %o", (changes) => {
    expect(worstGap(withParameters(smallCorridor({ lastAge: 19 }), changes), COUPLE, MOVER)).toBeLessThan(1e-9);
  });
});

test("chances are finite and sum to one at the very bounds of the parameters", () => {
  const extreme = (name) =>
    fc.constantFrom(...parameterBounds(name), ...(FREE.includes(name) ? [-720, -149, 0, 149, 720] : []));
  const change = fc.constantFrom(...NAMES).chain((name) => fc.tuple(fc.constant(name), extreme(name)));
  const property = fc.property(fc.array(change, { maxLength: 60, size: "max" }), (changes) => {
    const whatIf = { ...NO_CHANGE, equalisingEnforcement: 0.5 };
    const corridor = withParameters(smallCorridor({ lastAge: 19, whatIf }), Object.fromEntries(changes));
    const solver = new Solver(corridor);
    const solution = solver.solve(COUPLE, MOVER);
    const lists = [1990, 1993].map((year) => solver.crossingChances(year, 0, 3));
    for (const state of states(corridor, COUPLE, MOVER, solution.lastYear)) {
      lists.push(solution.chances(...state).slice());
      if (!Number.isFinite(solution.logChance(...state, 0))) return false;
    }
    return lists.every((chances) => chances.every((chance) => chance >= 0) && Math.abs(sum(chances) - 1) < 1e-12);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("held wives choose as at the baseline, and their husbands notice", () => {
  const whatIf = { ...NO_CHANGE, enforcement: 4 };
  const [baseline, free, held] = [NO_CHANGE, whatIf, { ...whatIf, wives: "held" }].map((whatIf) =>
    new Solver(smallCorridor({ whatIf })).solve(COUPLE, MOVER),
  );
  const joins = (solution) => solution.chances("female", 1995, { place: 2, legal: false, spouse: { abroad: true } })[3];
  const stays = (solution) => solution.chances("male", 1995, { place: 3, legal: false, spouse: { abroad: false } })[3];
  expect(joins(held)).toBe(joins(baseline));
  expect(joins(free)).toBeLessThan(joins(baseline));
  expect(stays(held)).toBeGreaterThan(stays(free));
});

test("a stayer abroad has no choices, so such a history rules the type out", () => {
  const solution = new Solver(smallCorridor()).solve(COUPLE, { ...MOVER, mover: false });
  expect([...solution.chances("male", 1995, { place: 3, legal: true })]).toEqual([0, 0, 0, 0, 0]);
  const joined = { place: 0, legal: true, spouse: { abroad: true, legal: true } };
  expect(solution.logChance("female", 1995, joined, 0)).toBe(-Infinity);
});

test("a solution refuses a year or a person that it lacks, and any use once it is overwritten", () => {
  const solver = new Solver(smallCorridor());
  const solution = solver.solve({ male: MAN }, MOVER);
  const state = { place: 0, legal: false };
  expect(() => solution.chances("male", 2004, state)).toThrow("2004 is not in 1990 to 2003");
  expect(() => solution.chances("female", 1995, state)).toThrow("lacks this member");
  solver.solve(COUPLE, MOVER);
  expect(() => solution.chances("male", 1995, state)).toThrow("overwritten");
});

test("the tabled exponential and logarithm agree with Math's to 15 digits", () => {
  let worst = 0;
  for (let x = 0; x < 690; x += 0.0137) {
    const errors = [1, -1].map((sign) => Math.abs(logarithm(Math.exp(sign * x)) - sign * x) / Math.max(1, x));
    worst = Math.max(worst, Math.abs(decay(x) / Math.exp(-x) - 1), ...errors);
  }
  expect(worst).toBeLessThan(1e-15);
  expect([decay(0), decay(746), decay(Infinity)]).toEqual([1, 0, 0]);
});
