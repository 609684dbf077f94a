import { z } from "zod";
import { tableSource } from "../../tables/source-schema.js";

const age = z.int().min(0).max(120);
const factor = (meaning: string) => z.number().min(0).max(1000).default(1).describe(meaning);

export const TABLE_KEYS: readonly string[] = ["estimates", "places", "crossings", "originWages", "enforcement"];

/** The keys that make a `Corridor`. */
export const corridorKeys = {
  ages: z
    .strictObject({
      first: age.default(17).describe("The age at which a history begins."),
      last: age.default(65).describe("The last age that people look ahead to."),
    })
    .prefault({})
    .describe("The span of a working life."),
  education: z
    .array(z.union([z.string(), z.number()]))
    .min(1)
    .describe("The education groups' labels, which end the names of their parameters."),
  estimates: tableSource.describe("A table of `parameter,value`."),
  parameters: z
    .record(z.string(), z.number())
    .default({})
    .describe("Values by name, which replace those in `estimates`."),
  places: tableSource.describe("A table of `place,country,population,latitude,longitude`."),
  crossings: tableSource.describe("A table of `crossing,latitude,longitude`."),
  roadFactor: z.number().positive().max(100).default(1.25).describe("Miles by road for each in a straight line."),
  originWages: tableSource.describe("A table of the wage regression in the country of origin, a row a year (Eq. 14)."),
  enforcement: tableSource.describe("A table of `crossing,year,value`. A value times `patrol_hours` is hours."),
  enforcementLag: z
    .int()
    .min(0)
    .max(50)
    .default(2)
    .describe("Enforcement is predicted from its level this many years before. 0 takes it as given."),
  whatIf: z
    .strictObject({
      originWages: factor("Multiplies wages in the country of origin."),
      originWagesAway: factor("Multiplies them everywhere but at a person's home."),
      abroadWages: factor("Multiplies wages abroad."),
      enforcement: factor("Multiplies enforcement at every crossing."),
      equalisingEnforcement: z
        .number()
        .min(0)
        .max(1000)
        .default(0)
        .describe("Adds this share of each year's enforcement, at the cheapest crossings."),
      wives: z
        .enum(["respond", "held"])
        .default("respond")
        .describe("`held`: the woman of a couple chooses as she would with none of these changes."),
    })
    .prefault({})
    .describe("A counterfactual, which holds in every year and is known to all."),
};

export const corridorSettings = z.object(corridorKeys);
export type CorridorSettings = z.infer<typeof corridorSettings>;
