import { brokenCellProblem } from "../files/broken-cell.js";
import type { Frame } from "../frame/frame.js";
import { type Findings, InputError, type Place } from "../problems.js";
import type { TableRequest } from "../request.js";
import { placeOfRow, placeOfTable, type Row } from "../table.js";
import { columnNamer } from "./words/headings.js";

/** What the steps that find one table's meaning share. A step that cannot go on calls `refuse`, which throws. */
export class TableReading {
  readonly nameOf: (heading: string) => string | undefined;
  /** The file's own words for each column that has been renamed, by its present name. */
  readonly headings = new Map<string, string[]>();
  /** The names that the option `columns` gave. */
  readonly given = new Set<string>();
  /** Columns that say what the numbers are, and do not tell rows apart. They go once they have been read. */
  readonly describing = new Set<string>();
  /** The keys that stood across the columns. */
  readonly across: string[] = [];
  /** The titles, and labels that hold for the whole table. */
  readonly titles: Row[];
  readonly footnotes: readonly Row[];
  /** The table has several measures, so its titles and footnotes may be about any of them. */
  hasSeveralMeasures = false;

  constructor(
    readonly frame: Frame,
    readonly request: TableRequest,
    readonly findings: Findings,
  ) {
    this.nameOf = columnNamer(request);
    const lastRow = frame.rows.reduce((last, { line }) => Math.max(last, line), 0);
    this.titles = frame.remarks.filter(({ line }) => line <= lastRow);
    this.footnotes = frame.remarks.filter(({ line }) => line > lastRow);
  }

  /** Where a row stands, or else the header. */
  place(row?: Row): Place {
    return row ? placeOfRow(this.frame, row) : placeOfTable(this.frame);
  }

  refuse(cause: string, fix: string, row?: Row): never {
    throw new InputError([{ ...this.place(row), ...(brokenCellProblem(cause) ?? { cause, fix }) }]);
  }

  /** Gives up, once the reasons are among the findings. */
  stop(): never {
    throw new InputError([]);
  }

  note(cause: string, row?: Row): void {
    this.findings.notes.push({ ...this.place(row), cause });
  }

  warn(cause: string, fix: string, row?: Row): void {
    this.findings.warnings.push({ ...this.place(row), cause, fix });
  }

  /** Records that a column now goes by `name`. */
  rename(heading: string, name: string): void {
    this.headings.set(name, [...this.wordsFor(heading), ...(this.given.has(name) ? [name] : [])]);
  }

  /** The heading that a column had in the file, and any others that were above it or were given to it. */
  wordsFor(name: string): string[] {
    return this.headings.get(name) ?? [name];
  }

  /** The states of the dimension that a column is about, if it is about one. */
  statesOf(name: string): readonly string[] | undefined {
    const { dimensions, drives } = this.request;
    const wanted = name === "from" || name === "to" ? drives : name;
    return dimensions.find((dimension) => dimension.name === wanted)?.values;
  }
}
