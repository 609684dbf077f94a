import type { ReadOptions } from "../source-schema.js";
import type { Row } from "../table.js";

export interface Sheet {
  /** Missing for a text file. */
  readonly name?: string;
  /** Every line or row that is not blank, titles and footnotes too. Their lengths may differ. */
  readonly records: readonly Row[];
}

/** A file cut into cells, before anything is known of its layout. */
export interface RawFile {
  /** For a table in a zip archive, the archive's name and then the table's, as in download.zip/table.csv. */
  readonly file: string;
  /** Decoded, with \n for every line end. Missing for a workbook. */
  readonly text?: string;
  /** A space stands for aligned text. Missing for a workbook. */
  readonly delimiter?: string;
  /** One for a text file. Of a workbook, the one that `sheet` names, or else all visible ones that hold something. */
  readonly sheets: readonly Sheet[];
  /** The file is large, so `sheets` and `text` lack the rows of places that `where` does not choose. */
  readonly filtered?: boolean;
}

export type RawOptions = Pick<ReadOptions, "encoding" | "sheet" | "delimiter" | "where" | "columns">;
