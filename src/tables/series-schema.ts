import { z } from "zod";

/** A setting that is a number, or numbers by year: `{ 1980: 1.2, 2020: 2 }`. */
export function series(value: z.ZodNumber = z.number()): z.ZodType<number | Record<string, number>> {
  const year = z.string().regex(/^-?\d+$/, "a series is keyed by whole years, as in { 1980: 1, 2020: 2 }");
  const points = z.record(year, value).refine((given) => Object.keys(given).length > 0, "a series needs a year");
  return z.union([value, points]);
}
