import { z } from "zod";
import type { WrittenFormula } from "../../formulas/scope.js";
import type { NamedEvents } from "../event-words.js";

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

/** One entry of an attribute's `on`. */
export interface ChangeRule {
  readonly events: NamedEvents;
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
