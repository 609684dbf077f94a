import { z } from "zod";
import type { WrittenFormula } from "../../formulas/scope.js";

const formula = z.union([z.number(), z.string()]);

export const attributeSettings = z.strictObject({
  start: formula
    .optional()
    .describe("A number or a formula: the value at entry, and at birth unless `atBirth` is given."),
  atBirth: formula.optional().describe("The value of those born in the run. It may read their parents."),
  on: z
    .record(z.string(), formula)
    .optional()
    .describe("By dimension or event: the value just after each such change. It may read `from`, `to` and `detail`."),
});

/** Whose `from`, `to` and `detail` a formula under `on` reads. */
export const EVENT = "event";
export const EVENT_WORDS = ["from", "to", "detail"] as const;
export type EventWord = (typeof EVENT_WORDS)[number];

/** One entry of an attribute's `on`. Its formula reads each word of the event as a position in that word's list. */
export interface ChangeRule extends Readonly<Record<EventWord, readonly string[]>> {
  /** As in the table `events`. */
  readonly event: string;
  readonly value: WrittenFormula;
}

/** One entry of `attributes`, checked. */
export interface AttributeRule {
  readonly name: string;
  /** Missing where everyone gets a value from their table, or from `atBirth`. */
  readonly start?: WrittenFormula;
  readonly atBirth?: WrittenFormula;
  readonly on: readonly ChangeRule[];
  /** Whether a rate rests on it, so that an imputed past needs it too. */
  readonly movesRates: boolean;
}
