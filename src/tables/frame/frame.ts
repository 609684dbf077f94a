import type { RawFile, Sheet } from "../files/raw-file.js";
import { commonest, cutAtGutters } from "../files/split-text.js";
import { isKnownHeading } from "../meaning/headings.js";
import { isClockLabel, isMissing, sexWord } from "../meaning/labels.js";
import { suggest } from "../nearest.js";
import type { Findings } from "../problems.js";
import type { Row, Table } from "../table.js";

const DEEPEST_HEADER = 100;
const NOTE = /^(#|\*|†|©|\(?\w[).] \p{L}|\[\w\] ?\p{L}|(sources?|notes?|footnotes?|quelle|fuente|legend)\b)/iu;

export interface Frame extends Table {
  /** The titles and footnotes, which may state a unit. */
  readonly remarks: readonly Row[];
}

const filled = ({ cells }: Row): string[] => cells.filter((cell) => cell !== "");
const isFigure = (cell: string): boolean => /^[-+−<([]?[.,]?\d[\d\s.,'’eE+\-–/%)\]]*$/.test(cell);
const isComment = ({ cells }: Row): boolean => /^#(\s|#|$|\p{Ll})/u.test(cells[0]);

/** The sheet that holds the table. Undefined once it has reported that there are none, or several. */
export function onlySheet({ file, sheets }: RawFile, findings: Findings): Sheet | undefined {
  const hasFigures = ({ records }: Sheet): boolean =>
    records.some((row) => filled(row).length > 1 && row.cells.some(isFigure));
  const tables = sheets.length > 1 && sheets.some(hasFigures) ? sheets.filter(hasFigures) : sheets;
  if (tables.length > 1) {
    const names = tables.map(({ name }) => name ?? "");
    const fix = `Choose one, as in \`sheet: ${names[0]}\`. ${suggest("", names)}`;
    return void findings.errors.push({ file, cause: `the workbook has ${names.length} sheets with tables`, fix });
  }
  if (sheets.length > 1)
    findings.notes.push({ file, cause: `only sheet "${tables[0].name}" has a table, and is read` });
  return tables[0] ?? { records: [] };
}

/** The record with the most known headings and the fewest others, or else the first that is as full as the rows. */
function findHeader(
  records: readonly Row[],
  isName: (cell: string) => boolean,
  isMatrix: (headings: readonly string[]) => boolean,
): number {
  const sample = records.slice(0, 3 * DEEPEST_HEADER).filter((row) => filled(row).length > 1);
  const length = commonest(sample.map(({ cells }) => cells.length)).value;
  const fullness = commonest(sample.map((row) => filled(row).length)).value;
  let best = { at: -1, score: -Infinity };
  for (const [at, row] of records.slice(0, DEEPEST_HEADER).entries()) {
    const cells = filled(row);
    const names = cells.filter((cell) => !cell.endsWith(":") && isName(cell)).length;
    if (names === 0 || isComment(row) || (cells.length === 1 && fullness > 2)) continue;
    const labels = cells.filter((cell) => isClockLabel(cell) || sexWord(cell)).length;
    const others = Math.max(0, cells.length - names - labels);
    const misfit = Math.abs(row.cells.length - length) > 1 || cells.length < fullness - 1;
    const score = names + Math.min(labels, 2) / 4 - Math.min(others, 3) / 2 - (misfit ? 2 : 0);
    if (score > best.score) best = { at, score };
  }
  if (best.at >= 0) return best.at;
  return Math.max(
    0,
    records.findIndex((row) => isMatrix(row.cells) || (!isComment(row) && filled(row).length >= fullness)),
  );
}

/** Whether a record has figures just where the table's first row has. */
function isShapedLike({ cells }: Row, first: Row): boolean {
  const alike = cells.every((cell, at) => isFigure(cell) === isFigure(first.cells[at] ?? ""));
  return alike && cells.length === first.cells.length && cells.some(isFigure) && !cells[0].endsWith(":");
}

/** Whether a record below the table is prose. One that could be a row, however broken, is not. */
function isFootnote(row: Row, first: Row, aligned: boolean): boolean {
  const cells = filled(row);
  const width = first.cells.length;
  if (isShapedLike(row, first)) return false;
  if (NOTE.test(aligned ? cells.join(" ") : cells[0]) || cells[0].endsWith(":")) return true;
  // A row can have lost its delimiters, and a sentence can hold a year.
  const words = cells.join(" ").split(/[\s;]+/);
  const figures = words.filter(isFigure);
  if (words.length > width + 3 && figures.length * 2 < words.length && (aligned || cells.length === 1)) {
    return !isClockLabel(cells[0]) || aligned;
  }
  if (row.cells[0] === first.cells[0] || sexWord(words[0]) || isClockLabel(cells[0]) || isFigure(words[0]))
    return false;
  if (figures.some((figure) => !/^\(?(19|20)\d\d\b/.test(figure))) return cells[0].includes(": ");
  return cells.length === 1 || aligned || /\S\s+\S+\s+\S|: /.test(cells[0]);
}

/** R, pandas and Stata number the rows in a first column with no name. */
function withoutRowNames(header: readonly string[], rows: Row[]): { header: readonly string[]; rows: Row[] } {
  const shifted = rows.every(({ cells }) => cells.length === header.length + 1 && cells.at(-1) !== "");
  if (!shifted && !/^(|\.\.\.1|Unnamed: 0|X)$/.test(header[0])) return { header, rows };
  const names = rows.map(({ cells }) => cells[0]);
  const numbered = names.every((name) => /^\d+$/.test(name)) && new Set(names).size === names.length;
  const counted = numbered && names.every((name, at) => Number(name) === at + 1);
  // Without a heading to spare, only 1, 2, 3… tells row names from a row that a decimal comma has cut in two.
  if (shifted) return counted && rows.length > 1 ? { header: ["", ...header], rows } : { header, rows };
  return counted || (numbered && header[0] !== "X") ? { header: header.with(0, ""), rows } : { header, rows };
}

/**
 * The table in a sheet, without titles, footnotes or row names, and with its headings and cells as they are.
 * Undefined once it has reported why there is none. A first column with no name is kept, as "", if `keepsCorner`.
 */
export function frameTable(
  raw: RawFile,
  { records }: Sheet,
  findings: Findings,
  isName: (cell: string) => boolean = isKnownHeading,
  keepsCorner: (headings: readonly string[]) => boolean = () => false,
): Frame | undefined {
  const { file } = raw;
  const refuse = (line: number | undefined, cause: string, fix: string): undefined =>
    void findings.errors.push({ file, line, cause, fix });
  const aligned = raw.delimiter === " ";
  const at = findHeader(records, isName, keepsCorner);
  const top = records[at];
  const isAside = (row: Row): boolean =>
    isComment(row) ||
    filled(row).every((cell) => /^[-=_+|:]{3,}$/.test(cell)) ||
    (row.cells.length === top.cells.length && row.cells.every((cell, index) => cell === top.cells[index]));
  let body = records.slice(at + 1).filter((row) => !isAside(row));
  if (body.length === 0) return refuse(undefined, "the table has no rows", "Give it a header and at least one row.");
  const [first] = body;
  const end =
    Math.max(
      0,
      body.findLastIndex((row) => !isFootnote(row, first, aligned)),
    ) + 1;
  const titles = records.slice(0, at);
  const lost = titles.find(
    (row) => !isComment(row) && isShapedLike(row, first) && !(aligned && row.cells.filter(isFigure).length < 2),
  );
  if (lost)
    return refuse(lost.line, `this looks like data, above the header on line ${top.line}`, "Move or remove it.");
  const remarks = [...titles, ...records.slice(at + 1).filter(isAside), ...body.slice(end)].sort(
    (a, b) => a.line - b.line,
  );
  body = body.slice(0, end);

  let given = top.cells;
  const isNumbered = body.every(({ cells }, row) => cells.length === given.length + 1 && cells[0] === `${row + 1}`);
  if (aligned && !isNumbered && body.some(({ cells }) => cells.length !== given.length)) {
    const lines = (raw.text ?? "").split("\n");
    const [heads, ...cut] = cutAtGutters([top, ...body].map(({ line }) => lines[line - 1]));
    // Words that merely have spaces between them share no gutters, and are left to be counted.
    if (heads.length > 1 && cut.every((cells) => cells.every((cell) => !/\d\s+[-\d.]|"/.test(cell)))) {
      [given, body] = [heads, body.map(({ line }, index) => ({ line, cells: cut[index] }))];
    }
  }
  const { header, rows: named } = withoutRowNames(given, body);
  const isOneSchedule = named.length === 1 && header.length >= 5 && header.every(isClockLabel);
  if (header.every((name) => name === "" || isFigure(name)) && !keepsCorner(header) && !isOneSchedule) {
    return refuse(top.line, "the table has no header", "Name its columns in a first row, as in age,rate.");
  }
  // Spreadsheets leave empty cells at the ends of lines, and empty columns anywhere.
  const width = header.findLastIndex((name) => name !== "") + 1;
  const kept: number[] = [];
  const seen = new Set<string>();
  for (const [index, name] of header.slice(0, width).entries()) {
    if (name === "" && named.every(({ cells }) => !cells[index])) continue;
    if (name === "" && !(index === 0 && keepsCorner(header))) {
      const names = new Set(named.map(({ cells }) => cells[0]));
      if (index > 0 || names.size < named.length) {
        return refuse(top.line, `column ${index + 1} has no name`, "Name it in the header, or remove it.");
      }
      // Names such as 0, 1, 5 or 15-19 may be the ages themselves, unless another column has those.
      const counted = named.every(({ cells }, row) => Number(cells[0]) === row + 1);
      if (!counted && !header.some((other) => /age|born|birth|^id$/i.test(other)) && [...names].some(isClockLabel)) {
        const fix = "Name it in the header if it holds ages or years, or else remove it.";
        if (!named.every(({ cells }, row) => Number(cells[0]) === row) || header.length < 3)
          return refuse(top.line, "column 1 has no name", fix);
      }
      findings.notes.push({
        file,
        line: top.line,
        cause: "the first column has no name, and is left out as row names",
      });
      continue;
    }
    if (seen.has(name)) return refuse(top.line, `two columns are named "${name}"`, "Rename or remove one.");
    seen.add(name);
    kept.push(index);
  }

  const rows: Row[] = [];
  for (const row of named) {
    const { line, cells } = row;
    if (cells.length >= width && cells.every((cell, index) => index < width || isMissing(cell))) {
      rows.push(kept.length === cells.length ? row : { line, cells: kept.map((index) => cells[index]) });
    } else {
      const fix = aligned
        ? "Give each column one cell: write NA for an empty one, and quote text that has a space."
        : `Give each column one cell, and quote a cell that holds "${raw.delimiter ?? ","}". If that is not what separates the cells, set \`delimiter\`.`;
      refuse(line, `the header has ${width} cells, and this row has ${cells.length}`, fix);
    }
  }
  for (const { line, cells } of remarks) {
    const text = cells.join(" ").trim();
    findings.notes.push({
      file,
      line,
      cause: `left out as a title or a note: "${text.slice(0, 60).replaceAll('"', "'")}${text.length > 60 ? "…" : ""}"`,
    });
  }
  const columns = kept.map((index) => header[index]);
  return { file, line: top.line, columns, rows, partial: rows.length < named.length, remarks };
}
