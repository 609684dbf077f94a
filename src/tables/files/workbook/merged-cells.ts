import { parseNumber } from "../../cells.js";
import type { Range } from "./addresses.js";
import type { SheetRow } from "./scan-sheet.js";

/** The position of the first row that is on this line or below it. */
function firstFrom(rows: readonly SheetRow[], line: number): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle].line < line) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Copies the value of each merged range to its other cells, in rows of one width. A range that begins in the first used
 * column and has its rows to itself is a title, a note or a section's label, and is not copied. Nor does a copy fill a
 * row or a column that has nothing else, since on screen that only makes its neighbour larger.
 */
export function spreadMerges(rows: readonly SheetRow[], merges: readonly Range[]): void {
  const width = rows[0]?.cells.length ?? 0;
  const blocks = merges.flatMap(({ top, bottom, left, right }) => {
    const within = rows.slice(firstFrom(rows, top), firstFrom(rows, bottom + 1));
    if (within[0]?.line !== top || !within[0].cells[left]) return [];
    const columns = Array.from({ length: Math.min(right + 1, width) - left }, (_, at) => left + at);
    return [{ within, columns, left, text: within[0].cells[left], shown: within[0].shown?.[left] }];
  });
  if (blocks.length === 0) return;

  // A covered cell can keep an old value, which the screen does not show.
  for (const { within, columns, left } of blocks) {
    for (const row of within) {
      for (const at of columns.filter((at) => row !== within[0] || at !== left)) {
        row.cells[at] = "";
        delete row.shown?.[at];
      }
    }
  }
  const isUsed = new Array<boolean>(width).fill(false);
  for (const { cells } of rows) for (const [at, cell] of cells.entries()) if (cell !== "") isUsed[at] = true;
  const firstUsed = isUsed.indexOf(true);
  const filled = new Map<SheetRow, number>();
  for (const row of new Set(blocks.flatMap(({ within }) => within))) filled.set(row, row.cells.filter(Boolean).length);

  const isTitle = ({ within, left }: (typeof blocks)[number]): boolean =>
    left === firstUsed && within.every((row, at) => filled.get(row) === (at === 0 ? 1 : 0));
  for (const { within, columns, left, text, shown } of blocks.filter((block) => !isTitle(block))) {
    for (const row of within.filter((row) => filled.get(row) !== 0)) {
      const copies = columns.filter((at) => isUsed[at] && (row !== within[0] || at !== left));
      for (const at of copies) {
        row.cells[at] = text;
        if (shown !== undefined) row.shown = { ...row.shown, [at]: shown };
      }
      if (copies.length > 0 && parseNumber(text) !== undefined) row.spread = [...(row.spread ?? []), text];
    }
  }
}
