import { KEEP_LESS, LARGE_FILE_BYTES, MAX_FILE_BYTES, megabytes } from "../limits.js";
import type { Findings } from "../problems.js";
import { type Content, firstBytes, refuse, sizeOf } from "./content.js";
import { decodeText } from "./decode-text.js";
import { type FilteredText, filterText } from "./filter-text.js";
import { readChosenPlaces } from "./large-file.js";
import type { RawFile, RawOptions } from "./raw-file.js";
import { chooseDelimiter, splitText } from "./split-text.js";

async function splitFiltered({ text, delimiter, lines }: FilteredText, file: string): Promise<RawFile> {
  const split = await splitText(text, delimiter, KEEP_LESS);
  if ("cause" in split) refuse({ ...split, file, line: split.line && lines[split.line - 1] });
  const records = split.map(({ line, cells }) => ({ line: lines[line - 1], cells }));
  return { file, text, delimiter, sheets: [{ records }], filtered: true };
}

/** A text file's cells. Undefined once it has reported why the text cannot be decoded. */
export async function readText(
  content: Content,
  file: string,
  options: RawOptions,
  findings: Findings,
  words: readonly string[],
): Promise<RawFile | undefined> {
  let cure = KEEP_LESS;
  let size = await sizeOf(content, LARGE_FILE_BYTES);
  if (size === Infinity) {
    const read = await readChosenPlaces(file, options, findings, (filter) =>
      filterText(content, file, options, filter),
    );
    if ("part" in read) return splitFiltered(read.part, file);
    [cure, size] = [read.cure, await sizeOf(content, MAX_FILE_BYTES)];
  }
  if (size === Infinity) {
    refuse({ file, cause: `this unpacks to over ${megabytes(MAX_FILE_BYTES)}, which is the limit`, fix: `${cure}.` });
  }
  const text = await decodeText(await firstBytes(content, size), file, { encoding: options.encoding, words }, findings);
  if (text === undefined) return undefined;
  const delimiter = chooseDelimiter(text, options.delimiter);
  const records = await splitText(text, delimiter, cure);
  return "cause" in records ? refuse({ file, ...records }) : { file, text, delimiter, sheets: [{ records }] };
}
