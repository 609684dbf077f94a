// The cells of an origin-destination matrix from a state to itself.
import { groupBy, sumOf } from "../../../engine/collections.js";
import { parseNumber } from "../../cells.js";
import { column, type Row, type Table } from "../../table.js";
import { casesOf, keyColumns } from "../schedules.js";
import type { TableReading } from "../table-reading.js";
import type { Evidence } from "../units/evidence.js";
import { isMissing } from "../words/labels.js";

/** How far a row of rounded probabilities may be from its sum. */
const ROUNDING = 0.011;

/**
 * The table without a diagonal that is empty or zero, or that only makes up each row's sum. Rows that add up to 1 or
 * to 100 show that the numbers are probabilities. Any other diagonal stays, since men may marry from M to M.
 */
export function withoutDiagonal(
  table: Table,
  value: string,
  reading: TableReading,
): { table: Table; evidence: Evidence[] } {
  const [from, to, cell] = ["from", "to", value].map((name) => column(table, name));
  const isDiagonal = (row: Row): boolean => from(row) !== "" && from(row) === to(row);
  const diagonal = table.rows.filter(isDiagonal);
  if (diagonal.length === 0 || table.columns.includes("occurrences")) return { table, evidence: [] };
  const numberIn = (row: Row): number => parseNumber(cell(row)) ?? 0;
  const isNothing = (row: Row): boolean =>
    isMissing(cell(row)) || /^[-–—xX*]$/.test(cell(row)) || parseNumber(cell(row)) === 0;
  const keys = keyColumns(table, reading.describing).filter((key) => key !== "to");
  const lines = casesOf(table, keys).filter((rows) => rows.some(isDiagonal));
  const addsUpTo = (total: number, margin: (rows: Row[]) => number): boolean =>
    lines.some((rows) => rows.length > 1) &&
    lines.every((rows) => Math.abs(sumOf(rows, numberIn) - total) <= margin(rows));
  const total = diagonal.every(isNothing)
    ? undefined
    : [1, 100, 1000].find((sum) => addsUpTo(sum, () => ROUNDING * sum));
  const isGenerator = addsUpTo(0, (rows) => ROUNDING * sumOf(rows, (row) => Math.abs(numberIn(row))));
  const idle = [...groupBy(diagonal, from).values()].filter((rows) => rows.every(isNothing)).flat();
  const dropped = new Set(total !== undefined || isGenerator ? diagonal : idle);
  if (dropped.size > 0) reading.note("the diagonal, from a state to itself, is left out");
  const evidence: Evidence[] = [];
  if (total !== undefined) {
    const hints = [
      { facet: "quantity", value: "probabilities" },
      { facet: "per", value: total },
    ] as const;
    evidence.push({ origin: "numbers", words: `the sum of each origin's numbers, ${total},`, hints });
    if (reading.request.options.values === "rates") {
      reading.refuse(
        `\`values\` is rates, and each origin's numbers add up to ${total}`,
        "Write `values: probabilities`.",
      );
    }
  }
  return { table: { ...table, rows: table.rows.filter((row) => !dropped.has(row)) }, evidence };
}
