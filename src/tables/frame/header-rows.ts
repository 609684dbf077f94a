// A header of several rows, such as the sexes above the years, becomes one row whose headings remember their parts.
import { isDate } from "../meaning/cells/dates.js";
import { hintsIn } from "../meaning/words/hints.js";
import { isClockLabel, isFigure, isMissing, isYearLabel, sexWord } from "../meaning/words/labels.js";
import type { Row } from "../table.js";
import { filled, isComment, isRule } from "./footnotes.js";

const SAMPLE_ROWS = 30;
const KEYS = ["age", "sex", "year", "duration", "parity", "from", "to"];

/** What a reader knows of the words in a header. */
export interface Vocabulary {
  /** Our name for a heading, if it has one. */
  readonly nameOf: (heading: string) => string | undefined;
  /** Whether a text is one of the scenario's states. */
  readonly isState: (text: string) => boolean;
}

export interface HeaderLevels {
  /** Each column of values, by its joined heading: what each row of the header says of it, from the top. */
  readonly parts: Map<string, readonly string[]>;
  /** The label that stands to the left of each row of the header, such as "Gender". */
  readonly labels: readonly string[];
}

interface JoinedHeader {
  /** The positions of the header's first and last rows. */
  readonly first: number;
  readonly last: number;
  readonly header: Row;
  /** The columns that hold only flags, such as e for final. */
  readonly flags: readonly number[];
  readonly levels: HeaderLevels;
}

const cellAt = (row: Row, at: number): string => row.cells[at] ?? "";
const isTime = (text: string): boolean => isYearLabel(text) || isDate(text);
const hasRepeats = (texts: readonly string[]): boolean => new Set(texts).size < texts.length;
const isUnit = (text: string): boolean =>
  /^\(.*\)$|^(years?|ans|jahre|años)$/i.test(text) || hintsIn(text).some(({ facet }) => facet !== "quantity");

