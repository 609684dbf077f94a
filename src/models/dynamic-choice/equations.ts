import { total } from "../../engine/collections.js";
import { byYear } from "../../engine/series.js";
import type { Match, Person } from "./household.js";
import { type Corridor, isAbroad } from "./inputs.js";
import { nameEnding } from "./parameters.js";

/** Each takes a corridor and a person, and gives a function of what changes, so that names are looked up once. */
type OfYear = (year: number) => number;

type Move = "entry" | "return" | "internal";

/** The units of Tables 10 and 11. */
const MILES = 1000;
const PEOPLE = 100_000;
const HOURS = 10_000;

const chance = (value: number): number => Math.min(1, Math.max(0, value));

function educationTerm({ parameters, education }: Corridor, prefix: string, person: Person): number {
  return parameters[`${prefix}_education_${nameEnding(education[person.education])}`];
}

/** The terms that wages abroad and both hazards share, with age in units of `years`. */
function traitTerms(corridor: Corridor, prefix: string, person: Person, years: number): OfYear {
  const [linear, squared, male, family] = ["age", "age_squared", "male", "family"].map(
    (term) => corridor.parameters[`${prefix}_${term}`],
  );
  const fixed =
    educationTerm(corridor, prefix, person) + (person.sex === "male" ? male : 0) + (person.familyAbroad ? family : 0);
  return (year) => {
    const age = (year - person.born) / years;
    return fixed + linear * age + squared * age * age;
  };
}

/** Lessem (2017), Eq. 14: the hourly wage in the country of origin, before the place's effect. */
export function originWage({ originWages }: Corridor): (person: Person, year: number) => number {
  const { constant, age, ageSquared, male, education } = originWages;
  const terms = [constant, age, ageSquared, male, ...education].map(byYear);
  const known = new Map<number, number[]>();
  return (person, year) => {
    const beta = known.get(year) ?? terms.map((term) => term(year));
    known.set(year, beta);
    const decades = (year - person.born) / 10;
    const traits = (person.sex === "male" ? beta[3] : 0) + beta[4 + person.education];
    return beta[0] + beta[1] * decades + beta[2] * decades * decades + traits;
  };
}

/** Lessem (2017), Eqs. 16 and 17: the mean hourly wage abroad, before the place's effect. */
export function abroadWage(corridor: Corridor, person: Person, match: Match, legal: boolean): OfYear {
  const { parameters } = corridor;
  const prefix = legal ? "legal_wage" : "unauthorised_wage";
  const fixed = parameters[`${prefix}_constant`] + match * parameters[`${prefix}_match`] + parameters.abroad_wage_shift;
  const traits = traitTerms(corridor, prefix, person, 10);
  return (year) => fixed + traits(year);
}

/** What multiplies the wage at a place: the counterfactual, and Lessem's (2017) Eq. 15 for the risk of a crisis. */
export function wageFactor(corridor: Corridor, person: Person, place: number): number {
  const { whatIf, parameters } = corridor;
  if (isAbroad(corridor, place)) return whatIf.abroadWages;
  const away = place === person.home ? 1 : whatIf.originWagesAway;
  return (1 - parameters.crisis_chance * parameters.crisis_drop) * whatIf.originWages * away;
}

/** The hourly wage that someone expects at a place. Abroad, it is the mean of the wages drawn there. */
export function expectedWage(
  corridor: Corridor,
  person: Person,
  { place, year, legal, match }: { place: number; year: number; legal: boolean; match: Match },
): number {
  const wage = isAbroad(corridor, place)
    ? abroadWage(corridor, person, match, legal)(year)
    : originWage(corridor)(person, year);
  return wageFactor(corridor, person, place) * (wage + corridor.places[place].wageEffect);
}

/** Lessem (2017), Eq. 28, less its terms for the wage and the spouse. */
export function attachment(corridor: Corridor, person: Person, place: number): number {
  if (isAbroad(corridor, place)) return person.familyAbroad ? corridor.parameters.family_abroad : 0;
  return place === person.home ? corridor.parameters.home_bias : 0;
}

