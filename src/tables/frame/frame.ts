// From a sheet's cells to one table under one header, apart from the titles and notes around it.
import type { RawFile, Sheet } from "../files/raw-file.js";
import { commonest, cutAtGutters } from "../files/split-text.js";
import { isClockLabel, isFigure, isMissing, sexWord } from "../meaning/words/labels.js";
import { suggest } from "../nearest.js";
import type { Findings } from "../problems.js";
import { type Row, type Table, yamlWord } from "../table.js";
import { type Sectioned, stackBlocks, withSections } from "./blocks.js";
import { endOfRows, filled, isComment, isRule, isSeriesNote, isShapedLike } from "./footnotes.js";
import { type HeaderLevels, joinHeaderRows, type Vocabulary } from "./header-rows.js";
import { keptColumns, withoutRowNames } from "./unnamed-columns.js";

const DEEPEST_HEADER = 100;

export interface Frame extends Table {
  /** The titles and footnotes, which may say what the numbers are. Titles have the lines before the header's. */
  readonly remarks: readonly Row[];
  readonly sheet?: string;
  /** Where the header has several rows. */
  readonly levels?: HeaderLevels;
  /** The rows were written in the scenario, so every column is meant. */
  readonly isInPlace?: boolean;
}

export interface FrameRules extends Vocabulary {
  /** Whether a header is that of a matrix, whose first columns may have no name. */
  readonly isMatrix?: (headings: readonly string[]) => boolean;
  /** Whether the table may have several header rows, or come in blocks. Lists and a model's own tables do not. */
  readonly isCrossTable?: boolean;
}

/** The sheet that holds the table. Undefined once it has reported that there are several. */
function onlySheet({ file, sheets }: RawFile, findings: Findings): Sheet | undefined {
  const hasFigures = ({ records }: Sheet): boolean =>
    records.some((row) => filled(row).length > 1 && row.cells.some(isFigure));
  const tables = sheets.length > 1 && sheets.some(hasFigures) ? sheets.filter(hasFigures) : sheets;
  if (tables.length > 1) {
    const names = tables.map(({ name }) => name ?? "");
    const numbers = ({ records }: Sheet): number =>
      records.slice(0, 50).flatMap(({ cells }) => cells.filter(isFigure)).length;
    const most = Math.max(...tables.map(numbers));
    const example = tables.find((sheet) => numbers(sheet) * 2 > most)?.name ?? "";
    const fix = `Choose one, as in \`sheet: ${yamlWord(example)}\`. ${suggest("", names)}`;
    return void findings.errors.push({ file, cause: `the workbook has ${names.length} sheets with tables`, fix });
  }
  if (sheets.length > 1)
    findings.notes.push({ file, cause: `only sheet "${tables[0].name}" has a table, and is read` });
  return tables[0] ?? { records: [] };
}

/** The record with the most known headings and the fewest others, or else the first that is as full as the rows. */
function findHeader(records: readonly Row[], { nameOf, isMatrix }: FrameRules): number {
  const sample = records.slice(0, 3 * DEEPEST_HEADER).filter((row) => filled(row).length > 1);
  const length = commonest(sample.map(({ cells }) => cells.length)).value;
  const fullness = commonest(sample.map((row) => filled(row).length)).value;
  const isData = (row: Row): boolean => filled(row).slice(1).some(isFigure) && filled(row).length >= fullness - 1;
  let best = { at: -1, score: -Infinity };
  for (const [at, row] of records.slice(0, DEEPEST_HEADER).entries()) {
    // A long table's cells can be words such as "Number", so the search ends once rows of data have begun.
    if (best.at >= 0 && at > best.at + 3 && records.slice(at - 3, at).every(isData)) break;
    const cells = filled(row);
    const names = cells.filter((cell) => !cell.endsWith(":") && nameOf(cell) !== undefined).length;
    if (names === 0 || isComment(row) || (cells.length === 1 && fullness > 2 && row.cells[0] !== "")) continue;
    const labels = cells.filter((cell) => isClockLabel(cell) || sexWord(cell)).length;
    const others = Math.max(0, cells.length - names - labels);
    const misfit =
      Math.abs(row.cells.length - length) > 1 || cells.length < fullness - 1 || (cells.length === 1 && fullness > 1);
    const isRow = best.at >= 0 && cells.some((cell) => /^\d*[.,]\d+$|^\d{5,}$/.test(cell));
    const score = names + Math.min(labels, 2) / 4 - Math.min(others, 3) / 2 - (misfit ? 2 : 0);
    if (score > best.score && !isRow) best = { at, score };
  }
  const opensMatrix = (row: Row, at: number): boolean =>
    (isMatrix?.(row.cells) ?? false) ||
    (isMatrix !== undefined && row.cells[0] === "" && row.cells.includes(records[at + 1]?.cells[0] || "\n"));
  const plain = records.findIndex(
    (row, at) => opensMatrix(row, at) || (!isComment(row) && filled(row).length >= fullness),
  );
  if (best.at < 0) return Math.max(0, plain);
  // A title of one cell, such as "Population", is no header if another follows.
  const isTitle = filled(records[best.at]).length === 1 && plain > best.at;
  return isTitle && (opensMatrix(records[plain], plain) || !isData(records[plain])) ? plain : best.at;
}

