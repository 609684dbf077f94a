import { groupBy } from "../../kernel/collections.js";
import { COUNT_COLUMNS } from "../apply-options.js";
import { headcount } from "../cells.js";
import type { Findings } from "../problems.js";
import type { TableRequest } from "../request.js";
import { column, placeOfRow, type Row, type Table } from "../table.js";
import { isTotal, sexWord } from "./labels.js";

/** Published counts are rounded, each on its own. */
const ROUNDING = 0.005;

/**
 * Leaves out the totals whose parts the table has too. A rate for "both sexes" or "all ages" with no parts holds for
 * any. `keys` are the columns that tell rows apart, and `open` those of them in which a total may stand.
 */
export function withoutTotals(
  whole: Table,
  keys: readonly string[],
  open: readonly string[],
  { dimensions }: TableRequest,
  findings: Findings,
): Table | undefined {
  let table = whole;
  const counted = COUNT_COLUMNS.findLast((name) => table.columns.includes(name));
  const count = column(table, counted ?? "");
  for (const name of open) {
    const cell = column(table, name);
    const states = dimensions.find((dimension) => dimension.name === name)?.values ?? [];
    const means = (text: string): boolean => (name === "sex" ? sexWord(text) === "all" : isTotal(text));
    const labels = new Set([...new Set(table.rows.map(cell))].filter((text) => means(text) && !states.includes(text)));
    if (labels.size === 0) continue;
    const others = keys.filter((key) => key !== name).map((key) => column(table, key));
    const caseOf = (row: Row): string => others.map((other) => other(row)).join("\n");
    const details = table.rows.filter((row) => !labels.has(cell(row)));
    const parts = groupBy(details, caseOf);
    const rows: Row[] = [];
    for (const row of table.rows) {
      if (!labels.has(cell(row))) {
        rows.push(row);
        continue;
      }
      const own = parts.get(caseOf(row)) ?? [];
      const label = `${name} "${cell(row)}"`;
      const isGrand = details.length > 0 && others.every((other) => other(row) === "" || isTotal(other(row)));
      const isSplit =
        name === "sex" ? ["female", "male"].every((sex) => own.some((part) => cell(part) === sex)) : own.length > 0;
      const sum = own.reduce((sum, part) => sum + Number(count(part)), 0);
      const adds = counted !== undefined && Math.abs(sum - Number(count(row))) <= ROUNDING * Math.abs(sum);
      if (isSplit || adds || (isGrand && own.length === 0)) {
        findings.notes.push({ file: table.file, cause: `rows with ${label} are totals, and are left out` });
        if (counted === undefined || !isSplit || adds || !(Math.abs(sum - Number(count(row))) > own.length / 2))
          continue;
        findings.warnings.push({
          ...placeOfRow(table, row),
          cause: `the total for ${name} is ${headcount(Number(count(row)))}, and its parts, which are used, add up to ${headcount(sum)}`,
          fix: "Check that no rows are missing.",
        });
      } else if (counted === undefined && own.length === 0 && name !== "to") {
        findings.notes.push({ file: table.file, cause: `rows with ${label} hold for any ${name}` });
        rows.push({ ...row, cells: row.cells.with(table.columns.indexOf(name), "") });
      } else {
        return void findings.errors.push({
          ...placeOfRow(table, row),
          cause: `${label} is a total, and the table does not have all its parts`,
          fix: `Add them, or choose the rows that you want with \`where: { ${name}: … }\`.`,
        });
      }
    }
    table = { ...table, rows };
  }
  return table;
}