/** Whether a row goes on with the header above it, and so is not the table's first row. */
function continuesHeader(row: Row, above: Row, next: Row | undefined, { nameOf }: Vocabulary): boolean {
  if (next === undefined || isRule(row) || isComment(row)) return false;
  const [corner, ...others] = row.cells;
  const labels = others.filter((cell) => cell !== "" && !KEYS.includes(nameOf(cell) ?? ""));
  if (labels.length === 0) return false;
  if (filled(row).every((cell) => isUnit(cell) && (!isFigure(cell) || /^['’]?000$/.test(cell)))) return true;
  const hasFigures = labels.some((cell) => isFigure(cell) || isMissing(cell));
  const namesCorner = above.cells[0] === "" && !hasFigures && !isClockLabel(corner) && !sexWord(corner);
  if (corner !== "" && corner !== above.cells[0] && nameOf(corner) === undefined && !namesCorner) return false;
  if (!hasFigures) return true;
  // Years and ages look like data, unless the row above has left their columns without names of their own.
  const over = row.cells.flatMap((cell, at) => (at > 0 && cell !== "" ? [cellAt(above, at)] : []));
  const isOpen = over.includes("") || hasRepeats(over);
  const isWhole = (cell: string): boolean => isClockLabel(cell) && !/^\d*\.\d+$/.test(cell);
  return isOpen && labels.every((cell) => isTime(cell) || isWhole(cell) || !isFigure(cell));
}

/** The columns that hold the table's numbers: those of figures, after the leading ones that say what a row is about. */
function valueColumns(header: readonly Row[], sample: readonly Row[], { nameOf }: Vocabulary): number[] {
  const width = Math.max(...sample.map(({ cells }) => cells.length));
  const isNumeric = (at: number): boolean => {
    const cells = sample.map((row) => cellAt(row, at)).filter((cell) => !isMissing(cell) && cell !== "-");
    return cells.length > 0 && cells.filter((cell) => /^[-+−]?[.,]?\d/.test(cell)).length * 2 >= cells.length;
  };
  const isKey = (at: number): boolean => {
    const lowest = header.map((row) => cellAt(row, at)).findLast((text) => text !== "" && !isUnit(text));
    return lowest === undefined ? header.every((row) => cellAt(row, at) === "") : KEYS.includes(nameOf(lowest) ?? "");
  };
  const all = Array.from({ length: width }, (_, at) => at);
  const first = all.findIndex((at) => at > 0 && isNumeric(at) && !isKey(at));
  return first < 0 ? [] : all.filter((at) => at >= first && isNumeric(at));
}

/** Splits the columns into runs, a new one wherever a lower heading comes round again. */
function repeatingBlocks(lower: readonly string[]): number[][] {
  const blocks: number[][] = [[]];
  for (const [at, text] of lower.entries()) {
    if (blocks[blocks.length - 1].some((earlier) => lower[earlier] === text)) blocks.push([]);
    blocks[blocks.length - 1].push(at);
  }
  return blocks;
}

/** A label is written once for the columns that it spans: at their left, or anywhere above a block that repeats. */
function spreadLabels(written: readonly (readonly string[])[]): string[][] {
  const levels: string[][] = [];
  for (const [level, own] of [...written.entries()].reverse()) {
    const labelsOf = (block: readonly number[]): string[] => [...new Set(block.map((at) => own[at]).filter(Boolean))];
    const blocks =
      levels.length > 0 ? repeatingBlocks(own.map((_, at) => levels.map((row) => row[at]).join("\n"))) : [];
    const texts = [...own];
    if (blocks.length > 1 && blocks.every((block) => labelsOf(block).length === 1)) {
      for (const block of blocks) for (const at of block) texts[at] = labelsOf(block)[0];
    } else {
      const isAlone = own.filter(Boolean).length === 1 && own[0] !== "";
      for (let at = 1; at < texts.length; at++) {
        const opensGroup = written.slice(0, level).some((row) => row[at] !== "" && row[at] !== row[at - 1]);
        if (texts[at] === "" && (isAlone || !opensGroup)) texts[at] = texts[at - 1];
      }
    }
    levels.unshift(texts);
  }
  return levels;
}

/** The header around the record at `anchor`, if it has more than that one row. */
export function joinHeaderRows(
  records: readonly Row[],
  anchor: number,
  vocabulary: Vocabulary,
): JoinedHeader | undefined {
  const { nameOf, isState } = vocabulary;
  let [first, last] = [anchor, anchor];
  while (records[last + 1] && continuesHeader(records[last + 1], records[last], records[last + 2], vocabulary)) last++;
  const sample = records.slice(last + 1, last + 1 + SAMPLE_ROWS).filter((row) => filled(row).slice(1).some(isFigure));
  if (sample.length === 0) return undefined;
  const values = valueColumns(records.slice(first, last + 1), sample, vocabulary);
  const levelsFrom = (top: number): string[][] =>
    spreadLabels(records.slice(top, last + 1).map((row) => values.map((at) => cellAt(row, at))));
  const joined = (levels: readonly string[][]): string[] =>
    values.map((_, at) => [...new Set(levels.map((level) => level[at]).filter(Boolean))].join(" "));

  for (; first > 0 && values.length > 0; first--) {
    const row = records[first - 1];
    const labels = values.map((at) => cellAt(row, at)).filter(Boolean);
    if (labels.length === 0 || isComment(row) || records[first].line - row.line > 2) break;
    const isLabelled = row.cells[0] === "" || KEYS.includes(nameOf(row.cells[0]) ?? "");
    const isKeyRow = labels.every((text) => sexWord(text) || isTime(text) || isState(text));
    const namesRowBelow = new Set(labels).size === 1 && KEYS.includes(nameOf(labels[0]) ?? "");
    const names = joined(levelsFrom(first));
    const isNeeded = names.includes("") || hasRepeats(names);
    if (!isNeeded && !(isLabelled && (isKeyRow || namesRowBelow))) break;
  }
  if (first === last || values.length === 0) return undefined;

  const rows = records.slice(first, last + 1);
  const levels = levelsFrom(first);
  const names = joined(levels);
  const width = Math.max(...sample.map(({ cells }) => cells.length));
  const flags: number[] = [];
  const cells = Array.from({ length: width }, (_, at) => {
    if (values.includes(at)) return names[values.indexOf(at)];
    const isFlag = at > values[0] && sample.every((row) => /^([a-z]{0,2}|\(\)|\*+|[-.…x/]+)$/.test(cellAt(row, at)));
    const texts = rows.map((row) => cellAt(row, at)).filter(Boolean);
    const known = texts.findLast((text) => !isUnit(text) && nameOf(text) !== undefined);
    if (isFlag && !KEYS.includes(nameOf(known ?? "") ?? "")) flags.push(at);
    // "Age" above "(months)" must not pass for `age`.
    const unit = texts.find((text) => /month|week|day|mois|monat|mes/i.test(text) && text !== known);
    return known && unit ? `${known} ${unit}` : (known ?? texts.at(-1) ?? "");
  });
  const parts = new Map(names.map((name, at) => [name, levels.map((level) => level[at])]));
  const labels = rows.map(
    (row) => row.cells.slice(0, values[0]).findLast((text) => text !== "" && !cells.includes(text)) ?? "",
  );
  return { first, last, header: { line: records[last].line, cells }, flags, levels: { parts, labels } };
}
