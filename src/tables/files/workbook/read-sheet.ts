import { sumOf } from "../../../engine/collections.js";
import { headcount } from "../../cells.js";
import { heapProblem, KEEP_LESS, LARGE_FILE_BYTES, MAX_CELLS, MAX_ROWS } from "../../limits.js";
import { brokenCell, NOT_CALCULATED } from "../broken-cell.js";
import { refuse } from "../content.js";
import { NotFilterable, type PlaceFilter } from "../place-filter.js";
import { refuseDamaged } from "../zip.js";
import { columnLetters, type Range } from "./addresses.js";
import type { Book, ListedSheet } from "./book.js";
import { spreadMerges } from "./merged-cells.js";
import { type SheetFacts, type SheetRow, scanSheet } from "./scan-sheet.js";

const ROWS_BETWEEN_CHECKS = 1024;

export interface ReadSheet {
  readonly name: string;
  /** Those that are not blank, all of one width. */
  readonly rows: readonly SheetRow[];
  readonly facts: SheetFacts;
}

const isFilled = ({ cells }: SheetRow): boolean => cells.some((cell) => cell !== "");

function markPlaceholders(row: SheetRow): void {
  for (const at of row.zeros ?? []) {
    while (row.cells.length < at) row.cells.push("");
    row.cells[at] = brokenCell(`${columnLetters(at)}${row.line}`, NOT_CALCULATED);
    delete row.shown?.[at];
  }
}

/** Reads a workbook's sheets in turn, and holds them together to the limits on size. */
export class SheetReader {
  private readonly held = { rows: 0, cells: 0, characters: 0 };

  /** `cure` is the advice for a workbook that is too large. */
  constructor(
    private readonly book: Book,
    private readonly cure = KEEP_LESS,
    private readonly filter?: PlaceFilter,
  ) {}

  async read(sheet: ListedSheet): Promise<ReadSheet> {
    try {
      return await this.readThrough(sheet, this.filter);
    } catch (error) {
      // A small sheet of notes that looks like a table is no reason to read the large ones whole.
      if (!(error instanceof NotFilterable) || sheet.part.size > LARGE_FILE_BYTES / 16) throw error;
      return this.readThrough(sheet);
    }
  }

  private async readThrough({ name, part }: ListedSheet, filter?: PlaceFilter): Promise<ReadSheet> {
    let rows: SheetRow[] = [];
    /** The line of the first row below the header that the filter has found. */
    let firstRow = Infinity;
    filter?.startSheet();
    const facts = await scanSheet(part, this.book, (row) => {
      if (row.line > MAX_ROWS) this.refuseSpan();
      if (row.cells.length === 0 && row.zeros === undefined) return;
      if (filter?.width) firstRow = Math.min(firstRow, row.line);
      if (filter && row.cells.length > 0 && !filter.keeps(row.cells, row.line)) return;
      // A copy does not keep the XML around it in memory, as a slice of that would.
      rows.push(filter ? structuredClone(row) : row);
      this.hold(row);
    });
    if (filter) {
      checkFilterable(facts, firstRow);
      rows = rows.filter(({ line, cells }) => line < firstRow || !filter.isLeftOut(cells));
    }
    if (facts.hasPlaceholders) rows.forEach(markPlaceholders);
    rows = rows.filter(isFilled);
    const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    const span = width * (filter ? rows.length : (rows.at(-1)?.line ?? 0));
    if (span > MAX_CELLS) this.refuseSpan();
    for (const { cells } of rows) this.held.cells += width - cells.length;
    this.checkSize();
    for (const { cells } of rows) while (cells.length < width) cells.push("");

    // Merged ranges never overlap in a sound sheet, so they cover no more than it has.
    const covered = ({ top, bottom, left, right }: Range): number =>
      Math.max(0, Math.min(bottom - top + 1, rows.length)) * Math.max(1, Math.min(right + 1, width) - left);
    if (sumOf(facts.merges, (range) => covered(range)) > MAX_CELLS) refuseDamaged(this.book.file);
    spreadMerges(rows, facts.merges);
    return { name, rows: rows.filter(isFilled), facts };
  }

  private hold({ cells }: SheetRow): void {
    this.held.cells += cells.length;
    for (const cell of cells) this.held.characters += cell.length;
    if (++this.held.rows % ROWS_BETWEEN_CHECKS === 0) this.checkSize();
  }

  private checkSize(): void {
    const { file } = this.book;
    if (this.held.rows > MAX_ROWS || this.held.cells > MAX_CELLS) {
      const cause = `the workbook has over ${headcount(MAX_ROWS)} rows or ${headcount(MAX_CELLS)} cells, which is the limit`;
      refuse({ file, cause, fix: `${this.cure}.` });
    }
    const tooLarge = heapProblem(this.held, this.cure);
    if (tooLarge) refuse({ file, ...tooLarge });
  }

  private refuseSpan(): never {
    return refuse({
      file: this.book.file,
      cause: `a sheet spans over ${headcount(MAX_ROWS)} rows or ${headcount(MAX_CELLS)} cells, which is the limit`,
      fix: "Clear any stray cell far from the table, or save the sheet that you need as CSV.",
    });
  }
}

/** A sheet lists its merged cells after its rows, so only then is it known whether the filter saw the rows rightly. */
function checkFilterable({ merges, hasPlaceholders }: SheetFacts, firstRow: number): void {
  if (hasPlaceholders) throw new NotFilterable("its formulas were never calculated");
  const joining = merges.find(({ top, bottom }) => bottom > top && bottom > firstRow);
  if (joining) throw new NotFilterable(`merged cells join lines ${joining.top} to ${joining.bottom}`);
}
