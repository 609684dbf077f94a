import { MAX_FILE_BYTES, megabytes } from "../limits.js";
import { type Findings, InputError } from "../problems.js";
import { type Content, firstBytes, refuse, sizeOf } from "./content.js";
import { gunzipped } from "./gzip.js";
import { otherFormat, SIGNATURE_BYTES } from "./other-formats.js";
import type { RawFile, RawOptions } from "./raw-file.js";
import { readText } from "./read-text.js";

/** A workbook in a zip archive in a gzip file is three deep. An archive can also be made to hold itself. */
const MAX_NESTING = 3;

async function readContent(
  content: Content,
  file: string,
  options: RawOptions,
  findings: Findings,
  words: readonly string[],
  depth = 0,
): Promise<RawFile | undefined> {
  const unpack = "Unpack it, and name the table inside.";
  if (depth > MAX_NESTING) refuse({ file, cause: "this is an archive within archives", fix: unpack });
  const start = String.fromCharCode(...(await firstBytes(content, SIGNATURE_BYTES)));
  if (start.startsWith("\x1f\x8b")) {
    return readContent(gunzipped(content, file), file, options, findings, words, depth + 1);
  }
  if (start.startsWith("PK\x03\x04")) {
    const size = await sizeOf(content, MAX_FILE_BYTES);
    if (size === Infinity) {
      refuse({ file, cause: `this unpacks to over ${megabytes(MAX_FILE_BYTES)}, which is the limit`, fix: unpack });
    }
    const { openZip } = await import("./zip.js");
    const { isWorkbook, readWorkbook } = await import("./workbook/read-workbook.js");
    const members = await openZip(await firstBytes(content, size), file);
    if (isWorkbook(members)) return readWorkbook(members, file, options, findings);
    const { chooseMember } = await import("./zipped-table.js");
    const { member, sheet } = chooseMember(members, file, options.sheet, findings);
    return readContent(member.content, `${file}/${member.name}`, { ...options, sheet }, findings, words, depth + 1);
  }
  const other = otherFormat(start);
  if (other) refuse({ file, ...other });
  if (options.sheet !== undefined) {
    refuse({ file, cause: "this is a text file, and has no sheets", fix: "Remove `sheet`." });
  }
  return readText(content, file, options, findings, words);
}

/**
 * Undefined once it has reported why the file cannot be read. `words` are names that it may hold, which can settle
 * its code page.
 */
export async function readRaw(
  bytes: Uint8Array,
  file: string,
  options: RawOptions,
  findings: Findings,
  words: readonly string[] = [],
): Promise<RawFile | undefined> {
  try {
    return await readContent(bytes, file, options, findings, words);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return void findings.errors.push(...error.problems);
  }
}