/** Lessem (2017), Table A7: the chance that someone unauthorised in a year is legal in the next. */
export function legalisationChance(corridor: Corridor, person: Person): OfYear {
  const traits = traitTerms(corridor, "legalisation", person, 1);
  const base = corridor.parameters.legalisation_base;
  return (year) => chance(base + traits(year));
}

/** Lessem (2017), Table A7: the chance that someone single in a year, abroad or not, is married in the next. */
export function marriageChance(corridor: Corridor, person: Person): (year: number, abroad: boolean) => number {
  const traits = traitTerms(corridor, "marriage", person, 1);
  const { marriage_base: base, marriage_abroad: away } = corridor.parameters;
  return (year, abroad) => chance(base + traits(year) + (abroad ? away : 0));
}

/** Lessem (2017), Eqs. 24 to 27: the terms of a move's cost that depend on who makes it. */
export function personalCost(corridor: Corridor, person: Person, move: Move): OfYear {
  const { parameters } = corridor;
  const fixed =
    parameters[`${move}_fixed_${person.sex === "male" ? "men" : "women"}`] +
    (move === "entry" ? educationTerm(corridor, move, person) + parameters.entry_shift : 0);
  const perYear = parameters[`${move}_age`];
  return (year) => fixed + perYear * (year - person.born);
}

/** The terms that depend on the two ends, but not on the way between them. */
function endsCost({ parameters, places }: Corridor, move: Move, from: number, to: number): number {
  const population = (places[to].population ?? parameters.pooled_population) / PEOPLE;
  const railway = move === "entry" ? (parameters.entry_railway * places[from].railway) / MILES : 0;
  return parameters[`${move}_population`] * population + railway;
}

/** Lessem (2017), Eqs. 24, 26 and 27: the rest of the cost of a legal entry, a return or an internal move. */
export function routeCost(corridor: Corridor, move: Move, from: number, to: number): number {
  const distance = corridor.miles[from][to] / MILES;
  return endsCost(corridor, move, from, to) + corridor.parameters[`${move}_distance`] * distance;
}

/** Lessem (2017), Eq. 25: the rest of the cost of an unauthorised entry, but for the crossing's own. */
export function unauthorisedRouteCost(corridor: Corridor, from: number, to: number, crossing: number): number {
  const { parameters, milesToCrossing } = corridor;
  const distance = (milesToCrossing[from][crossing] + milesToCrossing[to][crossing]) / MILES;
  return (
    endsCost(corridor, "entry", from, to) + parameters.unauthorised_fixed + parameters.unauthorised_distance * distance
  );
}

/** Lessem (2017), Eq. 25: each crossing's own cost under these hours of patrol. */
export function crossingCosts({ parameters, crossings }: Corridor, hours: readonly number[]): number[] {
  return crossings.map(
    (name, at) => parameters[`crossing_${nameEnding(name)}`] + (parameters.enforcement_cost * hours[at]) / HOURS,
  );
}

/** Lessem (2017), section 8.2: shares `extra` out so that the lowest of `levels` rise together, as water fills a basin. */
export function fillLowest(levels: readonly number[], extra: number): number[] {
  const rising = levels.toSorted((a, b) => a - b);
  let [filled, water] = [1, extra + rising[0]];
  while (filled < rising.length && water / filled > rising[filled]) water += rising[filled++];
  return levels.map((level) => Math.max(0, water / filled - level));
}

/** Hours of patrol at each crossing in a year, counterfactual included. */
export function patrolHours(corridor: Corridor, year: number): number[] {
  const { enforcement, parameters, whatIf } = corridor;
  const hours = enforcement.map((series) => byYear(series)(year) * parameters.patrol_hours * whatIf.enforcement);
  const extra = whatIf.equalisingEnforcement * total(hours);
  const perHour = parameters.enforcement_cost / HOURS;
  // Where patrols deter no one, no allocation raises a cost.
  if (!(extra * perHour > 0)) return hours.map((value) => value * (1 + whatIf.equalisingEnforcement));
  const rises = fillLowest(crossingCosts(corridor, hours), extra * perHour);
  return hours.map((value, at) => value + rises[at] / perHour);
}
