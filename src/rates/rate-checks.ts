import { groupBy, sumOf } from "../engine/collections.js";
import { resolveBounds } from "../tables/bounds.js";
import { COUNTERS } from "../tables/counters.js";
import type { Findings } from "../tables/problems.js";
import { cumulativeRate, lifeExpectancy } from "./life-table.js";
import type { RateRow, RateRows } from "./rate-rows.js";

/** Assumed: well above any human population's rate, and below most rates per 1,000. */
function highestPlausible(name: string, age: number | undefined): number {
  if (name === "death") return age !== undefined && age < 60 ? 1.5 : 10;
  return name === "birth" || name === "emigration" || name === "return" ? 2 : 50;
}

/** Assumed: what a life expectancy, a TFR and the death rate at 75 to 80 can be. */
const PLAUSIBLE = { death: [15, 100], birth: [0.5, 12], deathAt80: [0.008, 0.25] };
const isWithin = (value: number, [low, high]: readonly number[]): boolean => value >= low && value <= high;
const USUAL_SCALES = [100, 1000, 10_000, 100_000, 1_000_000];

/** The life expectancy or TFR of the table's first schedule, were its rates divided by `per`. */
function impliedBy(name: "death" | "birth", rows: readonly RateRow[], per: number): number {
  const caseOf = ({ when, year, duration }: RateRow): string => JSON.stringify([when, year?.text, duration?.text]);
  const first = caseOf(rows[0]);
  const own = rows.filter((row) => row.age && caseOf(row) === first);
  const { spans, widthBefore } = resolveBounds(own.flatMap(({ age }) => age ?? []));
  // Causes of death add up.
  const steps = [...groupBy(own, ({ age }) => age?.low ?? 0)]
    .map(([age, causes]) => ({ age, rate: sumOf(causes, ({ rate }) => rate) / per }))
    .sort((a, b) => a.age - b.age);
  if (name === "death") return steps[0]?.age === 0 ? lifeExpectancy(steps) : Number.NaN;
  const end = Math.max(
    ...[...spans.values()].map(({ low, high }) => (high < Infinity ? high : low + (widthBefore ?? 1))),
  );
  return steps.length > 2 ? cumulativeRate(steps, end) : Number.NaN;
}

/** Offers only the scales that give a life expectancy or a TFR that a population can have, with what each gives. */
function scaleAdvice(name: string, rows: readonly RateRow[], statedPer: number): string {
  const inPlace =
    rows.length > 0 && rows[0].place.file.endsWith(".yaml") ? " Rows in place take { rows: […], per: 1000 }." : "";
  const isRight = "`per: 1` says that they are events a person-year.";
  const plain = `Look its unit up, and give it with \`per\`, as in { file: …, per: 1000 }. ${isRight}${inPlace}`;
  if (name !== "death" && name !== "birth") return plain;
  const implied = USUAL_SCALES.map((per) => ({ per, value: impliedBy(name, rows, per / statedPer) }));
  if (rows.length < 5 || Number.isNaN(implied[0].value)) return plain;
  const measure = name === "death" ? "life expectancy" : "TFR";
  const old = name === "death" && rows.find(({ age }) => age && age.low >= 75 && age.low <= 80 && age.end < Infinity);
  const fitting = implied.filter(
    ({ per, value }) =>
      isWithin(value, PLAUSIBLE[name]) &&
      (!old || old.cause || isWithin((old.rate * statedPer) / per, PLAUSIBLE.deathAt80)),
  );
  if (fitting.length === 0) {
    return `No usual unit gives a plausible ${measure}, so these may be counts or another measure: choose the column of rates. ${isRight}`;
  }
  const offers = fitting.map(
    ({ per, value }) => `\`per: ${per}\` gives a ${measure} of ${value.toFixed(name === "death" ? 1 : 2)}`,
  );
  return `Check its unit with the publisher, and give it: ${offers.join("; ")}. Counts of events need a column \`exposure\` instead.${inPlace}`;
}

/** Catches a table, given without `per`, whose rates seem to be per 1,000. `statedPer` has been applied to them. */
export function checkUnit(name: string, rows: readonly RateRow[], findings: Findings, statedPer = 1): void {
  const row = rows.find(({ rate, age }) => rate > highestPlausible(name, age?.low));
  if (row === undefined) return;
  const sure = (name === "death" || name === "birth") && rows.some(({ age }) => age !== undefined);
  (sure ? findings.errors : findings.warnings).push({
    ...row.place,
    cause: `the ${name} rate ${row.rate}${row.age ? ` at age ${row.age.text}` : ""} looks like a rate per 1,000 or more`,
    fix: scaleAdvice(name, rows, statedPer),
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
