import type { RawFile } from "./files/raw-file.js";
import type { Findings, Place } from "./problems.js";
import type { KeyPath, ReadOptions } from "./source-schema.js";
import type { Table } from "./table.js";

export type TableKind =
  | "death"
  | "birth"
  | "emigration"
  | "dimension"
  | "population"
  | "people"
  | "immigration"
  | "netMigration"
  | "sexRatio"
  | "totals"
  | "episodes"
  | "unknown";

/** What a table is wanted for. */
export interface Purpose {
  readonly kind: TableKind;
  /** The dimension that a table of the kind `dimension` drives. */
  readonly drives?: string;
  /** The scenario's own dimensions. */
  readonly dimensions: readonly { readonly name: string; readonly values: readonly string[] }[];
  /** The scenario's attributes, where the table may give them. Their columns hold plain numbers. */
  readonly attributes?: readonly string[];
}

/** The headings of a table that is not one of rates or counts, such as a model's own. */
export interface Headings {
  readonly columns: readonly string[];
  /** They may be missing, and their cells empty. */
  readonly optional?: readonly string[];
  readonly numeric: readonly string[];
  /** Whether other columns are let be. Otherwise they are refused, since one may be a misspelt optional one. */
  readonly allowsOthers?: boolean;
  /** Brings a table that is laid out in another way under these headings. */
  readonly reshape?: (table: Table, findings: Findings) => Table | undefined;
}

/** What bears on whether a cell is a formula. */
export interface CellSetting {
  readonly isInPlace: boolean;
  /** Whether it could be read as a number with a unit, such as "5 per 1,000". */
  readonly mayHaveUnit: boolean;
}

/** What a kind of table makes of `where`. */
export interface SourceRules extends Pick<Purpose, "attributes"> {
  /** Whether a column still says something when it holds this value. If not, `where` uses the column up. */
  readonly means: (column: string, value: string) => boolean;
  /** Rates take `per`, and their empty cells mean "any". */
  readonly rates: boolean;
  /** Whether the column `cause` holds causes of death, whose rates add up. */
  readonly takesCauses?: boolean;
  /** Set where a rate may be a formula: whether a cell was meant as one. */
  readonly isFormula?: (cell: string, setting: CellSetting) => boolean;
}

/** One reading of one table. */
export interface TableRequest extends Purpose {
  /** The file's cells, or the rows that were written in place. Undefined once the reason has been reported. */
  open(): Promise<RawFile | Table | undefined>;
  /** Where the headings are set, and nothing is to be inferred. */
  readonly headings?: Headings;
  readonly rules: SourceRules;
  readonly options: ReadOptions;
  /** The options that have been applied, and must not be applied again: `per`, `sex`, `where.KEY` and so on. */
  readonly used: Set<string>;
  /** Where an option was given, as in `place(["where", "country"])`, or else where the file was named. */
  place(key: KeyPath): Place;
  /** Another file that the source names, recorded as an input. Undefined once the reason has been reported. */
  readOther(name: string): Promise<RawFile | undefined>;
}

export function holdsRates(kind: TableKind): boolean {
  return kind === "death" || kind === "birth" || kind === "emigration" || kind === "dimension";
}

export function holdsCounts(kind: TableKind): boolean {
  return kind === "population" || kind === "immigration" || kind === "netMigration" || kind === "totals";
}

/** Whether a table counts people a year. */
export function holdsFlows(kind: TableKind): boolean {
  return holdsCounts(kind) && kind !== "population";
}
