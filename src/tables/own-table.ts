import { applyOptions } from "./apply-options.js";
import { COMPUTABLE, isComputable, parseNumber } from "./cells.js";
import type { RawFile } from "./files/raw-file.js";
import { frameTable, onlySheet } from "./frame/frame.js";
import { matchName } from "./meaning/labels.js";
import { plainNumbers } from "./meaning/numbers.js";
import { suggest } from "./nearest.js";
import type { Findings } from "./problems.js";
import type { InputReader } from "./read-source.js";
import type { TableRequest } from "./request.js";
import { withoutColumn } from "./reshape.js";
import { findParts, type KeyPath, parsePart, type ReadOptions } from "./source-schema.js";
import { checkColumns, column, placeOfRow, placeOfTable, type Table } from "./table.js";

/** The headings of a table that is not one of rates or counts. */
export interface Headings {
  readonly columns: readonly string[];
  /** They may be missing, and their cells empty. */
  readonly optional?: readonly string[];
  readonly numeric: readonly string[];
  /** Whether other columns are let be. Otherwise they are refused, since one may be a misspelt optional one. */
  readonly allowsOthers?: boolean;
  /** Brings a table that is laid out in another way under these headings. */
  readonly reshape?: (table: Table, findings: Findings) => Table | undefined;
}

const OF_RATES_AND_COUNTS = ["sex", "per", "tfr", "ageAt", "unit", "across", "sexCodes", "dates", "ageDates"] as const;

/** The table in a file that has some of these headings. Undefined once it has reported why there is none. */
export function tableWithHeadings(raw: RawFile, names: readonly string[], findings: Findings): Table | undefined {
  const sheet = onlySheet(raw, findings);
  const frame = sheet && frameTable(raw, sheet, findings, (cell) => matchName(cell, names) !== undefined);
  if (!frame) return undefined;
  // A row of words can pass for a footnote, and must not be dropped unseen.
  for (const { line, cells } of frame.remarks.filter(({ cells }) => !cells[0].startsWith("#"))) {
    const cause = `left out as a title or a note: "${cells.join(" ").trim()}"`;
    findings.warnings.push({ file: frame.file, line, cause, fix: "If it is one, start the line with #." });
  }
  return frame;
}

function renamed(table: Table, known: readonly string[], request: TableRequest, findings: Findings): Table | undefined {
  const before = findings.errors.length;
  const wishes = new Map<string, string>();
  for (const [heading, name] of Object.entries(request.options.columns ?? {})) {
    const found = matchName(heading, table.columns);
    if (found !== undefined) wishes.set(found, name);
    else {
      const cause = `${table.file} has no column "${heading}"`;
      findings.errors.push({ ...request.place(["columns", heading]), cause, fix: suggest(heading, table.columns) });
    }
  }
  const kept = [...wishes].reduce((left, [old, name]) => (name === "ignore" ? withoutColumn(left, old) : left), table);
  const columns = kept.columns.map((old) => wishes.get(old) ?? old).map((name) => matchName(name, known) ?? name);
  const twice = columns.find((name, at) => columns.indexOf(name) !== at);
  if (twice !== undefined) {
    findings.errors.push({
      ...placeOfTable(table),
      cause: `two columns mean "${twice}"`,
      fix: "Rename or remove one.",
    });
  }
  return findings.errors.length > before ? undefined : { ...kept, columns };
}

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
  const here = [...path, ...found.path];
  const place = (key: KeyPath): ReturnType<InputReader["place"]> => reader.place([...here, ...key]);
  const foreign = OF_RATES_AND_COUNTS.find((key: keyof ReadOptions) => options[key] !== undefined);
  if (foreign) {
    const cause = `\`${foreign}\` applies to tables of rates or people, and \`${path.join(".")}\` is neither`;
    return void findings.errors.push({ ...place([foreign]), cause, fix: "Remove it." });
  }

  const known = [...headings.columns, ...(headings.optional ?? [])];
  const named = found.form === "described" ? [...here, options.file === undefined ? "rows" : "file"] : here;
  const raw = options.rows ? undefined : await reader.raw(named, options, known);
  const names = [...known, ...Object.keys({ ...options.columns, ...options.where })];
  const whole = options.rows ? reader.rows(named) : raw && tableWithHeadings(raw, names, findings);
  const readOther = async (): Promise<undefined> => undefined;
  const request: TableRequest = { kind: "unknown", dimensions: [], options, used: new Set(), place, readOther };
  const asGiven = whole && renamed(whole, known, request, findings);
  const headed = asGiven && headings.reshape ? headings.reshape(asGiven, findings) : asGiven;
  const rules = { means: (name: string): boolean => known.includes(name), rates: false };
  const chosen = headed && applyOptions(headed, request, rules, findings);
  const needed = headings.columns.map((name) => [name]);
  if (!chosen || !checkColumns(chosen, headings.allowsOthers ? chosen.columns : known, needed, findings)) return;
  const impliesPoint = raw?.text === undefined || raw.delimiter === ",";
  const table = plainNumbers(chosen, headings.numeric, request, findings, impliesPoint);
  return table && hasEveryCell(table, headings, findings) && !table.partial ? table : undefined;
}
