import type { Value } from "../../../tables/results.js";
import type { Outcome } from "../../outcome.js";
import type { Counts } from "../results/counts.js";
import { lifetimeTables } from "../results/lifetime-tables.js";
import { populationTable } from "../results/population-table.js";
import { Summary } from "../results/summary.js";

/** Stocks are compared at about this many dates, spread over the run. */
const DATES = 4;
const AGE_GROUPS = [
  { label: "under 15", below: 15 },
  { label: "15 to 64", below: 65 },
  { label: "65 and over", below: Infinity },
];

/** In simulated people, events or person-years, by name. One that is missing is zero. */
export type Quantities = Map<string, number>;

export const isYearsLived = (quantity: string): boolean => quantity.startsWith("years lived");

/** The first census, which tests the founders' implied states, the last, and some between. */
export function comparedDates({ calendar: { censuses } }: Counts): Set<Value> {
  return new Set(
    Array.from({ length: DATES + 1 }, (_, at) => censuses[Math.round((at * (censuses.length - 1)) / DATES)]),
  );
}

/** The figures by which two solutions of a scenario are compared. */
export function quantitiesIn(tables: Outcome["tables"], dates: ReadonlySet<Value>): Quantities {
  const found: Quantities = new Map();
  const add = (name: string, amount: Value): void => void found.set(name, (found.get(name) ?? 0) + Number(amount));
  for (const { sex, dimension, state, years } of tables["years-lived"].rows) {
    if (dimension === null) add(sex === "all" ? "years lived" : `years lived: ${sex}`, years);
    else if (sex === "all") add(`years lived: ${dimension} ${state}`, years);
  }
  for (const row of tables.transitions.rows)
    if (row.sex === "all") add(`events: ${describeTransition(row)}`, row.count);
  const dimensions = tables.population.columns.slice(3, -2);
  for (const row of tables.population.rows) {
    if (!dates.has(row.year)) continue;
    const people = `people in ${Number(Number(row.year).toFixed(3))}`;
    add(people, row.count);
    add(`${people}: ${row.sex}`, row.count);
    add(`${people}: aged ${AGE_GROUPS.find(({ below }) => Number(row.age) < below)?.label}`, row.count);
    for (const dimension of dimensions) add(`${people}: ${dimension} ${row[dimension]}`, row.count);
  }
  return found;
}

export function quantitiesOf(counts: Counts): Quantities {
  const dates = comparedDates(counts);
  // The compared dates include the start, which is the only census that the lifetime tables read.
  const summary = new Summary(counts, (year) => dates.has(year));
  return quantitiesIn({ population: populationTable(summary), ...lifetimeTables(summary) }, dates);
}

/** A row of `transitions` in words. */
export function describeTransition({ event, from, to, detail }: Readonly<Record<string, Value>>): string {
  return `${event}${from === null ? "" : ` ${from} → ${to}`}${detail === null ? "" : ` (${detail})`}`;
}
