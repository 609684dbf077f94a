import type { ResultTable, Value } from "../../../tables/results.js";

type Row = Record<string, Value>;
type Merge = (sofar: ResultTable, next: ResultTable) => ResultTable;

/** Adds up these columns in the rows that agree in all others. Numbers then ascend, and words keep their first order. */
function adding(...summed: string[]): Merge {
  return ({ columns, rows }, next) => {
    const keys = columns.filter((name) => !summed.includes(name));
    const byKey = new Map<string, Row>();
    const ranks = keys.map(() => new Map<Value, number>());
    for (const row of [...rows, ...next.rows]) {
      const values = keys.map((name) => row[name]);
      for (const [at, value] of values.entries()) {
        if (!ranks[at].has(value)) ranks[at].set(value, typeof value === "number" ? value : ranks[at].size);
      }
      const key = JSON.stringify(values);
      const known = byKey.get(key);
      if (known === undefined) byKey.set(key, { ...row });
      else for (const name of summed) known[name] = Number(known[name]) + Number(row[name]);
    }
    function compare(one: Row, other: Row): number {
      const at = keys.findIndex((name) => one[name] !== other[name]);
      return at < 0 ? 0 : Number(ranks[at].get(one[keys[at]])) - Number(ranks[at].get(other[keys[at]]));
    }
    return { columns, rows: [...byKey.values()].sort(compare) };
  };
}

/** Each community lists its first and last census that has anyone. Only the run's first and last have all of them. */
const householdSizes: Merge = (sofar, next) => {
  const { columns, rows } = adding("count")(sofar, next);
  return { columns, rows: rows.filter(({ year }) => year === rows[0].year || year === rows[rows.length - 1].year) };
};

const first: Merge = (sofar) => sofar;

/** By the name of a table that a community makes. The chart of one that is the `first` community's must say so. */
const MERGES: Readonly<Record<string, Merge>> = {
  spells: adding("count"),
  "wedding-ages": adding("count"),
  "wedding-gaps": adding("count"),
  "wedding-delays": adding("count"),
  "wedding-delays-by-year": adding("count", "sum", "squares"),
  "households-by-year": adding("households", "atHome", "members", "squares"),
  "household-sizes": householdSizes,
  "migration-by-age": adding("migrations", "years"),
  deciders: adding("count"),
  "intention-weights": first,
  "life-lines": first,
  "household-capital": first,
  "map-dates": first,
  "map-cells": first,
};

/** Adds a community's tables for the report to those of the communities before it. */
export function mergeDetails(sofar: Record<string, ResultTable>, next: Readonly<Record<string, ResultTable>>): void {
  for (const [name, table] of Object.entries(next)) {
    if (!Object.hasOwn(MERGES, name)) throw new Error(`Nothing says how to merge the communities' tables "${name}"`);
    sofar[name] = Object.hasOwn(sofar, name) ? MERGES[name](sofar[name], table) : table;
  }
}
