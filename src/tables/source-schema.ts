import { z } from "zod";
import { SHAPES } from "./shapes.js";

/** Keys and list positions from the top of a scenario. */
export type KeyPath = readonly (string | number)[];

/** A cell or a state as YAML gives it. It is always read as text. */
export const scalar = z.union([z.string(), z.number(), z.boolean()]);
export const scalars = z.union([scalar, z.array(scalar).min(1)]);

export function texts(value: z.infer<typeof scalars>): string[] {
  return [value].flat().map((item) => String(item).trim());
}

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A key's map, or an empty one where it holds anything else. */
export const mapAt = (value: unknown): Readonly<Record<string, unknown>> => (isMap(value) ? value : {});

const fileName = z.string().min(1);
// A rate of .nan or .inf gets through, to be refused with the other rates, at its own row.
const cell = z
  .custom<string | number | boolean>(
    (value) => typeof value !== "object",
    "a cell holds one value; write a row for each",
  )
  .register(SHAPES, { shape: () => scalar });
const rows = z.array(z.record(z.string(), cell)).min(1);

const VALUE_KINDS = ["rates", "probabilities", "firstMoves", "survival", "survivors"] as const;
const INTERVALS = ["year", "quarter", "month", "week", "day", "ageGroup"] as const;
const ACROSS = ["age", "year", "duration", "parity", "from", "to"] as const;

/** How to read a table, where the table alone does not say. */
export const readOptions = z.strictObject({
  where: z.record(z.string(), scalars).optional().describe("Keeps the rows with these values."),
  sex: z.enum(["female", "male"]).optional().describe("The sex of the whole table, or the rows to keep."),
  cause: scalar.optional().describe("The cause of death of the rows that name none."),
  per: z.number().positive().optional().describe("Rates are per this many person-years."),
  values: z.enum(VALUE_KINDS).optional().describe("What the numbers of a table of rates are."),
  over: z
    .union([z.enum(INTERVALS), z.number().positive()])
    .optional()
    .describe("The time that a probability, a rate or a count of events is over: a word, or a number of years."),
  total: z.number().positive().optional().describe("The counts are percentages of this many people."),
  tfr: z.union([fileName, z.array(fileName).min(1)]).optional(),
  ageAt: z.enum(["move", "start", "end"]).optional(),
  unit: z.number().positive().optional().describe("A count of 1 stands for this many people."),
  /** From a heading in the file to our name for it, or to `ignore`. */
  columns: z.record(z.string(), z.string().min(1)).optional(),
  across: z.enum(ACROSS).optional().describe("What runs across the columns."),
  sexCodes: z.strictObject({ female: scalar, male: scalar }).optional(),
  decimal: z.enum(["point", "comma"]).optional(),
  dates: z.enum(["dmy", "mdy"]).optional(),
  ageDates: z.enum(["ranges"]).optional(),
  sheet: z.union([z.string(), z.number()]).optional().describe("A workbook's sheet, by name or by position from 1."),
  encoding: z.string().min(1).optional(),
  delimiter: z.enum(["comma", "semicolon", "tab", "bar", "space"]).optional(),
});

export type ReadOptions = z.infer<typeof readOptions>;

const described = z
  .strictObject({ file: fileName.optional(), rows: rows.optional(), ...readOptions.shape })
  .refine((part) => (part.file === undefined) !== (part.rows === undefined), "give either `file` or `rows`");

export type SourcePart = z.infer<typeof described>;

const partSchemas = {
  file: fileName.transform((file): SourcePart => ({ file })),
  rows: rows.transform((rows): SourcePart => ({ rows })),
  described,
};

export interface FoundPart {
  /** From the source down to this part. */
  readonly path: KeyPath;
  readonly form: keyof typeof partSchemas;
  readonly value: unknown;
}

const isSchedule = (item: unknown): item is Record<string, unknown> => isMap(item) && "schedule" in item;

/** A source's model schedules. They are not tables, so `findParts` leaves them out. */
export function findSchedules(source: unknown): { path: KeyPath; value: Record<string, unknown> }[] {
  if (!Array.isArray(source)) return isSchedule(source) ? [{ path: [], value: source }] : [];
  return source.flatMap((value, index) => (isSchedule(value) ? [{ path: [index], value }] : []));
}

/** Splits a source into its tables by shape alone, so that each is checked as what it was meant to be. */
export function findParts(source: unknown): FoundPart[] {
  const part = (value: unknown, path: KeyPath): FoundPart => ({
    path,
    form: Array.isArray(value) ? "rows" : isMap(value) ? "described" : "file",
    value,
  });
  const isRow = (item: unknown): boolean => isMap(item) && !("file" in item || "rows" in item);
  if (!Array.isArray(source)) return isSchedule(source) ? [] : [part(source, [])];
  const hasSchedule = source.some(isSchedule);
  if (source.length === 0 || (isRow(source[0]) && !hasSchedule)) return [part(source, [])];
  // Beside a schedule, a bare row is refused with advice of its own.
  const isTable = (item: unknown): boolean => !(isRow(item) && hasSchedule);
  return source.flatMap((item, index) => (isTable(item) && !isSchedule(item) ? [part(item, [index])] : []));
}

export function parsePart({ form, value }: FoundPart): z.ZodSafeParseResult<SourcePart> {
  return partSchemas[form].safeParse(value);
}

/** The forms that a schedule's `total` takes where it is a table. */
export const oneTableShape = (): z.ZodType => z.union([fileName, described]);

/** Whether a schedule's `total` is a table source, and not a number or a series. */
export function isTableOfTotals(total: unknown): boolean {
  if (typeof total === "string") return Number.isNaN(Number(total));
  return isMap(total) && ("file" in total || "rows" in total);
}

/** The paths, from a source, of the keys that name its files, those of its schedules' totals too. */
export function fileKeys(source: unknown): KeyPath[] {
  const ofTotals = findSchedules(source).flatMap(({ path, value }) =>
    isTableOfTotals(value.total) ? fileKeys(value.total).map((key) => [...path, "total", ...key]) : [],
  );
  const ofTables = findParts(source).flatMap(({ path, form, value }) => {
    if (form !== "described") return form === "file" ? [path] : [];
    const { tfr } = value as SourcePart;
    const others = Array.isArray(tfr) ? tfr.map((_, index) => ["tfr", index]) : tfr === undefined ? [] : [["tfr"]];
    return [["file"], ...others].map((key) => [...path, ...key]);
  });
  return [...ofTables, ...ofTotals];
}

/** A source of one part, a list of parts, or bare rows, which `findParts` tells from parts by their keys. */
export function sourceShape(...otherParts: z.ZodType[]): z.ZodType {
  const part = z.union([fileName, described, ...otherParts]);
  const row = z.record(z.string().regex(/^(?!(file|rows|schedule)$)/), scalar);
  return z.union([part, z.array(row).min(1), z.array(z.union([part, rows])).min(1)]);
}

/** A path, rows in place, `{ file or rows, …options }`, or a list of those. */
export const tableSource = z
  .unknown()
  .superRefine((source, context) => {
    for (const part of findParts(source)) {
      for (const issue of parsePart(part).error?.issues ?? []) {
        context.addIssue({ ...issue, path: [...part.path, ...issue.path] } as z.core.$ZodRawIssue);
      }
    }
  })
  .register(SHAPES, { name: "table", shape: sourceShape });
