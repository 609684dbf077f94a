import { KEEP_LESS, MAX_FILE_BYTES, MAX_ROWS, MAX_STREAMED_BYTES } from "../limits.js";
import { type Content, chunksOf, firstBytes, refuse } from "./content.js";
import { markedEncoding } from "./decode-text.js";
import { refuseEndless } from "./large-file.js";
import { NotFilterable, type PlaceFilter } from "./place-filter.js";
import type { RawOptions } from "./raw-file.js";
import { chooseDelimiter, SAMPLE_CHARACTERS, trimCell } from "./split-text.js";

const MAX_RECORD_CHARACTERS = 1 << 20;

export interface FilteredText {
  readonly text: string;
  readonly delimiter: string;
  /** The file's line for each line of the text. */
  readonly lines: readonly number[];
}

/** The text's lines, a chunk's worth at a time. */
async function* linesOf(content: Content, encoding: string, file: string): AsyncGenerator<string[]> {
  let decoder: TextDecoder | undefined;
  const decode = (chunk?: Uint8Array): string => {
    try {
      decoder ??= new TextDecoder(encoding, { fatal: true });
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw new NotFilterable(`it is not in ${encoding}, and \`encoding\` does not say what it is in`);
    }
  };
  let [rest, size] = ["", 0];
  for await (const chunk of chunksOf(content)) {
    size += chunk.length;
    if (size > MAX_STREAMED_BYTES) refuseEndless(file);
    // A carriage return at the end of a chunk waits for the line feed that may follow it.
    const lines = (rest + decode(chunk)).split(/\r{0,2}\n|\r(?!\r?$)/);
    rest = lines.pop() as string;
    if (rest.length > MAX_RECORD_CHARACTERS) throw new NotFilterable("one of its lines has no end");
    yield lines;
  }
  yield (rest + decode()).split("\r");
}

/** A record's cells, or undefined if a quoted cell goes on in the next line. */
function cellsOf(record: string, delimiter: string, line: number): string[] | undefined {
  const pieces = record.split(delimiter);
  if (!record.includes('"')) return pieces;
  const cells: string[] = [];
  for (let at = 0; at < pieces.length; at++) {
    let cell = pieces[at].trimStart();
    if (cell.startsWith('"')) {
      let marks = cell.split('"').length - 1;
      while (marks % 2 === 1) {
        if (++at === pieces.length) return undefined;
        cell += delimiter + pieces[at];
        marks += pieces[at].split('"').length - 1;
      }
      cell = cell.trimEnd();
      if (!cell.endsWith('"')) throw new NotFilterable(`line ${line} has a quotation mark out of place`);
      cell = cell.slice(1, -1).replaceAll('""', '"');
    }
    cells.push(cell);
  }
  return cells;
}

/** The lines of a delimited text that the filter keeps. The rest are never in memory together. */
export async function filterText(
  content: Content,
  file: string,
  options: RawOptions,
  filter: PlaceFilter,
): Promise<FilteredText> {
  const sample = await firstBytes(content, SAMPLE_CHARACTERS);
  const encoding = markedEncoding(sample) ?? options.encoding ?? "utf-8";
  const opening = new TextDecoder(encoding.startsWith("utf-16") ? markedEncoding(sample) : "utf-8").decode(sample);
  const delimiter = chooseDelimiter(opening.replace(/\r\r\n|\r\n?/g, "\n"), options.delimiter);
  if (delimiter === " ") throw new NotFilterable("its cells are parted by spaces");

  const held: { line: number; record: string; isRow: boolean }[] = [];
  let [line, characters] = [0, 0];
  let open: { line: number; record: string } | undefined;
  const trimmed = (record: string, line: number): string[] | undefined =>
    cellsOf(record, delimiter, line)?.map(trimCell);
  for await (const lines of linesOf(content, encoding, file)) {
    for (const text of lines) {
      line++;
      const first = open?.line ?? line;
      const record = open ? `${open.record}\n${text}` : text;
      const cells = trimmed(record, first);
      open = cells ? undefined : { line: first, record };
      if (open && line - first > 100) throw new NotFilterable(`line ${first} has a quotation mark that is not closed`);
      if (!cells?.some((cell) => cell !== "")) continue;
      // A line that is too short may have its cells in the wrong columns, which a later stage reports.
      const isRow = filter.width > 0 && cells.length >= filter.width;
      if ((isRow || filter.width === 0) && !filter.keeps(cells, first)) continue;
      // A copy does not keep the whole chunk in memory, as a slice of it would.
      held.push({ line: first, record: structuredClone(record), isRow });
      characters += record.length;
    }
    if (held.length > MAX_ROWS || characters > MAX_FILE_BYTES / 2) {
      refuse({ file, cause: "even the chosen places have too many rows to read", fix: `${KEEP_LESS}.` });
    }
  }
  if (open) throw new NotFilterable(`line ${open.line} has a quotation mark that is not closed`);
  const kept = held.filter(({ line, record, isRow }) => !isRow || !filter.isLeftOut(trimmed(record, line) ?? []));
  return {
    text: kept.map(({ record }) => `${record}\n`.normalize()).join(""),
    delimiter,
    lines: kept.flatMap(({ line, record }) => record.split("\n").map((_, below) => line + below)),
  };
}
