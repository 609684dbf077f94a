import { panelOf } from "../../../../src/models/dynamic-choice/estimation/read-panel.js";
import { Findings } from "../../../../src/tables/problems.js";

/** Reads rows as `fit` would from a file with a line of headings. */
export function panelFrom(rows: readonly object[], corridor, findings = new Findings()) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const cells = rows.map((row, at) => ({ line: at + 2, cells: columns.map((name) => String(row[name] ?? "")) }));
  return panelOf({ file: "panel.csv", line: 1, columns, rows: cells }, corridor, findings);
}

const TRAITS = {
  he: { sex: "male", education: "low", home: "Centre", family: "yes" },
  she: { sex: "female", education: "high", home: "South", family: "no" },
};
export const BORN = { he: 1973, she: 1974 };

/** Someone's rows from age 17. A year is a place, or the cells that differ from those of a single unauthorised person. */
export const life = (person: "he" | "she", ...years: (string | object)[]) =>
  years.map((year, at) => ({
    ...{ person, year: BORN[person] + 17 + at, age: 17 + at, ...TRAITS[person], legal: "no" },
    ...(typeof year === "string" ? { place: year } : year),
  }));

export const wedFrom = (year: number, rows) =>
  rows.map((row) => (row.year < year ? row : { ...row, spouse: row.person === "he" ? "she" : "he" }));
