import type { RawFile } from "./files/raw-file.js";
import type { Place } from "./problems.js";
import type { KeyPath, ReadOptions } from "./source-schema.js";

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
}

/** One reading of one file. */
export interface TableRequest extends Purpose {
  readonly options: ReadOptions;
  /** The options that have been applied, and must not be applied again: `per`, `unit`, `sex` and `where.KEY`. */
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
