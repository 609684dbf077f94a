import type { Person } from "../../src/models/dynamic-choice/household.js";
import { type Corridor, NO_CHANGE } from "../../src/models/dynamic-choice/inputs.js";

const named = (prefix, values) => Object.entries(values).map(([name, value]) => [`${prefix}_${name}`, value]);

/** Invented, with cheap moves and high hazards so that a small sample meets every state. None is 0, so each term counts. */
const PARAMETERS = Object.fromEntries([
  ...Object.entries({ discount: 0.9, mover_share: 0.7, working_women: 0.4, crisis_chance: 0.3, crisis_drop: 0.1 }),
  ...Object.entries({ wage_weight: 0.08, home_bias: 0.5, family_abroad: 0.15, abroad_wage_shift: -0.4 }),
  ...Object.entries({ enforcement_cost: 0.05, patrol_hours: 80, pooled_population: 2e6 }),
  ...named("with_spouse", { men: 0.45, women: 0.25 }),
  ...named("match", { low_low: 0.2, low_medium: 0.08, medium_low: 0.06, medium_medium: 0.18 }),
  ...named("unauthorised_wage", {
    constant: 1,
    age: 2.5,
    age_squared: -0.4,
    male: 1.3,
    family: -0.5,
    match: 2,
    sd: 2.5,
  }),
  ...named("unauthorised_wage_education", { low: 0.1, high: 1.5 }),
  ...named("legal_wage", { constant: -4, age: 6, age_squared: -0.6, male: 2.5, family: 0.2, match: 1, sd: 4 }),
  ...named("legal_wage_education", { low: 0.2, high: 3 }),
  ...named("entry", { fixed_men: 1.6, fixed_women: 1.1, distance: 0.6, age: 0.01, population: 0.005 }),
  ...named("entry", { railway: 0.3, shift: 0.2, education_low: 0.05, education_high: 0.4 }),
  ...named("return", { fixed_men: 1, fixed_women: 1.8, distance: -0.3, age: 0.02, population: -0.002 }),
  ...named("internal", { fixed_men: 1.5, fixed_women: 1.7, distance: 0.4, age: 0.04, population: -0.01 }),
  ...named("unauthorised", { fixed: 0.5, distance: 0.9 }),
  ...named("crossing", { bridge: -1, desert: 0.1 }),
  ...named("legalisation", { base: 0.03, age: 0.001, age_squared: -0.00002, male: 0.02, family: 0.015 }),
  ...named("legalisation_education", { low: 0.001, high: 0.01 }),
  ...named("marriage", { base: 0.2, age: -0.0004, age_squared: -0.0001, male: 0.02, family: -0.01 }),
  ...named("marriage", { abroad: -0.03, spouse_abroad: 0.4, education_low: 0.002, education_high: -0.02 }),
]);

/** Places on a line, at these miles from the border. */
const MILES = [-200, -500, -900, 300, 800];

/** Three places of origin, two abroad and two crossings, for ages 17 to 30. Its series change from 1990 to 2000. */
export function smallCorridor(changes: Partial<Corridor> = {}): Corridor {
  return {
    firstAge: 17,
    lastAge: 30,
    places: [
      { name: "North", population: 1e6, railway: 20, wageEffect: 0.3 },
      { name: "Centre", population: 5e6, railway: 100, wageEffect: 0.6 },
      { name: "South", population: 2e6, railway: 400, wageEffect: -0.2 },
      { name: "Coast", population: 8e6, railway: 0, wageEffect: 0.5 },
      { name: "Inland", railway: 0, wageEffect: -0.3 },
    ],
    origins: 3,
    crossings: ["Bridge", "Desert"],
    education: ["low", "high"],
    miles: MILES.map((from) => MILES.map((to) => Math.abs(from - to))),
    milesToCrossing: MILES.map((at, place) => [Math.abs(at) + 60 * place, Math.abs(at) + 250 - 50 * place]),
    originWages: {
      constant: { 1990: -1, 2000: -1.8 },
      age: 1.45,
      ageSquared: -0.15,
      male: 0.2,
      education: [0.1, { 1990: 1, 2000: 2 }],
    },
    enforcement: [
      { 1990: 500, 2000: 3000 },
      { 1990: 200, 2000: 400 },
    ],
    parameters: PARAMETERS,
    whatIf: NO_CHANGE,
    ...changes,
  };
}

export const MAN: Person = { sex: "male", born: 1973, education: 0, home: 1, familyAbroad: true };
export const WOMAN: Person = { sex: "female", born: 1974, education: 1, home: 2, familyAbroad: false };
