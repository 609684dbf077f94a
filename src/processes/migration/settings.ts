// Every default is assumed: Klabunde, Zinn and Leuchter print no parameter value.
import { z } from "zod";
import { SHAPES } from "../../tables/shapes.js";
import { amount, series, share } from "../setting-types.js";

export const migrationSettings = z.strictObject({
  minAge: amount.default(18).describe("The age at which people start to weigh migrating."),
  maxAge: amount.default(40).describe("The age at which they stop."),
  abroad: share.default(0.02).describe("The share of founders who start abroad."),
  cost: series(amount).default(3000).describe("Of each attempt, won or lost."),
  enforcement: series(z.number().positive()).default(1).describe("Border enforcement (eq. 3 and 10)."),
  successProbability: series(share).optional().describe("The chance of crossing, in place of eq. 10."),
  /** YAML reads a bare `true` as a boolean, and a quoted one as text. */
  beliefs: z
    .preprocess((given) => (given === true ? "true" : given), z.enum(["learned", "true"]))
    .register(SHAPES, { shape: () => z.literal(["learned", "true", true]) })
    .default("learned"),
  attitude: z
    .strictObject({
      capital: z.number().default(-0.00001),
      wage: z.number().default(-0.001),
      householdSize: z.number().default(0.08),
      familyAbroad: z.number().default(0.3),
    })
    .prefault({}),
  costImportance: amount.default(0.5).describe("The weight of the cost in perceived control."),
  intention: z
    .strictObject({
      attitude: z.number().default(0.5),
      norm: z.number().default(1),
      control: z.number().default(0.8),
    })
    .prefault({}),
  /** Above the slides' 0, so that migration can start where nobody is abroad. */
  baseline: z.number().default(0.05).describe("Added to intention."),
  stageRate: z.number().positive().max(365).default(0.8).describe("Decisions a year at an intention of 0."),
  stageResponse: z.number().default(2).describe("How that rate rises with intention."),
});

export type MigrationSettings = z.infer<typeof migrationSettings>;
