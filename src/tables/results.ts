/** A value in a result table. Null is an empty cell. */
export type Value = string | number | null;

/** A table small enough to hold in memory. */
export interface ResultTable {
  readonly columns: readonly string[];
  readonly rows: readonly Readonly<Record<string, Value>>[];
}

/** From a CSV's first line and each row's cells in that order. */
export function tableOf(header: string, lines: readonly (readonly (Value | undefined)[])[]): ResultTable {
  const columns = header.split(",");
  return {
    columns,
    rows: lines.map((cells) => Object.fromEntries(columns.map((name, at) => [name, cells[at] ?? null]))),
  };
}

/** The empty cell of a column of whole numbers. */
export const NO_WHOLE = -1;

/** One column of a batch. Its array may be longer than the batch. */
export type BatchColumn =
  /** A person's number. 0 is an empty cell. */
  | { readonly name: string; readonly type: "id"; readonly values: Int32Array }
  /** A whole number from 0 on, or NO_WHOLE. */
  | { readonly name: string; readonly type: "whole"; readonly values: Int32Array }
  /** Years. NaN is an empty cell. */
  | { readonly name: string; readonly type: "time"; readonly values: Float64Array }
  /** Any other number, which a file gives to six decimals. NaN is an empty cell. */
  | { readonly name: string; readonly type: "number"; readonly values: Float64Array }
  /** A number of any size, which a file gives to 15 significant digits. NaN is an empty cell. */
  | { readonly name: string; readonly type: "precise"; readonly values: Float64Array }
  /**
   * Positions in `labels`, which is the same array in every batch of a table. It may gain labels at its end from one
   * batch to the next. The label "" is an empty cell.
   */
  | { readonly name: string; readonly type: "label"; readonly values: Int32Array; readonly labels: readonly string[] };

/**
 * Consecutive rows of a table that grows with the population, such as `events`. The sender may reuse the arrays once
 * the receiver returns. Every such table gets at least one batch, which may be empty.
 */
export interface Batch {
  readonly table: string;
  readonly length: number;
  readonly columns: readonly BatchColumn[];
}