/** Whether the columns with no heading at a table's left say what its rows are about, and are not row names. */
function hasMatrixHeader(header: readonly string[], rows: readonly Row[], { isMatrix, nameOf }: FrameRules): boolean {
  if (isMatrix === undefined) return false;
  const named = header.filter(Boolean);
  const namesOnlyValues =
    header[0] === "" && named.every((heading) => !/^(age|sex|year|from|to)$/.test(nameOf(heading) ?? ""));
  const isLabelled = header[1] === "" || rows.every(({ cells }) => /^\d{4}-\d\d-\d\d$/.test(cells[0]));
  return isMatrix(header) || (namesOnlyValues && isLabelled) || rows.some(({ cells }) => named.includes(cells[0]));
}

/** Aligned text is cut at its gutters where counting words does not give each row the header's cells. */
function realigned(text: string, top: Row, body: Row[]): { header: readonly string[]; rows: Row[] } {
  const width = top.cells.length;
  const isNumbered = body.every(({ cells }, row) => cells.length === width + 1 && cells[0] === `${row + 1}`);
  if (isNumbered || body.every(({ cells }) => cells.length === width)) return { header: top.cells, rows: body };
  const lines = text.split("\n");
  const [header, ...cut] = cutAtGutters([top, ...body].map(({ line }) => lines[line - 1]));
  // Words that merely have spaces between them share no gutters, and are left to be counted.
  const hasGutters = header.length > 1 && cut.every((cells) => cells.every((cell) => !/\d\s+[-\d.]|"/.test(cell)));
  if (!hasGutters) return { header: top.cells, rows: body };
  return { header, rows: body.map(({ line }, index) => ({ line, cells: cut[index] })) };
}

/** The rows cut to the columns that are kept. Those that do not fit the header are reported. */
function fittingRows(raw: RawFile, rows: readonly Row[], kept: readonly number[], findings: Findings): Row[] {
  const width = (kept.at(-1) ?? -1) + 1;
  return rows.flatMap((row) => {
    const { line, cells } = row;
    if (cells.length >= width && cells.every((cell, index) => index < width || isMissing(cell))) {
      return kept.length === cells.length ? row : { ...row, cells: kept.map((index) => cells[index]) };
    }
    const fix =
      raw.delimiter === " "
        ? "Give each column one cell: write NA for an empty one, and quote text that has a space."
        : `Give each column one cell, and quote a cell that holds "${raw.delimiter ?? ","}". If that is not what separates the cells, set \`delimiter\`.`;
    findings.errors.push({
      file: raw.file,
      line,
      cause: `the header has ${width} cells, and this row has ${cells.length}`,
      fix,
    });
    return [];
  });
}

function noteRemarks(file: string, remarks: readonly Row[], findings: Findings): void {
  for (const { line, cells } of remarks) {
    const text = cells.join(" ").trim();
    const opening = `${text.slice(0, 60).replaceAll('"', "'")}${text.length > 60 ? "…" : ""}`;
    findings.notes.push({ file, line, cause: `left out as a title or a note: "${opening.replace(/\s+/g, " ")}"` });
  }
}

/** A file's table, with its headings and cells as they are. Undefined once it has reported why there is none. */
export function frameTable(raw: RawFile, rules: FrameRules, findings: Findings): Frame | undefined {
  const { file } = raw;
  const sheet = onlySheet(raw, findings);
  if (sheet === undefined) return undefined;
  const refuse = (line: number | undefined, cause: string, fix: string): undefined =>
    void findings.errors.push({ file, line, cause, fix });
  const noRows = (): undefined => refuse(undefined, "the table has no rows", "Give it a header and at least one row.");
  if (sheet.records.length === 0) return noRows();
  const aligned = raw.delimiter === " ";
  const isCrossTable = (rules.isCrossTable ?? false) && !aligned;
  const seriesNotes = sheet.records.some(({ cells }) => cells[0] === "Series ID")
    ? sheet.records.slice(0, DEEPEST_HEADER).filter(isSeriesNote)
    : [];
  const own = seriesNotes.length > 0 ? sheet.records.filter((row) => !seriesNotes.includes(row)) : sheet.records;
  const found = { records: own, at: findHeader(own, rules) };
  const { records, at } = isCrossTable ? stackBlocks(found.records, found.at) : found;
  const joined = isCrossTable ? joinHeaderRows(records, at, rules) : undefined;
  const top = joined?.header ?? records[at];
  const titles = records.slice(0, joined?.first ?? at);
  const below = records.slice((joined?.last ?? at) + 1);

  const headerTexts = new Set(
    records.slice(titles.length, records.length - below.length).map(({ cells }) => cells.join("\n")),
  );
  const repeatsHeader = (row: Row): boolean =>
    (joined !== undefined || row.cells[0] === top.cells[0]) && headerTexts.has(row.cells.join("\n"));
  const isAside = (row: Row): boolean => isComment(row) || isRule(row) || repeatsHeader(row);
  const first = below.find((row) => !isAside(row) && filled(row).length > 1) ?? below.find((row) => !isAside(row));
  if (first === undefined) return noRows();
  const lost = titles.find(
    (row) => !isComment(row) && isShapedLike(row, first) && !(aligned && row.cells.filter(isFigure).length < 2),
  );
  if (lost)
    return refuse(lost.line, `this looks like data, above the header on line ${top.line}`, "Move or remove it.");
  const end = endOfRows(below, first, aligned);
  const isLeftOut = (row: Row, index: number): boolean => index >= end || isAside(row);
  const remarks = [...titles, ...seriesNotes, ...below.filter(isLeftOut)];
  let body = below.filter((row, index) => !isLeftOut(row, index));
  let { cells: headings } = top;
  if (joined && joined.flags.length > 0) {
    const blank = (cells: readonly string[]): string[] =>
      cells.map((cell, index) => (joined.flags.includes(index) ? "" : cell));
    [headings, body] = [blank(headings), body.map((row) => ({ ...row, cells: blank(row.cells) }))];
  }

  const cut = aligned ? realigned(raw.text ?? "", top, body) : { header: headings, rows: body };
  const plain = withoutRowNames(cut.header, cut.rows);
  const isMatrix = joined !== undefined || hasMatrixHeader(plain.header, plain.rows, rules);
  const isOneSchedule = plain.rows.length === 1 && plain.header.length >= 5 && plain.header.every(isClockLabel);
  if (plain.header.every((name) => name === "" || isFigure(name)) && !isMatrix && !isOneSchedule) {
    return refuse(top.line, "the table has no header", "Name its columns in a first row, as in age,rate.");
  }
  const { header, rows, labels, blockTitles }: Sectioned = isCrossTable
    ? withSections(plain.header, plain.rows, titles)
    : { ...plain, labels: [] };
  const kept = keptColumns({ file, line: top.line, columns: header, rows }, isMatrix, findings);
  if (kept === undefined) return undefined;
  const fitting = fittingRows(raw, rows, [...kept.keys()], findings);
  noteRemarks(file, remarks, findings);
  return {
    ...{ file, line: top.line, columns: [...kept.values()], rows: fitting, partial: fitting.length < rows.length },
    remarks: [...remarks, ...labels].filter((row) => !blockTitles?.has(row)),
    sheet: sheet.name,
    levels: joined?.levels,
    impliesPoint: raw.delimiter === ",",
  };
}
