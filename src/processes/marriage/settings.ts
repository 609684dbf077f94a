// Every default is assumed: Klabunde, Zinn and Leuchter print no parameter value.
import { z } from "zod";
import { amount } from "../setting-types.js";

export const marriageMarketSettings = z.strictObject({
  window: amount.max(10).default(0.5).describe("Years before their drawn marriage at which people enter the market."),
  candidates: z
    .union([z.int().min(1), z.literal("all")])
    .default(8)
    .describe("How many seekers a chooser meets."),
  trigger: z.enum(["every-second-entry", "due"]).default("every-second-entry").describe("When a seeker chooses."),
  scarceSexChooses: z.boolean().default(true).describe("Whether the scarcer sex chooses in a thin market."),
  patience: amount.default(2).describe("Years after which an overdue seeker leaves, and draws again."),
  maxWives: z.int().min(1).max(20).default(1).describe("The most wives that a man has at once."),
  /** The husband's usual lead in years, for founders' couples, and the best gap unless `compatibility` sets one. */
  usualAgeGap: z.number().min(-30).max(30).default(2),
  compatibility: z
    .strictObject({
      ageGap: z.number().optional(),
      ageGapSquared: z.number().default(-0.02),
      previouslyMarried: z.number().default(-0.5),
      children: z.number().default(-0.1),
      same: z.record(z.string(), z.number()).default({}),
    })
    .prefault({}),
});

export type MarriageMarketSettings = z.infer<typeof marriageMarketSettings>;
