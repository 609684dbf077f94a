import { z } from "zod";
import { amount, series, share } from "./setting-types.js";
import { wageFactorSettings } from "./state-settings.js";

// Every default below is assumed: Klabunde, Zinn and Leuchter print no parameter value.

export const marriageMarketSettings = z.strictObject({
  window: amount.max(10).default(0.5),
  candidates: z.union([z.int().min(1), z.literal("all")]).default(8),
  trigger: z.enum(["every-second-entry", "due"]).default("every-second-entry"),
  scarceSexChooses: z.boolean().default(true),
  patience: amount.default(2),
  maxWives: z.int().min(1).max(20).default(1),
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
  occupancy: z.number().min(0.05).max(0.9).default(0.7),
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
  networkPremium: series(amount).default(200),
  adultConsumption: series(amount).default(50),
  childConsumption: series(amount).default(20),
  pricesAbroad: series(z.number().positive()).default(1),
  pension: series(amount).default(0),
  startingCapital: z.number().default(500),
  surplusSpending: share.default(0),
  debtCutback: share.default(0),
});

export const migrationSettings = z.strictObject({
  minAge: amount.default(18),
  maxAge: amount.default(40),
  abroad: share.default(0.02),
  cost: series(amount).default(3000),
  enforcement: series(z.number().positive()).default(1),
  successProbability: series(share).optional(),
  /** YAML reads a bare `true` as a boolean, and a quoted one as text. */
  beliefs: z.preprocess((given) => (given === true ? "true" : given), z.enum(["learned", "true"])).default("learned"),
  attitude: z
    .strictObject({
      capital: z.number().default(-0.00001),
      wage: z.number().default(-0.001),
      householdSize: z.number().default(0.08),
      familyAbroad: z.number().default(0.3),
    })
    .prefault({}),
  costImportance: amount.default(0.5),
  intention: z
    .strictObject({
      attitude: z.number().default(0.5),
      norm: z.number().default(1),
      control: z.number().default(0.8),
    })
    .prefault({}),
  /** Above the slides' 0, so that migration can start where nobody is abroad. */
  baseline: z.number().default(0.05),
  stageRate: z.number().positive().max(365).default(0.8),
  stageResponse: z.number().default(2),
});

export type MarriageMarketSettings = z.infer<typeof marriageMarketSettings>;
export type HouseholdsSettings = z.infer<typeof householdsSettings>;
export type NetworkSettings = z.infer<typeof networkSettings>;
export type RetirementSettings = z.infer<typeof retirementSettings>;
export type BudgetSettings = z.infer<typeof budgetSettings>;
export type MigrationSettings = z.infer<typeof migrationSettings>;
