import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import * as equations from "../../../src/models/dynamic-choice/equations.js";
import { hiddenTypes, matchShares } from "../../../src/models/dynamic-choice/household.js";
import { NO_CHANGE, withParameters } from "../../../src/models/dynamic-choice/inputs.js";
import { greatCircleMiles } from "../../../src/models/dynamic-choice/reading/geography.js";
import { predictedEnforcement } from "../../../src/models/dynamic-choice/reading/series.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { MAN, smallCorridor, WOMAN } from "../../support/corridor.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const near = (values) => values.map((value) => expect.closeTo(value, 10));

describe("with the printed estimates, a man of 25 with 5 to 8 years at school", () => {
  const man = { sex: "male", born: 1975, education: 1, home: 0, familyAbroad: false };
  const UNPRINTED = { abroad_wage_shift: 0, entry_shift: 0, legalisation_base: 0, marriage_base: 0.15 };
  let mexico = smallCorridor();
  const at = (name) => mexico.places.findIndex((place) => place.name === name);
  beforeAll(async () => {
    mexico = withParameters((await loadScenario("mexico-choice")).inputs, UNPRINTED);
  });

  test("earns 7.325 in the US unauthorised, and 8.715 legal (Table 9)", () => {
    const wage = (legal, match) =>
      equations.expectedWage(mexico, man, { place: at("Texas"), year: 2000, legal, match });
    expect([wage(false, 0), wage(true, 0), wage(false, 1), wage(true, -1)]).toEqual(near([7.325, 8.715, 9.615, 7.735]));
  });

  test("earns 1.5675 in Mexico in 2000 (Table A6), and expects less for the risk of a crisis (Eq. 15)", () => {
    expect(equations.originWage(mexico)(man, 2000)).toBeCloseTo(1.5675, 12);
    const expected = equations.expectedWage(mexico, man, { place: 0, year: 2000, legal: false, match: 1 });
    expect(expected).toBeCloseTo(0.68 * 1.5675 + 0.32 * 0.966 * 1.5675, 12);
  });

  test("earns 1989's wage before it, and in 1993 the mean of 1992's and 1994's (Table A4)", () => {
    const wages = [1980, 1993].map((year) => equations.originWage(mexico)({ ...man, born: year - 25 }, year));
    expect(wages).toEqual(near([3.08, (2.1425 + 1.6925) / 2]));
  });

  test("pays Table 10's fixed, age and education costs", () => {
    const costs = ["entry", "return", "internal"].map((move) => equations.personalCost(mexico, man, move)(2000));
    expect(costs).toEqual(near([3.43 + 0.1175 - 0.047, 3.59 + 1.55, 3.53 + 3.25]));
  });

  test("pays for distance in thousands of miles, and population in hundreds of thousands (Tables 10 and 11)", () => {
    const everywhere = (rows, miles) => rows.map((row) => row.map(() => miles));
    const flat = { ...mexico, miles: everywhere(mexico.miles, 2000), milesToCrossing: everywhere(mexico.miles, 1500) };
    const [jalisco, texas] = [at("Jalisco"), at("Texas")];
    expect([
      equations.routeCost(flat, "entry", jalisco, texas),
      equations.routeCost(flat, "return", texas, jalisco),
      equations.routeCost(flat, "internal", 0, jalisco),
      equations.unauthorisedRouteCost(flat, jalisco, texas, 0),
    ]).toEqual(near([1.2 + 1.10505, -1.82 - 0.010112, 0.0000054 - 0.8848, 3.69 + 1.10505 + 1.17]));
  });

  test("pays each crossing's fixed cost, and 0.04 for each 10,000 hours of patrol (Table 11)", () => {
    const costs = equations.crossingCosts(mexico, [100_000, 0, 0, 0, 0, 0, 50_000]);
    expect(costs).toEqual(near([-3.61, -2.36, -2.05, -1.07, 0, -0.37, 0.265]));
  });

  test("has Table A7's effects added to the base hazards, which stay between 0 and 1", () => {
    expect(equations.legalisationChance(mexico, man)(2000)).toBeCloseTo(0.000888 + 0.012375 - 0.0065625 + 0.00189, 12);
    const marries = equations.marriageChance(mexico, man);
    expect([marries(2000, false), marries(2000, true), marries(2035, false)]).toEqual(near([0.1040825, 0.1047075, 0]));
    expect(equations.marriageChance(withParameters(mexico, { marriage_base: 2 }), man)(2000, false)).toBe(1);
  });

  test("marries a woman whose match is mostly his own, with margins of a third (footnote 46)", () => {
    const inThreeHundredths = matchShares(mexico.parameters).flatMap((row) => row.map((share) => 300 * share));
    expect(inThreeHundredths).toEqual(near([96, 3, 1, 3, 84, 13, 1, 13, 86]));
  });
});

