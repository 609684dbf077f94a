import { parseNumber } from "../../cells.js";
import type { Findings } from "../../problems.js";
import type { TableRequest } from "../../request.js";
import { mapColumn } from "../../reshape.js";
import { column, placeOfRow, type Row, type Table } from "../../table.js";
import { COUNT_COLUMNS } from "../words/measure-names.js";

type Mark = "point" | "comma";

function pattern(decimal: string, group: string): RegExp {
  // Groups are of three digits, or in India of two before the last.
  const grouped = String.raw`[1-9]\d{0,2}(?:[${group}\s'’]\d{3})+|[1-9]\d?(?:[${group}]\d\d)+[${group}]\d{3}`;
  return new RegExp(
    String.raw`^[+\-−]?(?:(?:${grouped}|\d+)(?:[${decimal}]\d*)?|[${decimal}]\d+)(?:e[+\-−]?\d+)?$`,
    "i",
  );
}

const PATTERNS = { point: pattern(".", ","), comma: pattern(",", ".") };

function plain(text: string, mark: Mark): string | undefined {
  if (!PATTERNS[mark].test(text)) return undefined;
  const bare = text.replace(mark === "point" ? /[,\s'’]/g : /[.\s'’]/g, "");
  return bare.replace(",", ".").replaceAll("−", "-");
}

/** A number times a factor. A power of ten only moves the point, so that 4.7 per 1,000 is exactly 0.0047. */
export function scaled(text: string, factor: number): string {
  const value = parseNumber(text);
  if (value === undefined || factor === 1) return text;
  const power = Math.round(Math.log10(factor));
  if (Number(`1e${power}`) !== factor) return String(value * factor);
  const [digits, exponent = "0"] = text.split(/e/i);
  return String(Number(`${digits}e${Number(exponent) + power}`));
}

/**
 * Three decimals are either always printed, or trimmed of their zeros. So counts such as 950 and 1,230 together show
 * that the comma is between thousands, and that the decimal mark is the other one.
 */
function markOfGroupedCounts(table: Table): Mark | undefined {
  const cells = COUNT_COLUMNS.filter((name) => table.columns.includes(name)).flatMap((name) =>
    table.rows.map(column(table, name)),
  );
  const grouped = cells.find((cell) => /^[1-9]\d{0,2}[.,]\d\d0$/.test(cell));
  if (grouped === undefined || !cells.some((cell) => /^[1-9]\d{0,2}$/.test(cell))) return undefined;
  const other = grouped.includes(",") ? "." : ",";
  return cells.some((cell) => cell.includes(other) || /^\d{4}/.test(cell))
    ? undefined
    : other === "."
      ? "point"
      : "comma";
}

/**
 * Writes the numbers of these columns with a decimal point and nothing between the thousands. Any one number that can
 * be read only one way settles the table's decimal mark. Undefined once it has reported that none does.
 */
export function plainNumbers(
  table: Table,
  columns: readonly string[],
  request: Pick<TableRequest, "options">,
  findings: Findings,
  /** Between commas and in YAML, a point is a decimal point unless `decimal` says otherwise. */
  impliesPoint = false,
): Table | undefined {
  const seen: Partial<Record<Mark | "either", { text: string; row: Row }>> = {};
  const implied = impliesPoint && request.options.decimal === undefined;
  const changing = new Set<string>();
  for (const name of columns) {
    const cell = column(table, name);
    for (const row of table.rows) {
      const text = cell(row);
      if (/^\d*$/.test(text)) continue;
      const [point, comma] = [PATTERNS.point.test(text), PATTERNS.comma.test(text)];
      if (point !== comma) seen[point ? "point" : "comma"] ??= { text, row };
      else if (point && /[.,]/.test(text)) seen[implied && text.includes(".") ? "point" : "either"] ??= { text, row };
      if (comma || (point && parseNumber(text) === undefined)) changing.add(name);
    }
  }
  const refuse = (row: Row, cause: string, fix: string): undefined =>
    void findings.errors.push({ ...placeOfRow(table, row), cause, fix });
  const given = request.options.decimal;
  const mark = given ?? (seen.point ? "point" : seen.comma ? "comma" : markOfGroupedCounts(table));
  const odd = mark && seen[mark === "point" ? "comma" : "point"];
  if (odd) {
    const basis = given ? `\`decimal\` is ${given}` : `line ${seen.point?.row.line} has "${seen.point?.text}"`;
    const cause = `"${odd.text}" is not a number with a decimal ${mark}, and ${basis}`;
    return refuse(odd.row, cause, "Write every number with the same decimal mark.");
  }
  if (mark === undefined && seen.either) {
    const { text, row } = seen.either;
    const cause = `"${text}" can be ${plain(text, "point")} or ${plain(text, "comma")}, and no other number shows which`;
    return refuse(row, cause, "Add `decimal: point` for the first, or `decimal: comma` for the second.");
  }
  if (mark === "comma" && !given) findings.notes.push({ file: table.file, cause: "numbers have a decimal comma" });
  return [...changing].reduce(
    (changed, name) => mapColumn(changed, name, (text) => plain(text, mark ?? "point") ?? text),
    table,
  );
}
