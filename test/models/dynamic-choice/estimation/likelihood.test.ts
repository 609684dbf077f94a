import fc from "fast-check";
import { expect, test } from "vitest";
import { expectedWage } from "../../../../src/models/dynamic-choice/equations.js";
import { logLikelihoods, profilesOf } from "../../../../src/models/dynamic-choice/estimation/likelihood.js";
import { hiddenTypes } from "../../../../src/models/dynamic-choice/household.js";
import { withParameters } from "../../../../src/models/dynamic-choice/inputs.js";
import { Solver } from "../../../../src/models/dynamic-choice/solver/solver.js";
import { InputError } from "../../../../src/tables/problems.js";
import { MAN, smallCorridor, WOMAN } from "../../../support/corridor.js";
import { life, panelFrom, wedFrom } from "./panels.js";

const corridor = smallCorridor({ lastAge: 22 });
const NAMES = corridor.places.map(({ name }) => name);
const ofProfile = logLikelihoods(corridor);
const isAway = (place: number) => place >= 3;
const density = (x: number, sd: number) => Math.exp(-(x * x) / (2 * sd * sd)) / (sd * Math.sqrt(2 * Math.PI));

/** 0 for a panel that is refused for its moves. */
function chanceOf(rows) {
  try {
    return Math.exp(ofProfile(panelFrom(rows, corridor))[0]);
  } catch (error) {
    if (error instanceof InputError && error.problems.every(({ cause }) => cause.startsWith("impossible move")))
      return 0;
    throw error;
  }
}

/** Eqs. 29 to 31 as they are printed, summed over every way to fill the gaps. */
function enumerated(rows, household) {
  const solver = new Solver(corridor);
  const turns = [...rows].sort((a, b) => a.year - b.year || b.sex.localeCompare(a.sex));
  const options = ({ place }) =>
    ({ "": [0, 1, 2, 3, 4], origin: [0, 1, 2], abroad: [3, 4] })[place] ?? [NAMES.indexOf(place)];
  let total = 0;
  for (const type of hiddenTypes(corridor.parameters, household)) {
    const solution = solver.solve(household, type);
    const from = (turn: number, where) => {
      if (turn === turns.length) return 1;
      const row = turns[turn];
      if (row.age === 17) return from(turn + 1, where);
      const { sex, year } = row;
      const other = rows.find((one) => one.person === row.spouse && one.year === year);
      const spouse = other && { abroad: isAway(where[other.sex]), legal: other.legal === "yes" };
      const state = { place: where[sex], legal: row.legal === "yes", spouse };
      let sum = 0;
      for (const to of options(row)) {
        let chance = solution.chances(sex, year, state)[to];
        if (row.crossing) {
          const enters = !isAway(state.place) && isAway(to);
          chance *= enters
            ? solver.crossingChances(year, state.place, to)[corridor.crossings.indexOf(row.crossing)]
            : 0;
        }
        if (row.wage !== undefined) {
          const mean = expectedWage(corridor, household[sex], {
            place: to,
            year,
            legal: state.legal,
            match: type.match[sex],
          });
          chance *= sex === "female" && !type.womanWorks ? 0 : density(row.wage - mean, state.legal ? 4 : 2.5);
        }
        if (chance > 0) sum += chance * from(turn + 1, { ...where, [sex]: to });
      }
      return sum;
    };
    total += type.prior * from(0, { male: 1, female: 2 });
  }
  return total;
}

const year = fc.constantFrom(
  ...["", "", "", "origin", "abroad", "North", "Centre", "Coast", "Inland"].map((place) => ({ place })),
  ...[
    { place: "abroad", wage: 9 },
    { place: "Coast", wage: 3.5 },
    { place: "", crossing: "Desert" },
  ],
);
const years = (length: number) =>
  fc
    .tuple(fc.array(year, { minLength: length, maxLength: length }), fc.nat(8))
    .map(([all, papers]) => all.map((one, at) => (at < papers ? one : { ...one, legal: "yes", crossing: undefined })));

function expectSame(rows, household) {
  const [fast, slow] = [chanceOf(rows), enumerated(rows, household)];
  if (slow === 0) expect(() => panelFrom(rows, corridor)).toThrow("impossible move");
  else expect(fast / slow).toBeCloseTo(1, 10);
  return slow > 0;
}

