import { z } from "zod";
import { series } from "../../../../tables/series-schema.js";
import { SHAPES } from "../../../../tables/shapes.js";
import { isMap, tableSource } from "../../../../tables/source-schema.js";

/** Text is a formula, unless it ends as a table's file does. Any other file is named as `{ file }`. */
const FILE_ENDING = /\.(csv|tsv|tab|txt|dat|prn|psv|xls[xmb]?|ods|gz|zip|parquet|json)$/i;

export function isParameterTable(given: unknown): boolean {
  if (typeof given === "string") return FILE_ENDING.test(given);
  return Array.isArray(given) || (isMap(given) && ("file" in given || "rows" in given));
}

export const parameterSeries = series(z.number());
const single = z.union([z.number(), z.boolean(), z.string()]);

/** A number, a formula, a series by year, or a table source. */
export const parameterSettings = z
  .unknown()
  .superRefine((given, context) => {
    const schema = isParameterTable(given) ? tableSource : isMap(given) ? parameterSeries : single;
    for (const issue of schema.safeParse(given).error?.issues ?? [])
      context.addIssue({ ...issue } as z.core.$ZodRawIssue);
  })
  .register(SHAPES, { shape: () => z.union([single, parameterSeries, tableSource]) });

/** What `check` says of a parameter. Formulas hold the values themselves. */
export interface ParameterSummary {
  readonly name: string;
  readonly value: string;
}
