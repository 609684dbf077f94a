import { COMPUTABLE, isComputable, parseNumber } from "./cells.js";
import { knownHeadings } from "./meaning/set-headings.js";
import type { Findings } from "./problems.js";
import { type InputReader, partRequest } from "./read-source.js";
import { readTable } from "./read-table.js";
import type { Headings } from "./request.js";
import { findParts, type KeyPath, parsePart, type ReadOptions } from "./source-schema.js";
import { checkColumns, column, placeOfRow, type Table } from "./table.js";

const OF_RATES_AND_COUNTS = [
  "sex",
  "per",
  "values",
  "over",
  "total",
  "tfr",
  "ageAt",
  "unit",
  "across",
  "sexCodes",
  "dates",
  "ageDates",
] as const;

function hasEveryCell(table: Table, { columns, optional = [], numeric }: Headings, findings: Findings): boolean {
  const before = findings.errors.length;
  for (const name of [...columns, ...optional]) {
    const cell = column(table, name);
    for (const row of table.rows) {
      const text = cell(row);
      const value = numeric.includes(name) ? parseNumber(text) : undefined;
      if (value !== undefined && !isComputable(value)) {
        const cause = `\`${name}\` is ${text}, which cannot be computed with`;
        findings.errors.push({ ...placeOfRow(table, row), cause, fix: COMPUTABLE });
      }
      if (text === "" ? !columns.includes(name) : !numeric.includes(name) || value !== undefined) continue;
      const cause = text === "" ? `\`${name}\` is empty` : `\`${name}\` is "${text}", which is not a number`;
      const fix = numeric.includes(name) ? "Give a number, such as 1.5." : "Fill it in.";
      findings.errors.push({ ...placeOfRow(table, row), cause, fix });
    }
  }
  return findings.errors.length === before;
}

/**
 * One of a model's own tables: a path, rows in place, or `{ file, …options }`. Its headings are spelt as in `headings`,
 * and `Number` reads its numeric cells. Undefined once the schema or this has reported why it cannot be read.
 */
export async function readOwnTable(
  source: unknown,
  path: KeyPath,
  headings: Headings,
  reader: InputReader,
): Promise<Table | undefined> {
  const { findings } = reader;
  if (source === undefined) return undefined;
  const [found, ...more] = findParts(source);
  if (found === undefined || more.length > 0) {
    const cause = `\`${path.join(".")}\` takes one table`;
    return void findings.errors.push({ ...reader.place(path), cause, fix: "Give one file, or rows in place." });
  }
  const options = parsePart(found).data;
  if (options === undefined) return undefined;
  const known = knownHeadings(headings);
  const rules = { means: (name: string): boolean => known.includes(name), rates: false };
  const request = partRequest(found, options, path, { kind: "unknown", dimensions: [], headings, rules }, reader);
  const foreign = OF_RATES_AND_COUNTS.find((key: keyof ReadOptions) => options[key] !== undefined);
  if (foreign) {
    const cause = `\`${foreign}\` applies to tables of rates or people, and \`${path.join(".")}\` is neither`;
    return void findings.errors.push({ ...request.place([foreign]), cause, fix: "Remove it." });
  }

  const table = await readTable(request, findings);
  const needed = headings.columns.map((name) => [name]);
  if (!table || !checkColumns(table, headings.allowsOthers ? table.columns : known, needed, findings)) return undefined;
  return hasEveryCell(table, headings, findings) && !table.partial ? table : undefined;
}
