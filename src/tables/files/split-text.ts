import { headcount } from "../cells.js";
import { heapProblem, MAX_CELLS, MAX_COLUMNS, MAX_ROWS } from "../limits.js";
import type { Problem } from "../problems.js";
import type { ReadOptions } from "../source-schema.js";
import type { Row } from "../table.js";

/** In order of trust: cells often hold commas and spaces, and seldom the others. */
const DELIMITERS = { tab: "\t", semicolon: ";", bar: "|", comma: ",", space: " " };
const SAMPLE_LINES = 200;
export const SAMPLE_CHARACTERS = 1 << 20;
/** Quoted text, a bracketed interval, or a word. */
const WORD = /"((?:[^"]|"")*)"(?!\S)|[[(][\d.]+, ?[\w.]+[\])]|\S+/g;

/** A cell of a declared table, as a target names it: health.incidence[sex=female,age=65], or a ratio with one. */
const TABLE_CELL = /(?<=^|,) *(?:[\w.:/]+\[\w[^[\]"\n]*\] ?)+[\w.:/]*(?=,|$)/gm;

/** Nobody who types [15,20), or a table's cell, thinks of its commas as the ends of cells. */
function quoteBrackets(text: string): string {
  const quoted = text.replace(/(?<=^|,)[[(][\d.]+, ?(?:[\d.]+|Inf)[\])](?=,|$)/gm, '"$&"');
  if (!/\.\w+\[\w+ ?=/.test(text)) return quoted;
  // Every other piece is already in quotes.
  const pieces = quoted.split(/("[^"]*")/);
  return pieces.map((piece, at) => (at % 2 === 1 ? piece : piece.replace(TABLE_CELL, '"$&"'))).join("");
}

export function commonest(values: Iterable<number>): { value: number; count: number } {
  const counts = new Map<number, number>();
  let best = { value: 0, count: 0 };
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count > best.count || (count === best.count && value > best.value)) best = { value, count };
  }
  return best;
}

function detectDelimiter(text: string): string {
  const declared = /^"?sep=(.)"?\n/i.exec(text);
  if (declared) return declared[1];
  const lines = text
    .slice(0, SAMPLE_CHARACTERS)
    .split("\n", SAMPLE_LINES)
    .map((line) => line.replace(/"[^"]*"|[[(][\d.]+, ?[\w.]+[\])]|(?<=\w)\[\w+ ?=[^[\]]*\]/g, "_").replace(/^ +/, ""))
    .filter((line) => line.trim() !== "" && !line.startsWith("#"));
  const scores = Object.values(DELIMITERS).map((delimiter) => {
    const cut = lines.map((line) => (delimiter === " " ? line.trim().split(/\s+/) : line.split(delimiter)));
    const { value, count } = commonest(cut.map(({ length }) => length).filter((length) => length > 1));
    const typical = lines.filter((_, at) => cut[at].length === value);
    const decimal = (line: string): boolean => /\S\s+\S/.test(line) && !/(?<!\d),|,(?!\d)/.test(line);
    // In aligned text with decimal commas, the header has no comma.
    const aligned = delimiter === "," && typical.filter(decimal).length > Math.max(count / 2, count - 3);
    const header = typical.find((line) => !decimal(line));
    return { delimiter, count: aligned && (header === undefined || / \S+ /.test(header)) ? 0 : count };
  });
  const most = Math.max(...scores.map(({ count }) => count));
  return most === 0 ? "," : (scores.find(({ count }) => count > 0.6 * most)?.delimiter ?? ",");
}

/** The delimiter that is named, or else the one that the text's first lines show. */
export function chooseDelimiter(text: string, given: ReadOptions["delimiter"]): string {
  return given ? DELIMITERS[given] : detectDelimiter(text);
}

function sizeProblem(text: string, delimiter: string, cure: string): Problem | undefined {
  const fix = `${cure}.`;
  let lines = text.endsWith("\n") ? 0 : 1;
  for (let at = text.indexOf("\n"); at >= 0 && lines <= MAX_ROWS; at = text.indexOf("\n", at + 1)) lines++;
  if (lines > MAX_ROWS) return { cause: `the file has over ${headcount(MAX_ROWS)} lines, which is the limit`, fix };
  if (text.length <= MAX_COLUMNS) return undefined;
  const mark = delimiter.charCodeAt(0);
  let [line, columns, cells] = [1, 1, 1];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 10) [line, columns, cells] = [line + 1, 1, cells + 1];
    else if (code === mark && (mark !== 32 || text.charCodeAt(at + 1) !== 32)) {
      if (++columns > MAX_COLUMNS) {
        return { line, cause: `this line has over ${headcount(MAX_COLUMNS)} cells, which is the limit`, fix };
      }
      if (++cells > MAX_CELLS) return { cause: `the file has over ${headcount(MAX_CELLS)} cells, the limit`, fix };
    }
  }
  return heapProblem({ rows: lines, cells, characters: text.length }, cure);
}

/** Marks that cannot be seen, and the full-width letters and digits of East Asian keyboards. */
const DISGUISED = /[\u200b\u200e\u200f\u2060\ufeff\uff01-\uff5e]/g;

/**
 * Without the spaces around it, what cannot be seen, the ="…" that keeps a spreadsheet from making it a date, or the
 * apostrophe that keeps a spreadsheet from running it as a formula.
 */
export function trimCell(cell: string): string {
  const text = cell.replace(DISGUISED, (mark) => (mark > "\uff00" ? mark.normalize("NFKC") : "")).trim();
  if (/^'[=+\-@]/.test(text)) return text.slice(1);
  return text.startsWith('="') && text.endsWith('"') ? text.slice(2, -1).trim() : text;
}

function words(line: string): string[] {
  return [...line.matchAll(WORD)].map(([word, quoted]) => quoted?.replaceAll('""', '"') ?? word);
}

/** Cuts text into records, or says why it cannot. `cure` is the advice for a text that is too large. */
export async function splitText(text: string, delimiter: string, cure: string): Promise<Row[] | Problem> {
  const problem = sizeProblem(text, delimiter, cure);
  if (problem) return problem;
  const records: Row[] = [];
  const keep = (line: number, record: string[]): void => {
    const cells = record.map(trimCell);
    if (cells.some((cell) => cell !== "")) records.push({ line, cells });
  };
  const quoted = delimiter === "," ? quoteBrackets(text) : text;
  if (delimiter === " " || !quoted.includes('"')) {
    for (const [at, line] of text.split("\n").entries()) {
      keep(at + 1, delimiter === " " ? words(line) : line.split(delimiter));
    }
    return records;
  }

  const { parse, CsvError } = await import("csv-parse/sync");
  let line = 1;
  try {
    const options = { delimiter, record_delimiter: "\n", relax_column_count: true, relax_quotes: true };
    // The parser's own trimming refuses a title that begins with a quoted word.
    const padding = new RegExp(`(?<=^|[${delimiter}]) +(?=")|(?<=") +(?=[${delimiter}]|$)`, "gm");
    parse(quoted.replace(padding, ""), {
      ...options,
      on_record: (record: string[], { lines }) => {
        keep(line, record);
        line = lines + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const fix = 'Quote a cell whole or not at all, and write a mark inside one as "".';
    return { line, cause: "a quotation mark is out of place or never closed", fix };
  }
  return records;
}

/** Cuts aligned lines where all of them have a space, which keeps empty cells and cells of several words in place. */
export function cutAtGutters(lines: readonly string[]): string[][] {
  const inked = new Uint8Array(lines.reduce((most, { length }) => Math.max(most, length), 0) + 1);
  for (const line of lines) for (let at = 0; at < line.length; at++) if (line[at] !== " ") inked[at] = 1;
  const starts = [...inked.keys()].filter((at) => inked[at] && !inked[at - 1]);
  const header = lines[0];
  // A stretch with no heading, one space after the last, is the second word of that column's cells.
  const columns = starts.filter(
    (start, at) => at === 0 || !inked[start - 2] || header.slice(start, starts[at + 1]).trim() !== "",
  );
  const unquoted = (cell: string): string => trimCell(cell).replace(/^"(.*)"$/, "$1");
  return lines.map((line) => columns.map((start, at) => unquoted(line.slice(start, columns[at + 1]))));
}
