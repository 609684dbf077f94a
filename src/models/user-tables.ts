// The tables that a scenario declares, as the rest of the program knows them.
import type { ResultTable } from "../tables/results.js";

/** What is known of a table before the run. */
export interface TableOutline {
  readonly name: string;
  /** A column that `isNumber` holds the lower bounds of a cut number. Any other holds texts. With totals, both hold "all". */
  readonly by: readonly {
    readonly name: string;
    readonly isNumber: boolean;
    /** All that the column can hold but "all", where that is known. Experiments refuse a cell with any other. */
    readonly labels?: readonly (string | number | null)[];
    /** Set where every bound is a multiple of this. */
    readonly width?: number;
  }[];
  /** Whether the table has rows labelled "all". */
  readonly totals?: boolean;
  /** `empty` is a measure's value in a cell that nobody was in: 0 for a sum, and null for a ratio. */
  readonly measures: readonly { readonly name: string; readonly empty: number | null }[];
}

/** The `by` columns, then a column a measure, weighted. A cell that nobody was in may have no row. Null has no value. */
export interface UserTable extends TableOutline, ResultTable {}
