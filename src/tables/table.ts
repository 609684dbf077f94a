import { suggest } from "./nearest.js";
import type { Findings, Place } from "./problems.js";

/** It has no decimal mark, and looks like a rate. */
export const FORMULA_UNIT = "1e-3";

export interface Row {
  readonly line: number;
  /** Where the row stands, if not in its table's file: an override can change one row. */
  readonly file?: string;
  /** Trimmed text, one cell a column. */
  readonly cells: readonly string[];
  /**
   * In a workbook, by a cell's position: the number with the unit that its format shows, at full precision. A cell that
   * stores 0.015 may be "1.5%", and one that stores 152300 may be "152.3 thousand".
   */
  readonly shown?: Readonly<Record<number, string>>;
  /** In a workbook, the numbers that merged cells have spread to positions of this row other than their own. */
  readonly spread?: readonly string[];
  /** A formula that stood for the rate. The cell then has `FORMULA_UNIT`, converted as a rate would have been. */
  readonly formula?: string;
}

/** A table as it was read, before anything is made of its cells. */
export interface Table {
  readonly file: string;
  /** The line of the header, or of the first row in place. */
  readonly line?: number;
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
  /** Some rows could not be read, so what seems to be missing may not be. */
  readonly partial?: boolean;
  /** The known layout that the file has, if any. */
  readonly layout?: string;
  /** Between commas and in a scenario, a point is a decimal point. */
  readonly impliesPoint?: boolean;
  /** What the file's own words said that its rates were per. They have been divided by it. */
  readonly statedPer?: number;
  /** Its rates were computed, from probabilities or from events and exposure, so their unit is not in doubt. */
  readonly isSettled?: boolean;
}

export function placeOfTable({ file, line }: Table): Place {
  return { file, line };
}

export function placeOfRow(table: Table, row: Row): Place {
  return row.file === undefined ? { file: table.file, line: row.line } : { file: row.file };
}

/** How to name `other` in a message that stands at `place`. */
export function mention(other: Place, place: Place): string {
  if (other.line === undefined) return other.file;
  return other.file === place.file ? `line ${other.line}` : `${other.file}:${other.line}`;
}

/** Reads one column of a row. A column that the table lacks is empty. */
export function column(table: Table, name: string): (row: Row) => string {
  const index = table.columns.indexOf(name);
  return index < 0 ? () => "" : (row) => row.cells[index];
}

/** A heading or a cell as it must be typed inside { } in a scenario. */
export function yamlWord(text: string): string {
  return /^\p{L}[\p{L}\p{N} _().-]*$|^[1-9]\d*$/u.test(text) ? text : JSON.stringify(text);
}

/** A column of a few labels tells rows apart, so leaving it out would mix them. One of numbers is another measure. */
function unknownColumnFix(table: Table, name: string, known: readonly string[]): string {
  const cells = [...new Set(table.rows.map(column(table, name)))].filter((cell) => cell !== "");
  const key = yamlWord(name);
  const leaveOut = `leave it out with \`columns: { ${key}: ignore }\``;
  const isMeasure = cells.every((cell) => /^[-+]?[\d.,]/.test(cell)) && cells.length * 2 > table.rows.length;
  if (isMeasure || cells.length === 0) return `${suggest(name, known)} Otherwise ${leaveOut}.`;
  const example = cells.find((cell) => /^(total|all|insgesamt|ensemble)\b/i.test(cell)) ?? cells[0];
  const others = cells.length > 1 ? ` It has ${cells.slice(0, 8).join(", ")}${cells.length > 8 ? ", …" : "."}` : "";
  return `${suggest(name, known)} Otherwise choose its rows, as in \`where: { ${key}: ${yamlWord(example)} }\`, or, if it does not tell rows apart, ${leaveOut}.${others}`;
}

/** Reports unknown and missing columns, and says whether there were none. Each of `needed` lists alternatives. */
export function checkColumns(
  table: Table,
  known: readonly string[],
  needed: readonly (readonly string[])[],
  findings: Findings,
  /** Advice that comes before the usual, for an unknown column. */
  adviceOn?: (name: string) => string | undefined,
): boolean {
  const before = findings.errors.length;
  for (const name of table.columns.filter((name) => !known.includes(name))) {
    const fix = adviceOn?.(name) ?? unknownColumnFix(table, name, known);
    findings.errors.push({ ...placeOfTable(table), cause: `unknown column "${name}"`, fix });
  }
  for (const names of needed.filter((names) => !names.some((name) => table.columns.includes(name)))) {
    findings.errors.push({
      ...placeOfTable(table),
      cause: `the table has no column ${names.map((name) => `\`${name}\``).join(" or ")}`,
      fix:
        names[0] === "sex"
          ? "If the table is of one sex, say which, as in { file: women.csv, sex: female }. If it is of both together, get one by sex."
          : `Add it. If one of these is that, rename it with \`columns\`: ${table.columns.join(", ")}.`,
    });
  }
  return findings.errors.length === before;
}
