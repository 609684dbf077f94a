// Every default is assumed: Klabunde, Zinn and Leuchter print no parameter value.
import { z } from "zod";
import { amount, series, share, statesWhere } from "../setting-types.js";

export const wageFactorSettings = z.strictObject({ where: statesWhere, by: series(z.number().positive()) });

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

export type BudgetSettings = z.infer<typeof budgetSettings>;
export type WageFactorSettings = z.infer<typeof wageFactorSettings>;
