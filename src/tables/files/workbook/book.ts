import { posix } from "node:path";
import { decode } from "saxen";
import { heapProblem, MAX_FILE_BYTES, megabytes } from "../../limits.js";
import { refuse } from "../content.js";
import { refuseDamaged, type ZipMember } from "../zip.js";
import { builtInFormat, type NumberFormat, parseFormat } from "./number-format.js";
import type { DateSystem } from "./number-text.js";
import { RichText } from "./rich-text.js";
import { isTrue, scanXml, unescaped } from "./scan-xml.js";

export const WORKBOOK_PART = /^xl\/workbook\d*\.xml$/i;

export interface ListedSheet {
  readonly name: string;
  readonly isHidden: boolean;
  readonly part: ZipMember;
}

/** What a workbook's sheets share. */
export interface Book {
  readonly file: string;
  /** In the order of their tabs, without those that are only a chart. */
  readonly sheets: readonly ListedSheet[];
  readonly strings: readonly string[];
  /** By a cell's style. */
  readonly formats: readonly NumberFormat[];
  readonly dates: DateSystem;
  /** The program that wrote it has left its formulas for a spreadsheet to calculate. */
  readonly awaitsCalculation: boolean;
}

async function readStrings(part: ZipMember, file: string): Promise<string[]> {
  // A usual string takes about forty bytes of XML.
  const tooLarge = heapProblem({ rows: 0, cells: part.size / 40, characters: part.size });
  if (tooLarge) refuse({ file, ...tooLarge });
  const strings: string[] = [];
  const runs = new RichText();
  await scanXml(part, file, {
    open: (name) => runs.open(name),
    text: (text) => runs.text(text),
    close: (name) => (name === "si" ? strings.push(runs.take()) : runs.close(name)),
  });
  return strings;
}

async function readFormats(part: ZipMember, file: string): Promise<NumberFormat[]> {
  const known = new Map<number, NumberFormat>();
  const ids: number[] = [];
  // Named and conditional styles have elements of the same names, in lists of their own.
  let list = "";
  await scanXml(part, file, {
    open(name, attributes) {
      if (name === "numFmts" || name === "cellXfs") list = name;
      else if (name === "xf" && list === "cellXfs") ids.push(Number(attributes().numFmtId ?? 0));
      else if (name === "numFmt" && list === "numFmts") {
        const { numFmtId, formatCode = "" } = attributes();
        known.set(Number(numFmtId), parseFormat(decode(formatCode)));
      }
    },
    close(name) {
      if (name === list) list = "";
    },
  });
  for (const id of ids) if (!known.has(id)) known.set(id, builtInFormat(id));
  return ids.map((id) => known.get(id) as NumberFormat);
}

/** Reads all of a workbook but its sheets. */
export async function openBook(members: readonly ZipMember[], file: string): Promise<Book> {
  const parts = new Map(members.map((member) => [member.name.toLowerCase(), member]));
  const partAt = (path: string): ZipMember | undefined => parts.get(path.toLowerCase());
  const small = (part: ZipMember | undefined): ZipMember => {
    if (part === undefined) refuseDamaged(file);
    if (part.size <= MAX_FILE_BYTES) return part;
    const cause = `the workbook's ${part.name} unpacks to ${megabytes(part.size)}; the limit is ${megabytes(MAX_FILE_BYTES)}`;
    return refuse({ file, cause, fix: "Save the sheet that you need as CSV." });
  };
  const main = small(members.find(({ name }) => WORKBOOK_PART.test(name)));

  const links: { id?: string; type: string; part?: ZipMember }[] = [];
  await scanXml(small(partAt(`xl/_rels/${posix.basename(main.name)}.rels`)), file, {
    open(name, attributes) {
      if (name !== "Relationship") return;
      const { Id: id, Type = "", Target = "" } = attributes();
      links.push({ id, type: posix.basename(Type), part: partAt(posix.resolve("/xl", decode(Target)).slice(1)) });
    },
  });

  const sheets: ListedSheet[] = [];
  let [is1904, hasLeapDay, awaitsCalculation] = [false, true, false];
  await scanXml(main, file, {
    open(element, attributes) {
      if (element === "fileVersion") hasLeapDay = attributes().appName !== "Calc";
      else if (element === "workbookPr") is1904 ||= isTrue(attributes().date1904);
      else if (element === "calcPr") {
        const { fullCalcOnLoad, calcOnSave = "1", calcCompleted = "1" } = attributes();
        awaitsCalculation = isTrue(fullCalcOnLoad) || !isTrue(calcOnSave) || !isTrue(calcCompleted);
      } else if (element === "sheet") {
        const { name = "", state = "visible", ...others } = attributes();
        const [, id] = Object.entries(others).find(([key]) => key.endsWith(":id")) ?? [];
        // An old workbook's module of macros is listed as a sheet, with no part.
        if (id === "") return;
        const link = links.find((link) => link.id === id) ?? refuseDamaged(file);
        if (link.type !== "worksheet") return;
        const part = link.part ?? refuseDamaged(file);
        sheets.push({ name: unescaped(decode(name)), isHidden: state !== "visible", part });
      }
    },
  });
  if (sheets.length === 0) refuseDamaged(file);

  const [strings, styles] = ["sharedStrings", "styles"].map(
    (type) => links.find((link) => link.type === type)?.part ?? partAt(`xl/${type}.xml`),
  );
  return {
    file,
    sheets,
    strings: strings ? await readStrings(small(strings), file) : [],
    formats: styles ? await readFormats(small(styles), file) : [],
    dates: is1904 ? "1904" : hasLeapDay ? "1900" : "1900 without leap day",
    awaitsCalculation,
  };
}
