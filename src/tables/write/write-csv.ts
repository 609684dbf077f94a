import type { ResultTable, Value } from "../results.js";

const FORMULA_START = /^[=+\-@\t\r]/;
const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
// Spaces at either end are quoted too, because some readers trim a bare field.
const NEEDS_QUOTES = /[",\r\n]|^\s|\s$/;

/** A field by RFC 4180. An apostrophe goes before text that a spreadsheet would otherwise run as a formula. */
export function csvText(text: string): string {
  const inert = FORMULA_START.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The number that a reader gets from what `csvNumber` writes. */
export const fifteenDigits = (exact: number): number =>
  Number.isInteger(exact) ? exact : Number(exact.toPrecision(15));

/**
 * A number with no exponent, or an empty cell if it is not finite. A fraction keeps 15 significant digits, which drops
 * only the noise of binary arithmetic: 66 × 1861.1 is written 122832.6, not 122832.59999999999.
 */
export function csvNumber(exact: number): string {
  if (!Number.isFinite(exact)) return "";
  const value = fifteenDigits(exact);
  const text = String(value);
  if (!text.includes("e")) return text;
  const [mantissa, exponent] = String(Math.abs(value)).split("e");
  const digits = mantissa.replace(".", "");
  const power = Number(exponent);
  const plain = power < 0 ? `0.${"0".repeat(-power - 1)}${digits}` : digits.padEnd(power + 1, "0");
  return value < 0 ? `-${plain}` : plain;
}

const csvField = (value: Value): string => (typeof value === "number" ? csvNumber(value) : csvText(value ?? ""));

export function csvLine(values: readonly Value[]): string {
  return `${values.map(csvField).join(",")}\n`;
}

/** Lines are joined in groups of this many, so that a large table is never held as millions of short strings. */
const LINES_A_PIECE = 2048;
const MAX_REMEMBERED = 10_000;

export function tableCsv({ columns, rows }: ResultTable): string {
  // Labels and weighted counts repeat from row to row, so each column remembers how it wrote them.
  const written = columns.map(() => new Map<Value, string>());
  const fields = columns.map(() => "");
  const pieces = [csvLine(columns)];
  for (let first = 0; first < rows.length; first += LINES_A_PIECE) {
    const lines = rows.slice(first, first + LINES_A_PIECE).map((row) => {
      for (let at = 0; at < columns.length; at++) {
        const value = row[columns[at]];
        let field = written[at].get(value);
        if (field === undefined) {
          field = csvField(value);
          if (written[at].size < MAX_REMEMBERED) written[at].set(value, field);
        }
        fields[at] = field;
      }
      return fields.join(",");
    });
    pieces.push(lines.join("\n"), "\n");
  }
  return pieces.join("");
}
