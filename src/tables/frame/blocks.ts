// Tables in blocks: side by side, each with its own column of ages, or one below the other under a label.
import { isDate } from "../meaning/cells/dates.js";
import { hintsIn } from "../meaning/words/hints.js";
import { isClockLabel, isFigure, isYearLabel, sexWord } from "../meaning/words/labels.js";
import type { Row } from "../table.js";
import { filled } from "./footnotes.js";

const trimmed = (cells: readonly string[]): string[] => cells.slice(0, cells.findLastIndex(Boolean) + 1);

/**
 * Records in which blocks that stood side by side stand one below the other, each under the labels that were above it.
 * `at` is the header's position. Blocks with different headings stay where they are, and share the first's ages.
 */
export function stackBlocks(records: readonly Row[], at: number): { records: readonly Row[]; at: number } {
  const header = records[at];
  const key = header.cells.find(Boolean);
  const starts = [...header.cells.keys()].filter((column) => header.cells[column] === key);
  const below = records.slice(at + 1);
  const isData = (row: Row): boolean => filled(row).slice(1).some(isFigure);
  // A merged label repeats in the next cell, and begins no block.
  if (starts.length < 2 || starts.some((start, block) => start - starts[block - 1] < 2) || starts[0] > 0) {
    return { records, at };
  }
  const part = ({ cells }: Row, block: number): readonly string[] => cells.slice(starts[block], starts[block + 1]);
  const headings = starts.map((_, block) => trimmed(part(header, block)));
  if (headings.some((own) => own.join("\n") !== headings[0].join("\n"))) {
    const agree = below.filter(isData).every(({ cells }) => starts.every((start) => cells[start] === cells[0]));
    const blank = (row: Row): Row => ({
      ...row,
      cells: row.cells.map((cell, column) => (column > 0 && starts.includes(column) ? "" : cell)),
    });
    return { records: agree ? [...records.slice(0, at), ...records.slice(at).map(blank)] : records, at };
  }

  const labelOf = (row: Row, block: number): string => [...new Set(part(row, block).filter(Boolean))].join(" ");
  const labelsBlocks = (row: Row): boolean =>
    new Set(starts.map((_, block) => labelOf(row, block)).filter(Boolean)).size > 1;
  let top = at;
  while (top > 0 && labelsBlocks(records[top - 1])) top--;
  const end = below.findLastIndex(isData) + 1;
  const width = headings[0].length;
  const stacked = starts.flatMap((_, block) => [
    ...records.slice(top, at).map((row) => ({ line: row.line, cells: [labelOf(row, block)] })),
    ...below.slice(0, end).map((row) => {
      const cells = part(row, block);
      return { ...row, cells: cells.slice(width).some(Boolean) ? cells : cells.slice(0, width) };
    }),
  ]);
  const rows = stacked.filter((row) => filled(row).length > 0);
  return {
    records: [...records.slice(0, top), { ...header, cells: headings[0] }, ...rows, ...below.slice(end)],
    at: top,
  };
}

type SectionKind = "sex" | "year" | "section" | "unit";

/** The sex that a label such as "Table 2: Females" names, if it names just one. */
export function sexNamedIn(text: string): "female" | "male" | undefined {
  const words = text.replace(/\b(per|pour|je|por|cada) [\d ,.]+ \p{L}+/giu, "").match(/\p{L}{3,}/gu) ?? [];
  const sexes = new Set(words.map(sexWord).filter((sex) => sex === "female" || sex === "male"));
  return sexes.size === 1 ? [...sexes][0] : undefined;
}

function sectionOf(text: string): readonly [SectionKind, string] {
  if (sexWord(text)) return ["sex", text];
  if (isYearLabel(text) || isDate(text)) return ["year", text];
  const beforeUnit = /^(.+?) ?\(.+\)$/.exec(text)?.[1] ?? "";
  if (isYearLabel(beforeUnit)) return ["year", beforeUnit];
  const sex = sexNamedIn(text);
  return sex ? ["sex", sex] : ["section", text];
}

