import { z } from "zod";
import { SHAPES } from "../../../../tables/shapes.js";

const MAX_TABLES = 100;
export const MAX_BY = 8;
const MAX_MEASURES = 100;

const formula = z.union([z.string(), z.number(), z.boolean()]);
const test = z
  .custom<z.infer<typeof formula>>(
    (given) => formula.safeParse(given).success,
    `write a test in quotes, as in "sex == 'female'"`,
  )
  .register(SHAPES, { shape: () => formula });
const lowerBound = z
  .custom<number>(Number.isFinite, "give the number at which each group begins, as in [0, 15, 65]")
  .register(SHAPES, { shape: () => z.number() });
const cut = z.union([z.number().positive(), z.array(lowerBound).min(1)]);
const cutFormula = z.strictObject({
  of: z.string().describe("A formula that gives a number."),
  cut: cut.describe("A width, or the points at which groups begin."),
});

export type Cut = z.infer<typeof cut>;

const tableSettings = z.strictObject({
  by: z
    .array(z.union([z.string(), z.record(z.string(), z.union([...cut.options, z.string(), cutFormula]))]))
    .optional()
    .describe("What the rows are: names, numbers that are cut, or named formulas."),
  where: test.optional().describe("A test. Only those for whom it holds are counted, while it does."),
  totals: z.boolean().optional().describe("Adds rows labelled `all`."),
  measures: z
    .record(z.string(), formula)
    .refine((measures) => Object.keys(measures).length > 0, "give at least one measure")
    .refine((measures) => Object.keys(measures).length <= MAX_MEASURES, `give at most ${MAX_MEASURES} measures`)
    .describe("A column each: arithmetic on sums such as people(), years() and events('death')."),
});

export type TableSettings = z.infer<typeof tableSettings>;

export const tablesSettings = z
  .record(z.string(), tableSettings)
  .refine((tables) => Object.keys(tables).length <= MAX_TABLES, `give at most ${MAX_TABLES} tables`);
