import { z } from "zod";
import type { Series } from "../engine/series.js";
import { readOwnTable } from "./own-table.js";
import type { InputReader } from "./read-source.js";
import { series } from "./series-schema.js";
import { SHAPES } from "./shapes.js";
import { isMap, type KeyPath, tableSource } from "./source-schema.js";
import { column, placeOfRow } from "./table.js";
import { yearRows } from "./year-rows.js";

function isTable(given: unknown): boolean {
  return typeof given === "string" || Array.isArray(given) || (isMap(given) && ("file" in given || "rows" in given));
}

/** A number, numbers by year as in `{ 1980: 1.2, 2020: 2 }`, or a table of `year,value`. */
export function seriesSource(value: z.ZodNumber = z.number()): z.ZodType<unknown> {
  const inPlace = series(value);
  return z
    .unknown()
    .superRefine((given, context) => {
      for (const issue of (isTable(given) ? tableSource : inPlace).safeParse(given).error?.issues ?? []) {
        context.addIssue(issue as z.core.$ZodRawIssue);
      }
    })
    .register(SHAPES, { shape: () => z.union([inPlace, tableSource]) });
}

/** What a key of `seriesSource(bounds)` holds. Undefined once the schema or this has reported why it cannot be read. */
export async function readSeries(
  given: unknown,
  path: KeyPath,
  bounds: z.ZodNumber,
  reader: InputReader,
): Promise<Series | undefined> {
  if (!isTable(given)) return series(bounds).safeParse(given).data;
  const columns = ["year", "value"];
  const headings = { columns, numeric: columns, allowsOthers: true, reshape: yearRows };
  const table = await readOwnTable(given, path, headings, reader);
  if (!table) return undefined;
  const { errors } = reader.findings;
  const before = errors.length;
  const [yearOf, valueIn] = columns.map((name) => column(table, name));
  const values: Record<string, number> = {};
  for (const row of table.rows) {
    const [year, value] = [Number(yearOf(row)), Number(valueIn(row))];
    const refuse = (cause: string, fix: string): unknown => errors.push({ ...placeOfRow(table, row), cause, fix });
    const fault = bounds.safeParse(value).error?.issues[0].message;
    if (!Number.isInteger(year)) refuse(`${year} is not a whole year`, "Give one value a calendar year.");
    else if (year in values) refuse(`${year} is given twice`, "Remove one row, or choose rows with `where`.");
    else if (fault) refuse(`\`${path.join(".")}\` cannot be ${value}`, `${fault}.`);
    values[year] = value;
  }
  return errors.length > before ? undefined : values;
}