export interface Sectioned {
  readonly header: readonly string[];
  readonly rows: Row[];
  /** The rows that held the labels. They may also state a unit. */
  readonly labels: Row[];
  /** The labels and titles whose unit holds for their own block alone. */
  readonly blockTitles?: ReadonlySet<Row>;
}

/** Turns each label that stands alone above some rows into a cell of those rows. The first may be the last of `titles`. */
export function withSections(header: readonly string[], body: Row[], titles: readonly Row[]): Sectioned {
  const width = trimmed(header).length;
  const loneCell = (row: Row): string | undefined => {
    if (row.cells[0] && row.cells[1] && row.cells[0] !== row.cells[1]) return undefined;
    const texts = new Set(filled(row));
    return texts.size === 1 && (filled(row).length === 1 || !isFigure(row.cells[0])) ? [...texts][0] : undefined;
  };
  const lastFull = body.findLastIndex((row) => loneCell(row) === undefined);
  const full = body.filter((row) => loneCell(row) === undefined);
  const isLabel = (row: Row, at: number): boolean => {
    const text = loneCell(row);
    if (text === undefined || at > lastFull || width < 2) return false;
    const [kind] = sectionOf(text);
    // A year or a sex alone, in a column that has others, is a row that lacks its numbers.
    const column = row.cells.indexOf(text);
    const others = full.slice(0, 50).map(({ cells }) => cells[column] ?? "");
    if (kind !== "section")
      return !others.some((cell) => cell !== "" && sectionOf(cell)[0] === kind && !/^total/i.test(cell));
    return /\p{L}{3}/u.test(text) && !isClockLabel(text) && !/[;\t]|\d[.,]\d+$/.test(text) && column < width - 1;
  };
  const labels = new Set(body.filter(isLabel));
  if (labels.size === 0) return { header, rows: body, labels: [] };

  // A label above the numbers, and not at their left, is their unit.
  const sectionIn = (row: Row): readonly [SectionKind, string] => {
    const text = loneCell(row) as string;
    const section = sectionOf(text);
    const column = row.cells.indexOf(text);
    return section[0] === "section" && column > 0 && isFigure(full[0].cells[column] ?? "") ? ["unit", text] : section;
  };
  const kinds = [...new Set([...labels].map((row) => sectionIn(row)[0]))];
  // Labels such as "Females (thousands)" and "Males (persons)" give each block a unit of its own.
  const textOf = (row: Row): string => filled(row).join(" ");
  const heads = [...titles.slice(-1), ...labels].filter((row) => /^(sex|year)$/.test(sectionOf(textOf(row))[0]));
  const unitOf = (row: Row): string => JSON.stringify(hintsIn(textOf(row)).filter(({ facet }) => facet !== "quantity"));
  const ownUnits = new Set(new Set(heads.map(unitOf)).size > 1 && !kinds.includes("unit") ? heads : []);
  if (ownUnits.size > 0) kinds.push("unit");
  const current = new Map<SectionKind, string>([["unit", ""]]);
  for (const row of titles.slice(-3)) {
    const [kind, text] = sectionOf(filled(row).join(" "));
    current.set(kind, text);
    if (ownUnits.has(row)) current.set("unit", textOf(row));
  }
  const rows: Row[] = [];
  for (const row of body) {
    if (ownUnits.has(row)) current.set("unit", textOf(row));
    if (labels.has(row)) current.set(...sectionIn(row));
    else rows.push({ ...row, cells: [...kinds.map((kind) => current.get(kind) ?? "no label"), ...row.cells] });
  }
  // A column that only the labels filled is empty now, and gives way to the new one.
  const isEmptied = (at: number): boolean =>
    full.every(({ cells }) => !cells[at]) && [...labels].some(({ cells }) => cells[at]);
  return {
    header: [...kinds, ...header.map((name, at) => (isEmptied(at) ? "" : name))],
    rows,
    labels: [...labels],
    blockTitles: ownUnits,
  };
}
