import type { Row } from "../table.js";

/** No publisher's banner is this long. */
const MAX_TITLE_ROWS = 30;

/** A heading without its case, spaces and punctuation. */
export function plainName(heading: string): string {
  return heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** A publisher's table: the banner above its header, the header, and the rows below. */
export class Grid {
  private readonly names: readonly string[];

  private constructor(
    private readonly records: readonly Row[],
    private readonly at: number,
  ) {
    this.names = this.headings.map(plainName);
  }

  /** The table under the first row that `isHeader` accepts. */
  static find(records: readonly Row[], isHeader: (grid: Grid) => boolean): Grid | undefined {
    for (let at = 0; at < Math.min(records.length, MAX_TITLE_ROWS); at++) {
      const grid = new Grid(records, at);
      if (isHeader(grid)) return grid;
    }
    return undefined;
  }

  get title(): string {
    return this.records
      .slice(0, this.at)
      .map(({ cells }) => cells.join(" ").trim())
      .join("\n");
  }

  get headings(): readonly string[] {
    return this.records[this.at].cells;
  }

  get rows(): readonly Row[] {
    return this.records.slice(this.at + 1);
  }

  /** The position of the first of these columns that the table has, or -1. */
  find(...headings: string[]): number {
    return headings.map((heading) => this.names.indexOf(plainName(heading))).find((index) => index >= 0) ?? -1;
  }

  has(...headings: string[]): boolean {
    return headings.every((heading) => this.find(heading) >= 0);
  }

  /** Reads the first of these columns that the table has. One that it lacks is empty. */
  cell(...headings: string[]): (row: Row) => string {
    const index = this.find(...headings);
    return (row) => row.cells[index] ?? "";
  }
}

/** The records of text whose cells are parted by spaces. */
export function spacedRecords(text: string): Row[] {
  return text
    .split(/\r\n?|\n/)
    .flatMap((line, index) => (line.trim() === "" ? [] : [{ line: index + 1, cells: line.trim().split(/\s+/) }]));
}

/** The start of a text, which is enough to know its layout by. */
export function opening(text: string): string {
  return text.slice(0, 10_000);
}

/** HMD and HFD never scale their rates, so a table whose title does is someone else's, for the general reader. */
export function hasScaledTitle(grid: Grid): boolean {
  return /\bper\s+(1[,. ]?0|thousand|cent|mille)|percent|[%‰]|thousands/i.test(grid.title);
}

/** A file's name without its folder. */
export function baseName(file: string): string {
  return file.slice(Math.max(file.lastIndexOf("/"), file.lastIndexOf("\\")) + 1);
}
