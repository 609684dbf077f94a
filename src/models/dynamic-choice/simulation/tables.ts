import { total } from "../../../engine/collections.js";
import { type ResultTable, tableOf } from "../../../tables/results.js";
import type { Estimate } from "../../jackknife.js";
import type { Courses } from "./courses.js";
import { GROUPS, type Group, type Totals } from "./totals.js";

const orNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

export function indicatorTable(courses: Courses, end: number, figures: Record<string, Estimate>): ResultTable {
  const yearly = courses.by("year").flatMap(([year, { atOrigin, abroad, departures, returns, internalMoves }]) =>
    Object.entries({
      personYears: atOrigin + abroad,
      personYearsAbroad: abroad + departures - returns,
      migrations: departures,
      returns,
      internalMoves,
      percentDeparting: orNull((100 * departures) / atOrigin),
      percentReturning: orNull((100 * returns) / abroad),
    }).map(([indicator, value]) => [year, indicator, "all", value]),
  );
  const wholeRun = Object.entries(figures).map(([indicator, { value }]) => [end, indicator, "all", value]);
  return tableOf(
    "year,indicator,sex,value",
    [...yearly, ...wholeRun].filter((cells) => cells[3] !== null),
  );
}

/** Lessem (2017), Tables 3, 4, 12 and 13. */
export function groupTable(totals: Totals, education: readonly string[]): ResultTable {
  const line = (group: Group, label: string): (string | number | null)[] => {
    const [out, back] = [totals.percentDeparting(group), totals.percentReturning(group)];
    return [
      label,
      ...[totals.count(`${group}.atOrigin`), totals.count(`${group}.departures`), out.value, out.se],
      ...[totals.count(`${group}.abroad`), totals.count(`${group}.returns`), back.value, back.se],
    ];
  };
  return tableOf("group,atOrigin,departures,percentDeparting,departingSe,abroad,returns,percentReturning,returningSe", [
    ...GROUPS.map((group) => line(group, group)),
    ...totals.educationGroups.map((group, level) => line(group, `education ${education[level]}`)),
  ]);
}

/** Figs. 4 to 8. */
export function courseTable(courses: Courses, clock: "year" | "age"): ResultTable {
  return tableOf(
    `${clock},atOrigin,departures,internalMoves,abroad,returns,wages,wageMean,wageSd`,
    courses.by(clock).map(([time, counts]) => {
      const { atOrigin, departures, internalMoves, abroad, returns, wages, wageSum, wageSquares } = counts;
      const sd = Math.sqrt(Math.max(0, wageSquares - wageSum ** 2 / wages) / (wages - 1));
      return [time, atOrigin, departures, internalMoves, abroad, returns, wages, orNull(wageSum / wages), orNull(sd)];
    }),
  );
}

/** Figs. 2 and 3. */
export function crossingTable(
  courses: Courses,
  names: readonly string[],
  patrolHours: (year: number) => readonly number[],
): ResultTable {
  return tableOf(
    "year,crossing,patrolHours,entries,percent",
    courses.by("year").flatMap(([year, { entries }]) => {
      const hours = patrolHours(year);
      const all = total(entries);
      return names.map((name, at) => [year, name, hours[at], entries[at], orNull((100 * entries[at]) / all)]);
    }),
  );
}