test("one person's likelihood is the sum over every filling of the gaps, and just the impossible histories are refused", () => {
  const property = fc.property(years(4), fc.boolean(), fc.boolean(), (all, isMan, mayMarry) => {
    const rows = isMan ? life("he", "Centre", ...all) : life("she", "South", ...all);
    const person = isMan ? MAN : WOMAN;
    const both = { male: { ...person, sex: "male" }, female: { ...person, sex: "female" } };
    const history = mayMarry ? "full" : "partial";
    expectSame(
      rows.map((row) => ({ ...row, history })),
      mayMarry ? both : { [person.sex]: person },
    );
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("so is a couple's, whenever they marry and whoever's place is unknown", () => {
  const possible: boolean[] = [];
  const property = fc.property(years(4), years(3), fc.integer({ min: 1991, max: 1994 }), (his, hers, wedding) => {
    const rows = wedFrom(wedding, [...life("he", "Centre", ...his), ...life("she", "South", ...hers)]);
    possible.push(expectSame(rows, { male: MAN, female: WOMAN }));
  });
  fc.assert(property, { seed: 2, numRuns: 40 });
  expect(new Set(possible).size).toBe(2);
});

test("the chances of all of a couple's histories, crossings included, sum to one", () => {
  const paths = (from: number, length: number) =>
    length === 0
      ? [[]]
      : NAMES.flatMap((place, to) =>
          (isAway(to) && !isAway(from) ? corridor.crossings : [""]).flatMap((crossing) =>
            paths(to, length - 1).map((rest) => [{ place, crossing }, ...rest]),
          ),
        );
  let total = 0;
  for (const his of paths(1, 2)) {
    for (const hers of paths(2, 1))
      total += chanceOf(wedFrom(1992, [...life("he", "Centre", ...his), ...life("she", "South", ...hers)]));
  }
  expect(total).toBeCloseTo(1, 12);
});

test("a history with nothing known after its start has a chance of one, also if it starts abroad", () => {
  for (const start of ["South", "Coast"]) expect(chanceOf(life("she", start, "", "", ""))).toBeCloseTo(1, 12);
});

test("a missing row is a gap", () => {
  const rows = life("he", "Centre", "", "", "Coast");
  expect(chanceOf([rows[3], rows[0]])).toBe(chanceOf(rows));
});

test("knowing whether a woman works splits her history's chance in two", () => {
  const [yes, no, unknown] = ["yes", "no", ""].map((works) =>
    chanceOf(life("she", "South", { place: "Coast", works })),
  );
  expect(yes + no).toBeCloseTo(unknown, 12);
  expect(Math.min(yes, no) / unknown).toBeGreaterThan(0.1);
});

test("someone seen once, with a wage, adds the density of Eq. 37", () => {
  const mean = (match) => expectedWage(corridor, WOMAN, { place: 3, year: 1991, legal: true, match });
  const wanted = [-1, 0, 1].reduce((sum, match) => sum + density(6 - mean(match), 4) / 3, 0);
  expect(chanceOf(life("she", { place: "Coast", legal: "yes", wage: 6 }))).toBeCloseTo(wanted, 12);
});

test("a history too unlikely for a double keeps a finite log-likelihood", () => {
  const dear = withParameters(corridor, { internal_fixed_men: 900 });
  const [value] = logLikelihoods(dear)(panelFrom(life("he", "Centre", "North", "South"), corridor));
  expect(value).toBeGreaterThan(-1820);
  expect(value).toBeLessThan(-1780);
});

test("households with the same traits share a profile, and each keeps its own likelihood", () => {
  const lives = [life("he", "Centre", "Coast"), life("she", "South", "North"), life("he", "Centre", "North")];
  const rows = lives.flatMap((own, person) => own.map((row) => ({ ...row, person })));
  const terms = profilesOf(panelFrom(rows, corridor)).map((profile) => ofProfile(profile).map(Math.exp));
  expect(terms).toEqual([[chanceOf(lives[0]), chanceOf(lives[2])], [chanceOf(lives[1])]]);
});
