// The column `cause` of death rates. A cause is its case's destination, so a clock picks it as it picks a state.

import type { Dimension } from "../../engine/dimensions.js";
import { folded, isTotal, withoutNoteMarks } from "../../tables/meaning/words/labels.js";
import { suggest } from "../../tables/nearest.js";
import type { Findings, Problem } from "../../tables/problems.js";
import type { RateRows } from "../rate-rows.js";
import type { RateTable } from "../rate-table.js";
import { casesByLevels, type Piece, piecesOf, totalOf } from "./sum-cells.js";

export const CAUSE = "cause";
/** Each cause has its own count for every year, age and sex. */
const MAX_CAUSES = 1000;
/** Published rates are rounded, each on its own. */
const ROUNDING = 0.02;

/** In words, or as the codes that Eurostat and the WHO give the total. */
const ALL_CAUSES =
  /^((all|any|total)[ _-]?(of |causes?|deaths?|mortality)(?!.*\b(other|except|excluding|but)\b)|toutes (les )?causes|todas las causas|alle (todes)?ursachen|a00-[yz]\d\d\b|a-r_v-y$|(any|aaa)$)/;

/** Whether these rates can have causes. A dimension that is named `cause` keeps the column for itself. */
export function takesCauses(name: string, dimensions: readonly Dimension[]): boolean {
  return name === "death" && !dimensions.some((dimension) => dimension.name === CAUSE);
}

/** Numbers the rows' causes in the order in which they first come. Rows with none have the cause "". */
export function withCauses(given: RateRows, findings: Findings): RateRows {
  if (!given.rows.some(({ cause }) => cause)) return given;
  const causes = [...new Set(given.rows.map(({ cause = "" }) => cause))];
  const refuse = (about: string, problem: Problem): RateRows => {
    findings.errors.push({ ...given.rows.find(({ cause = "" }) => cause === about)?.place, ...problem });
    return { ...given, rows: [], whole: false };
  };
  const total = causes.find((cause) => isTotal(cause) || ALL_CAUSES.test(folded(cause)));
  if (total !== undefined && causes.length > 1) {
    return refuse(total, {
      cause: `the cause "${total}" is a total, and causes add up, so the others would be counted twice`,
      fix: `Choose the total alone, with \`where: { cause: "${total}" }\`. Or list its parts there, with one for all other causes. If it is no total, rename it, say to other.`,
    });
  }
  if (causes.length > MAX_CAUSES) {
    const cause = `the death rates have ${causes.length} causes; the limit is ${MAX_CAUSES}`;
    return refuse(causes[MAX_CAUSES], { cause, fix: "Group the rare ones." });
  }
  const spellings = causes.map((cause) => withoutNoteMarks(folded(cause)).replace(/[\s.,;:]+$/, ""));
  const second = spellings.findIndex((spelling, at) => spellings.indexOf(spelling) < at);
  if (second >= 0) {
    return refuse(causes[second], {
      cause: `the causes "${causes[spellings.indexOf(spellings[second])]}" and "${causes[second]}" look like one, and their rates would add up`,
      fix: "Spell them alike, or give them names that differ by more than capitals and marks.",
    });
  }
  const numbers = new Map(causes.map((cause, to) => [cause, to]));
  const rows = given.rows.map((row) => ({ ...row, to: numbers.get(row.cause ?? "") as number }));
  return { ...given, rows, causes };
}

/** A cause whose rate is that of all the others together wherever it has one, as a total's is. */
function sumOfOthers(pieces: readonly Piece[], count: number): number | undefined {
  const evidence = new Float64Array(count);
  for (const piece of pieces.filter(({ parts }) => parts.every(({ cell }) => !cell.factors))) {
    const half = totalOf(piece).rate / 2;
    const positive = piece.parts.filter(({ cell }) => cell.rate > 0);
    for (const { to, cell } of positive) {
      if (Math.abs(cell.rate - half) > (ROUNDING / 2) * half) evidence[to] = -Infinity;
      // Two equal causes are no sign of a total.
      else if (positive.length > 2) evidence[to]++;
    }
  }
  const found = evidence.findIndex((pieces) => pieces > 0);
  return found < 0 ? undefined : found;
}

/** Warns of rates that may be of all causes, and stand beside their parts under no name that says so. */
export function warnOfTotals(table: RateTable, { rows }: RateRows, findings: Findings): void {
  const { causes = [] } = table;
  const pieces = casesByLevels(table).flatMap((cases) => piecesOf(cases).flat());
  const placeOf = (to: number): object | undefined => rows.find((row) => row.to === to)?.place;
  const unnamed = causes.indexOf("");
  if (pieces.some(({ parts }) => parts.length > 1 && parts.some(({ to, cell }) => to === unnamed && cell.rate > 0))) {
    findings.warnings.push({
      ...placeOf(unnamed),
      cause: "these death rates have no `cause`, and the rates that have one are added to them",
      fix: "If they are of all causes, those deaths are counted twice: take them off. Otherwise name the cause, as in `cause: other`, in each row or beside `file` or `schedule`.",
    });
  }
  const total = sumOfOthers(pieces, causes.length);
  if (total === undefined || total === unnamed) return;
  findings.warnings.push({
    ...placeOf(total),
    cause: `the death rate of "${causes[total]}" is the sum of the other causes', and is added to them`,
    fix: "If it is their total, every death is counted twice. Choose either it or its parts, with `where: { cause: … }`.",
  });
}

/** The position of a cause that `adjust` or `align` names. */
export function findCause(text: string, rate: string, table: RateTable | undefined): number | Problem {
  if (rate !== "death") return { cause: `${rate} rates have no \`cause\``, fix: "Remove it." };
  const named = table?.causes?.filter(Boolean) ?? [];
  if (named.includes(text)) return table?.causes?.indexOf(text) as number;
  const fix =
    named.length > 0
      ? suggest(text, named)
      : "Give them a column `cause`. A source's `where` that chooses one cause drops the column.";
  return { cause: `the death rates have no cause "${text}"`, fix };
}
