import { groupBy, sumOf } from "../../../engine/collections.js";
import { headcount } from "../../cells.js";
import { column, placeOfRow, type Row, type Table } from "../../table.js";
import { chosenColumns } from "../columns/chosen-rows.js";
import { keyColumns } from "../schedules.js";
import type { TableReading } from "../table-reading.js";
import { isTotal, sexWord } from "../words/labels.js";
import { COUNT_COLUMNS } from "../words/measure-names.js";

/** Published counts are rounded, each on its own. */
const ROUNDING = 0.005;

/** Outside a scenario no state is declared, so a word such as Total is a state unless its rates add up the others. */
function statesOfMoves(table: Table, name: "from" | "to"): string[] {
  const [state, rate] = [column(table, name), column(table, "rate")];
  const sum = (label: string, isOwn: boolean): number =>
    sumOf(table.rows, (row) => ((state(row) === label) === isOwn ? Number(rate(row)) : 0));
  const labels = [...new Set(table.rows.map(state))].filter(isTotal);
  return labels.filter((label) => !(Math.abs(sum(label, true) / sum(label, false) - 1) <= ROUNDING));
}

/**
 * Leaves out the totals whose parts the table has too. A rate for "both sexes" or "all ages" with no parts holds for
 * any. A declared state is never a total, whatever it is called.
 */
export function withoutTotals(whole: Table, reading: TableReading): Table {
  const { request, findings } = reading;
  const keys = keyColumns(whole, reading.describing);
  const chosen = chosenColumns(whole, reading);
  const open = [
    "age",
    "sex",
    "year",
    "duration",
    "parity",
    "from",
    "to",
    ...request.dimensions.map(({ name }) => name),
  ].filter((name) => keys.includes(name) && !chosen.includes(name));
  let table = whole;
  const counted = COUNT_COLUMNS.findLast((name) => table.columns.includes(name));
  const count = column(table, counted ?? "");
  for (const name of open) {
    const cell = column(table, name);
    const states = reading.statesOf(name) ?? (name === "from" || name === "to" ? statesOfMoves(table, name) : []);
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
      const sum = sumOf(own, (part) => Number(count(part)));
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
        const fix =
          name === "sex" && counted
            ? "Get the table by sex: a population needs women and men apart."
            : `Add them, or choose the rows that you want with \`where: { ${name}: … }\`.`;
        reading.refuse(`${label} is a total, and the table does not have all its parts`, fix, row);
      }
    }
    table = { ...table, rows };
  }
  return table;
}