test("the hidden types' priors sum to one, with the shares of movers, working women and matches as margins", () => {
  const { parameters } = smallCorridor();
  for (const household of [{ male: MAN }, { female: WOMAN }, { male: MAN, female: WOMAN }]) {
    const share = (holds) => sum(hiddenTypes(parameters, household).map((type) => holds(type) * type.prior));
    expect([share(() => true), share((type) => type.mover)]).toEqual(near([1, 0.7]));
    expect(share((type) => type.womanWorks)).toBeCloseTo(household.female ? 0.4 : 1, 12);
    expect(share((type) => type.match.male === 1)).toBeCloseTo(household.male ? 0.7 / 3 : 0, 12);
    const lowAndMedium = share(
      ({ mover, womanWorks, match }) => mover && womanWorks && match.male < 0 && !match.female,
    );
    if (household.male && household.female) expect(lowAndMedium).toBeCloseTo(0.7 * 0.4 * 0.08, 12);
  }
});

describe("extra enforcement that equalises costs", () => {
  test("goes to the cheapest crossing until it is as dear as the next", () => {
    expect(equations.fillLowest([5, 1, 2], 0.5)).toEqual([0, 0.5, 0]);
    expect(equations.fillLowest([5, 1, 2], 3)).toEqual([0, 2, 1]);
    expect(equations.fillLowest([5, 1, 2], 10)).toEqual([1, 5, 4]);
  });

  test("is all spent, takes from no crossing, and leaves those that get any equal and cheapest", () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 200 }),
      fc.integer({ min: 1985, max: 2005 }),
      (tenths, year) => {
        const before = equations.patrolHours(smallCorridor(), year);
        const corridor = smallCorridor({ whatIf: { ...NO_CHANGE, equalisingEnforcement: tenths / 10 } });
        const after = equations.patrolHours(corridor, year);
        const costs = equations.crossingCosts(corridor, after);
        expect(sum(after) / sum(before)).toBeCloseTo(1 + tenths / 10, 10);
        for (const [at, hours] of after.entries()) {
          if (hours !== before[at])
            expect([hours > before[at], costs[at]]).toEqual([true, ...near([Math.min(...costs)])]);
        }
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

test("enforcement is predicted by least squares from its level some years before", () => {
  // The pairs are (0, 1), (1, 4) and (2, 4), and their line is 1.5 + 1.5x.
  const levels = [
    { 2000: 0, 2001: 1 },
    { 2000: 1, 2001: 4 },
    { 2000: 2, 2001: 4 },
  ];
  expect(predictedEnforcement(levels, 1).map((series) => series[2001])).toEqual(near([1.5, 3, 4.5]));
  for (const lag of [0, 2]) expect(predictedEnforcement(levels, lag)).toEqual(levels);
  const steady = [{ 2000: 10, 2004: 50 }];
  expect(Object.values(predictedEnforcement(steady, 2)[0])).toEqual(near([30, 30, 30, 40, 50]));
});

test("a great circle from the equator to a pole, or a quarter of the way round, is 6,218 miles", () => {
  const from = { latitude: 0, longitude: -100 };
  const ends = [
    { latitude: 90, longitude: 5 },
    { latitude: 40, longitude: 170 },
  ];
  expect(ends.map((to) => Math.round(greatCircleMiles(from, to)))).toEqual([6218, 6218]);
});
