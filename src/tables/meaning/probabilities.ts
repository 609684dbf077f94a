import { groupBy } from "../../kernel/collections.js";
import type { Span } from "../../kernel/time.js";
import { parseBound, resolveBounds } from "../bounds.js";
import { parseNumber } from "../cells.js";
import type { Findings } from "../problems.js";
import { withoutColumn } from "../reshape.js";
import { column, placeOfRow, placeOfTable, type Row, type Table } from "../table.js";

/** The columns of a life table that follow from its rates. */
export const LIFE_TABLE_COLUMN = /^n?_?[alLdTepq]\(?x\)?$/;

/**
 * Turns the probabilities of dying in the column `name` into the constant rates that give them: -ln(1 - q) / width.
 * Undefined once it has reported why it cannot.
 */
export function ratesFromProbabilities(table: Table, name: string, findings: Findings): Table | undefined {
  if (!table.columns.includes("age")) {
    const cause = "probabilities need a column `age`, to show how long they run";
    return void findings.errors.push({ ...placeOfTable(table), cause, fix: "Add it, or give rates." });
  }
  const before = findings.errors.length;
  const refuse = (row: Row, cause: string, fix: string): void =>
    void findings.errors.push({ ...placeOfRow(table, row), cause, fix });
  const [age, probability, remaining] = ["age", name, "ex"].map((heading) => column(table, heading));
  const derived = table.columns.filter((heading) => heading !== name && LIFE_TABLE_COLUMN.test(heading));
  const keys = table.columns.filter((key) => ![name, "age", ...derived].includes(key)).map((key) => column(table, key));
  const rates = new Map<Row, number>();
  for (const rows of groupBy(table.rows, (row) => keys.map((key) => key(row)).join("\n")).values()) {
    const { spans, last, widthBefore } = resolveBounds(rows.flatMap((row) => parseBound(age(row), "age") ?? []));
    const unread = rows.find((row) => !spans.has(age(row)));
    if (unread) {
      refuse(unread, `cannot read age "${age(unread)}"`, "A probability needs its ages, as in 20 or 20-24.");
      continue;
    }
    const aged = rows.map((row) => ({ row, ...(spans.get(age(row)) as Span) })).sort((a, b) => a.low - b.low);
    for (const [at, { row, low, high }] of aged.entries()) {
      const q = parseNumber(probability(row)) ?? -1;
      const width = last.some(({ text }) => text === age(row)) ? (widthBefore ?? Infinity) : high - low;
      const expectancy = parseNumber(remaining(row)) ?? 0;
      const previous = at > 0 ? rates.get(aged[at - 1].row) : undefined;
      if (q < 0 || q > 1) {
        refuse(row, `the probability "${probability(row)}" is not from 0 to 1`, "If it is per 1,000, add `per: 1000`.");
      } else if (q === 1 && at === aged.length - 1 && (expectancy > 0 || previous !== undefined)) {
        rates.set(row, expectancy > 0 ? 1 / expectancy : (previous as number));
        if (expectancy > 0) continue;
        const cause = `the probability of 1 at age ${age(row)} gives no rate, so that of the age before goes on`;
        findings.warnings.push({ file: table.file, cause, fix: "Add the life table's `ex` column, or use its `mx`." });
      } else if (q === 1 || width === Infinity) {
        refuse(
          row,
          `the probability ${q} at age ${age(row)} gives no finite rate`,
          "End the ages there, or give rates.",
        );
      } else if (name !== "qx" && width !== 1) {
        const fix =
          "If it is over the whole group, name its column `qx`, as in `columns: { Probability: qx }`. Otherwise give rates.";
        refuse(row, `the probability at age ${age(row)} can be for one year or for ${width}`, fix);
      } else rates.set(row, -Math.log1p(-q) / width);
    }
  }
  if (findings.errors.length > before) return undefined;
  findings.notes.push({ file: table.file, cause: "probabilities become constant rates over each age group" });
  const index = table.columns.indexOf(name);
  const rows = table.rows.map((row) => ({ ...row, cells: row.cells.with(index, String(rates.get(row))) }));
  return derived.reduce<Table>(withoutColumn, { ...table, columns: table.columns.with(index, "rate"), rows });
}
