// Tables of plain numbers under `value`, whose other columns say for whom and when each holds.
import type { Frame } from "./frame/frame.js";
import { plainDates } from "./meaning/cells/dates.js";
import { tidyCells } from "./meaning/cells/tidy-cells.js";
import { TableReading } from "./meaning/table-reading.js";
import { columnNamer } from "./meaning/words/headings.js";
import { isClockLabel, matchState, sexWord } from "./meaning/words/labels.js";
import { type InputReader, partRequest } from "./read-source.js";
import { readTable } from "./read-table.js";
import type { Purpose, SourceRules, TableRequest } from "./request.js";
import { type FoundPart, findParts, findSchedules, type KeyPath, parsePart } from "./source-schema.js";
import { checkColumns, type Table } from "./table.js";

export const VALUE = "value";

/** The options that convert or rearrange rates and counts. */
const CONVERSIONS = ["per", "values", "over", "total", "tfr", "ageAt", "unit", "across"] as const;

export interface KeyedRequest extends Pick<Purpose, "dimensions"> {
  /** The columns that it may have beside `value`. */
  readonly keys: readonly string[];
  /** Dimensions that were refused. A table that has one cannot be checked, and is not blamed. */
  readonly refused: readonly string[];
  readonly rules: SourceRules;
}

/** Writes the keys' headings, sexes, states, ages and dates as we do. */
function withPlainKeys(
  frame: Frame,
  keys: readonly string[],
  request: TableRequest,
  reader: InputReader,
): Table | undefined {
  const isKey = (text: string): boolean =>
    sexWord(text) !== undefined ||
    isClockLabel(text) ||
    request.dimensions.some(({ values }) => matchState(text, values));
  // A last row with no value looks like a footnote, and the row before it would then hold in its place.
  for (const { line } of frame.remarks.filter(({ line, cells }) => line > (frame.line ?? 0) && isKey(cells[0]))) {
    reader.findings.errors.push({
      file: frame.file,
      line,
      cause: "the value is missing",
      fix: "Give one, or remove the row.",
    });
  }
  const nameOf = columnNamer(request);
  const names = frame.columns.map((heading) => nameOf(heading) ?? heading);
  const isFree = (name: string): boolean => keys.includes(name) && names.indexOf(name) === names.lastIndexOf(name);
  const named = { ...frame, columns: frame.columns.map((heading, at) => (isFree(names[at]) ? names[at] : heading)) };
  const dated = plainDates(named, ["year"], request, reader.findings);
  return dated && tidyCells(dated, new TableReading(frame, request, reader.findings));
}

async function readPart(
  found: FoundPart,
  path: KeyPath,
  wanted: KeyedRequest,
  reader: InputReader,
): Promise<Table | undefined> {
  const { keys, refused, dimensions, rules } = wanted;
  const { findings } = reader;
  const options = parsePart(found).data;
  if (options === undefined) return undefined;
  const reshape = (frame: Table): Table | undefined => withPlainKeys(frame as Frame, keys, request, reader);
  const headings = { columns: [VALUE], optional: keys, numeric: [VALUE], reshape };
  const request = partRequest(found, options, path, { kind: "unknown", dimensions, headings, rules }, reader);
  const conversion = CONVERSIONS.find((key) => options[key] !== undefined);
  if (conversion) {
    const cause = `\`${conversion}\` applies to rates or people, and the values of \`${path.join(".")}\` are taken as they are`;
    const fix = "Remove it. Give a row a value, and do any arithmetic in a formula.";
    return void findings.errors.push({ ...request.place([conversion]), cause, fix });
  }
  const table = await readTable(request, findings);
  if (table === undefined || table.columns.some((name) => refused.includes(name))) return undefined;
  return checkColumns(table, [VALUE, ...keys], [[VALUE]], findings) && !table.partial ? table : undefined;
}

/** Each table of the source at `path`. Undefined once the schema or this has reported why one cannot be read. */
export async function readKeyedTables(
  source: unknown,
  path: KeyPath,
  wanted: KeyedRequest,
  reader: InputReader,
): Promise<Table[] | undefined> {
  const [schedule] = findSchedules(source);
  if (schedule) {
    const cause = `a model schedule gives rates, and \`${path.join(".")}\` takes tables of values`;
    const fix = "Give rows with `value`, or a formula.";
    return void reader.findings.errors.push({ ...reader.place([...path, ...schedule.path]), cause, fix });
  }
  const tables: (Table | undefined)[] = [];
  for (const found of findParts(source)) tables.push(await readPart(found, path, wanted, reader));
  return tables.every((table) => table !== undefined) ? tables : undefined;
}
