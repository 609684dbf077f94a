import { z } from "zod";
import { SHAPES } from "../../tables/shapes.js";
import { isMap, scalar, scalars, tableSource } from "../../tables/source-schema.js";

export const totalsByYear = z
  .record(
    z.string().regex(/^-?\d+$/, "totals are keyed by whole years, as in { 2020: 550000, 2021: 560000 }"),
    z.number().min(0),
  )
  .refine((given) => Object.keys(given).length > 0, "give a total for at least one year");

export const isByYear = (totals: unknown): boolean => isMap(totals) && !("file" in totals || "rows" in totals);

export const alignmentSettings = z.strictObject({
  rate: z.string(),
  from: scalar.optional(),
  to: scalar.optional(),
  cause: scalar.optional(),
  where: z.record(z.string(), scalars).optional(),
  sex: z.enum(["female", "male"]).optional(),
  totals: z
    .unknown()
    .superRefine((given, context) => {
      if (typeof given !== "string" && typeof given !== "object") {
        context.addIssue({
          code: "custom",
          message: "give `totals` as a file, rows, or years, as in { 2020: 550000 }",
        });
        return;
      }
      const { error } = (isByYear(given) ? totalsByYear : tableSource).safeParse(given);
      for (const issue of error?.issues ?? []) context.addIssue({ ...issue } as z.core.$ZodRawIssue);
    })
    .register(SHAPES, { shape: () => z.union([totalsByYear, tableSource]) }),
});
