// Tells the notes around a table from its rows. A line that could be a row, however broken, is never dropped.
import { withoutUnits } from "../meaning/words/hints.js";
import { isClockLabel, isFigure, sexWord } from "../meaning/words/labels.js";
import type { Row } from "../table.js";

const NOTE_WORD = String.raw`(sources?|notes?|foot ?notes?|(symbol )?legend|quelle|fu(ss|ß)noten?|anmerkung(en)?|fuente|notas?|lecture|champ)\b`;
const NOTE = new RegExp(String.raw`^(#|\*|†|©|\(?\w[).] \p{L}|\[\w\] ?\p{L}|${NOTE_WORD})`, "iu");
const NOTES_BEGIN = new RegExp(`^${NOTE_WORD} ?(:|$)`, "iu");

export const filled = ({ cells }: Row): string[] => cells.filter((cell) => cell !== "");
export const isComment = ({ cells }: Row): boolean => /^#(\s|#|$|\p{Ll})/u.test(cells[0]);
/** A line drawn in dashes or underscores. */
export const isRule = (row: Row): boolean => row.cells.every((cell) => /^([-=_+|:]{3,}|-?)$/.test(cell));

/** The rows about each series that the Australian Bureau of Statistics puts between its headings and its numbers. */
export const isSeriesNote = ({ cells }: Row): boolean =>
  /^(Unit|Series (Type|Start|End|ID)|Data Type|Frequency|Collection Month|No\. Obs)$/.test(cells[0]);

/** Whether a record has figures just where the table's first row has. */
export function isShapedLike({ cells }: Row, first: Row): boolean {
  const alike = cells.every((cell, at) => isFigure(cell) === isFigure(first.cells[at] ?? ""));
  return alike && cells.length === first.cells.length && cells.some(isFigure) && !cells[0].endsWith(":");
}

function isFootnote(row: Row, first: Row, aligned: boolean): boolean {
  const cells = filled(row);
  const width = first.cells.length;
  if (isShapedLike(row, first)) return false;
  if (NOTE.test(aligned ? cells.join(" ") : cells[0]) || cells[0].endsWith(":")) return true;
  // "Per 1,000" and "'000" have figures, and are no rows.
  const text = cells.join(",");
  if (cells.length <= 2 && /\d/.test(text) && !/\d/.test(withoutUnits(text))) return true;
  // A row can have lost its delimiters, and a sentence can hold a year.
  const words = cells.join(" ").split(/[\s;]+/);
  const figures = words.filter(isFigure);
  const isSentence = words.length > 4 && cells.length === 1 && /\p{L}{3}\W*$/u.test(cells[0]) && !aligned;
  if (
    (words.length > width + 3 || isSentence) &&
    figures.length * 2 < words.length &&
    (aligned || cells.length === 1)
  ) {
    return !isClockLabel(cells[0]) || aligned;
  }
  if (row.cells[0] === first.cells[0] || sexWord(words[0]) || isClockLabel(cells[0]) || isFigure(words[0]))
    return false;
  if (figures.some((figure) => !/^\(?(19|20)\d\d\b/.test(figure))) return cells[0].includes(": ");
  return cells.length === 1 || aligned || /\S\s+\S+\s+\S|: /.test(cells[0]);
}

/** Whether a record has a figure after its first cell, or is a row that has lost its delimiters. */
function mayBeRow(row: Row, first: Row): boolean {
  const cells = filled(row);
  if (cells.length === 1)
    return /^\d{1,4}\+?[;\t, ]+[\d.]+(,\d+)?$/.test(cells[0]) && isFigure(cells[0].split(/[;\t, ]/)[0]);
  return (
    cells.slice(1).some(isFigure) &&
    !cells[0].endsWith(":") &&
    (cells.length >= filled(first).length - 1 || row.cells[0] === "")
  );
}

/** How many of the records below a header belong to the table. `first` is its first full row. */
export function endOfRows(body: readonly Row[], first: Row, aligned: boolean): number {
  // Below a rule or a line such as "Footnotes:", anything but a row is a note, even half of a wrapped sentence.
  const lastRow = body.findLastIndex((row) => (aligned ? isShapedLike(row, first) : mayBeRow(row, first)));
  const opensNotes = (row: Row): boolean =>
    isRule(row) || (filled(row).length === 1 && (NOTES_BEGIN.test(filled(row)[0]) || /:$|^<b>/i.test(filled(row)[0])));
  const notes = body.findIndex((row, at) => at > lastRow && lastRow >= 0 && opensNotes(row));
  const above = notes < 0 ? body : body.slice(0, notes);
  const last = above.findLastIndex((row) => !isRule(row) && !isComment(row) && !isFootnote(row, first, aligned));
  return Math.max(last, body.indexOf(first)) + 1;
}
