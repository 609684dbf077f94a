import type { Findings } from "../tables/problems.js";
import { COUNTERS } from "./rate-table.js";
import type { RateRow, RateRows } from "./read-rate-rows.js";

/** Assumed: well above any human population's rate, and below most rates per 1,000. */
function highestPlausible(name: string, age: number | undefined): number {
  if (name === "death") return age !== undefined && age < 60 ? 1.5 : 10;
  return name === "birth" || name === "emigration" || name === "return" ? 2 : 50;
}

/** Catches a table, given without `per`, whose rates seem to be per 1,000. */
export function checkUnit(name: string, rows: readonly RateRow[], findings: Findings): void {
  const row = rows.find(({ rate, age }) => rate > highestPlausible(name, age?.low));
  if (row === undefined) return;
  const sure = (name === "death" || name === "birth") && rows.some(({ age }) => age !== undefined);
  (sure ? findings.errors : findings.warnings).push({
    ...row.place,
    cause: `the ${name} rate ${row.rate}${row.age ? ` at age ${row.age.text}` : ""} looks like a rate per 1,000`,
    fix: "Say which it is with `per`: { file: …, per: 1000 }, or `per: 1` if it is events a person-year. Rows in place take { rows: […], per: 1000 }.",
  });
}

/** A plain count is exact, so a table that stops at parity 3 gives nothing to parity 4. */
export function noteClosedCounts({ name, rows }: RateRows, findings: Findings): void {
  for (const counter of COUNTERS) {
    const highest = rows.reduce((most, { when }) => Math.max(most, when[counter]?.high ?? 0), 0);
    const row = rows.find(({ when }) => when[counter]?.high === highest);
    if (row === undefined || highest === Infinity || counter === "apart") continue;
    findings.notes.push({
      ...row.place,
      cause: `no ${name} row names ${counter} above ${highest - 1}, so only rows with that cell empty apply there`,
      fix: `Write ${highest - 1}+ if the last rate goes on.`,
    });
  }
}
