import { posix } from "node:path";
import { suggest } from "../nearest.js";
import type { Findings } from "../problems.js";
import { refuse } from "./content.js";
import type { ZipMember } from "./zip.js";

/** What a Mac or Windows leaves in an archive. */
const LITTER = /(^|\/)(__MACOSX\/|\.[^/]*$|Thumbs\.db$)/;
/** Documents, and the parts of a workbook that has lost its main one. */
const NOT_A_TABLE = /^xl\/|\.(pdf|html?|xml|rels|json|md|docx?|rtf|png|jpe?g)$/i;
const ABOUT_THE_TABLE = /meta_?data|read_?me|licen[cs]e|codebook/i;

/** A member of an archive that shows it to be a document of another kind. */
const DOCUMENTS: readonly (readonly [member: string, what: string])[] = [
  ["mimetype", "an OpenDocument file, such as .ods"],
  ["xl/workbook.bin", "a binary Excel workbook (.xlsb)"],
  ["word/document.xml", "a Word document"],
  ["Index/Document.iwa", "a Numbers or Pages document"],
];

/**
 * The table in a zip archive: the one that `sheet` names, or else the only one. `sheet` comes back if it names no
 * member, and may be meant for a workbook inside.
 */
export function chooseMember(
  members: readonly ZipMember[],
  file: string,
  sheet: string | number | undefined,
  findings: Findings,
): { member: ZipMember; sheet?: string | number } {
  const [, document] = DOCUMENTS.find(([mark]) => members.some(({ name }) => name === mark)) ?? [];
  if (document) {
    refuse({ file, cause: `this is not a table in text or .xlsx: it is ${document}`, fix: "Save it as .xlsx or CSV." });
  }
  const readable = members.filter(({ name }) => !LITTER.test(name) && !NOT_A_TABLE.test(name));
  if (readable.length === 0) {
    const cause = "this is a zip file, but not a sound .xlsx workbook, and it holds no table";
    refuse({ file, cause, fix: "Download the table as CSV or .xlsx." });
  }
  const data = readable.filter(({ name }) => !ABOUT_THE_TABLE.test(posix.basename(name)));
  const tables = data.length > 0 ? data : readable;
  const names = tables.map(({ name }) => name);

  if (sheet !== undefined) {
    const wanted = String(sheet).toLowerCase();
    for (const spelling of [(name: string) => name, posix.basename, (name: string) => posix.parse(name).name]) {
      const named = readable.filter(({ name }) => spelling(name).toLowerCase() === wanted);
      if (named.length === 1) return { member: named[0] };
    }
    if (tables.length > 1 || !/\.xls[xm]$/i.test(names[0])) {
      refuse({ file, cause: `the zip file has no table "${sheet}"`, fix: suggest(String(sheet), names) });
    }
  }
  if (tables.length > 1) {
    const fix = `Choose one, as in \`sheet: ${names[0]}\`. ${suggest("", names)}`;
    refuse({ file, cause: `the zip file holds ${tables.length} tables`, fix });
  }
  findings.notes.push({ file, cause: `the zip file's only table, ${names[0]}, is read` });
  return { member: tables[0], sheet };
}
