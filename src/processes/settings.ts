import { z } from "zod";
import { SHAPES } from "../tables/shapes.js";
import { amount, series, share } from "./setting-types.js";
import { wageFactorSettings } from "./state-rules/settings.js";

// Every default below is assumed: Klabunde, Zinn and Leuchter print no parameter value.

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

export const householdsSettings = z.strictObject({
  /** Without it, people leave their parents when they marry; or, where there is no marriage market, at `adultAge`. */
  leaveHomeAge: z.number().positive().optional(),
});

export const networkSettings = z.strictObject({
  occupancy: z.number().min(0.05).max(0.9).default(0.7).describe("The share of each country's grid that is kept full."),
});

export const retirementSettings = z.strictObject({ age: z.number().positive().default(65) });

const wage = (mean: number) =>
  z
    .strictObject({
      mean: series(z.number().positive()).default(mean),
      spread: amount.max(5).default(0.6),
      femaleRatio: z.number().positive().default(1),
    })
    .prefault({});

export const budgetSettings = z.strictObject({
  wages: z
    .strictObject({ home: wage(300), abroad: wage(2000), multiply: z.array(wageFactorSettings).optional() })
    .prefault({}),
  networkPremium: series(amount).default(200).describe("Added to a monthly wage abroad, given a link there."),
  adultConsumption: series(amount).default(50).describe("An adult's needs for 30 days."),
  childConsumption: series(amount).default(20).describe("A child's needs for 30 days."),
  pricesAbroad: series(z.number().positive()).default(1).describe("Multiplies the needs of those abroad."),
  pension: series(amount).default(0).describe("A month, for everyone past the age of retirement."),
  startingCapital: z.number().default(500).describe("What each adult founder or immigrant brings."),
  surplusSpending: share.default(0).describe("The share of positive capital spent each month."),
  debtCutback: share.default(0).describe("The share of a debt made good each month by going without."),
});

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

export type MarriageMarketSettings = z.infer<typeof marriageMarketSettings>;
export type HouseholdsSettings = z.infer<typeof householdsSettings>;
export type NetworkSettings = z.infer<typeof networkSettings>;
export type RetirementSettings = z.infer<typeof retirementSettings>;
export type BudgetSettings = z.infer<typeof budgetSettings>;
export type MigrationSettings = z.infer<typeof migrationSettings>;
