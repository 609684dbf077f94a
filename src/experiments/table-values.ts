// A run's declared tables, in the form that travels between threads and machines, and is kept for resuming.
import { z } from "zod";
import type { UserTable } from "../models/user-tables.js";

/** What a `by` column holds: a text, or the lower bound of a cut number. Null is an unknown value. */
export type Label = string | number | null;

/** One table, by columns. It survives JSON unchanged. */
export interface TableValues {
  readonly name: string;
  readonly by: readonly { readonly name: string; readonly isNumber: boolean; readonly labels: readonly Label[] }[];
  readonly measures: readonly {
    readonly name: string;
    /** The value of a cell that has no row. */
    readonly empty: number | null;
    readonly values: readonly (number | null)[];
  }[];
}

const FIGURE = z.number().nullable();

/** Checks a table where it is read from Redis or from a file. */
const TABLE_VALUES: z.ZodType<TableValues> = z
  .object({
    name: z.string(),
    by: z.array(z.object({ name: z.string(), isNumber: z.boolean(), labels: z.array(z.string().or(FIGURE)) })),
    measures: z.array(z.object({ name: z.string(), empty: FIGURE, values: z.array(FIGURE) })).min(1),
  })
  .refine(({ by, measures }) => {
    const columns = [...by.map(({ labels }) => labels), ...measures.map(({ values }) => values)];
    return columns.every(({ length }) => length === columns[0].length);
  });

/** The fields of a job's result that hold tables. */
export const RESULT_TABLES = {
  tables: z.array(TABLE_VALUES).readonly().optional(),
  yearsLived: TABLE_VALUES.refine(({ by }) => by.length === 3).optional(),
};

/** Adding zero turns -0 into 0, as JSON would. */
const finite = (value: unknown): number | null => (Number.isFinite(value) ? Number(value) + 0 : null);

/** JSON has no infinity, so a bound that is one travels as its text. */
const labelOf = (value: Label = null): Label => (typeof value === "number" ? (finite(value) ?? String(value)) : value);

export function tableValues({ name, by, measures, rows }: UserTable): TableValues {
  return {
    name,
    by: by.map(({ name, isNumber }) => ({ name, isNumber, labels: rows.map((row) => labelOf(row[name])) })),
    measures: measures.map(({ name, empty }) => ({
      name,
      empty: finite(empty),
      values: rows.map((row) => finite(row[name])),
    })),
  };
}

export const rowCount = ({ measures }: TableValues): number => measures[0].values.length;

export function labelsAt({ by }: TableValues, row: number): Label[] {
  return by.map(({ isNumber, labels }) => (isNumber && labels[row] === "-Infinity" ? -Infinity : labels[row]));
}
