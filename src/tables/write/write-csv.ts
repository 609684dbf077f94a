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

/**
 * A number with no exponent, or an empty cell if it is not finite. A fraction keeps 15 significant digits, which drops
 * only the noise of binary arithmetic: 66 × 1861.1 is written 122832.6, not 122832.59999999999.
 */
export function csvNumber(exact: number): string {
  if (!Number.isFinite(exact)) return "";
  const value = Number.isInteger(exact) ? exact : Number(exact.toPrecision(15));
  const text = String(value);
  if (!text.includes("e")) return text;
  const [mantissa, exponent] = String(Math.abs(value)).split("e");
  const digits = mantissa.replace(".", "");
  const power = Number(exponent);
  const plain = power < 0 ? `0.${"0".repeat(-power - 1)}${digits}` : digits.padEnd(power + 1, "0");
  return value < 0 ? `-${plain}` : plain;
}

export function csvLine(values: readonly Value[]): string {
  const fields = values.map((value) => (typeof value === "number" ? csvNumber(value) : csvText(value ?? "")));
  return `${fields.join(",")}\n`;
}

export function tableCsv({ columns, rows }: ResultTable): string {
  return csvLine(columns) + rows.map((row) => csvLine(columns.map((name) => row[name]))).join("");
}
