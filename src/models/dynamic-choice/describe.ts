import { extent } from "d3-array";
import type { Series } from "../../engine/series.js";
import { percent, whole } from "../../tables/cells.js";
import { crossingCosts, expectedWage, legalisationChance, marriageChance, patrolHours } from "./equations.js";
import type { Person } from "./household.js";
import { type Corridor, NO_CHANGE } from "./inputs.js";

function span(series: readonly Series[]): string {
  const years = series.flatMap((values) => (typeof values === "number" ? [] : Object.keys(values).map(Number)));
  const [first, last] = extent(years) as [number, number];
  return first === last ? `${first}` : `${first} to ${last}`;
}

/** One man's wages and hazards, which show a slip in units at a glance. */
function example(corridor: Corridor, year: number): string[] {
  const { places, origins, education, firstAge, lastAge } = corridor;
  const age = Math.min(lastAge, Math.max(firstAge, 25));
  const man: Person = { sex: "male", born: year - age, education: 0, home: 0, familyAbroad: false };
  const wage = (place: number, legal: boolean): string =>
    expectedWage(corridor, man, { place, year, legal, match: 0 }).toFixed(2);
  return [
    `A man aged ${age} in ${year}, with education ${education[0]} and no family abroad:`,
    `  expects ${wage(0, false)} an hour in ${places[0].name}, and in ${places[origins].name} ${wage(origins, false)} unauthorised or ${wage(origins, true)} legal;`,
    `  within a year, may marry (${percent(marriageChance(corridor, man)(year, false))}) or become legal (${percent(legalisationChance(corridor, man)(year))}).`,
  ];
}

/** Lines for `check`, with figures for `year`. */
export function describeCorridor(corridor: Corridor, year: number): string[] {
  const { places, origins, crossings, firstAge, lastAge, parameters, whatIf } = corridor;
  const pooled = places.filter(({ population }) => population === undefined).map(({ name }) => name);
  const hours = patrolHours(corridor, year);
  const costs = crossingCosts(corridor, hours);
  const changes = Object.entries(whatIf).filter(([key, value]) => NO_CHANGE[key as keyof typeof whatIf] !== value);
  return [
    `Places: ${origins} in the country of origin and ${places.length - origins} abroad, for ages ${firstAge} to ${lastAge}.`,
    ...(pooled.length > 0
      ? [`With no population given, and so taken as ${whole(parameters.pooled_population)}: ${pooled.join(", ")}.`]
      : []),
    `Households that would ever go abroad: ${percent(parameters.mover_share)}.`,
    `Wages at origin cover ${span([corridor.originWages.constant])} and enforcement ${span(corridor.enforcement)}. Other years take the nearest.`,
    ...example(corridor, year),
    `Crossings in ${year}:`,
    ...crossings.map(
      (name, at) => `  ${name}: ${whole(hours[at])} hours of patrol, at a cost of ${costs[at].toFixed(2)}`,
    ),
    ...(changes.length > 0 ? [`What if: ${changes.map((change) => change.join(" ")).join(", ")}.`] : []),
  ];
}
