import { z } from "zod";
import type { WrittenFormula } from "../../formulas/scope.js";

const formula = z.union([z.number(), z.string()]);

export const attributeSettings = z.strictObject({
  start: formula.optional().describe("A number or a formula: the value at entry, and at birth too."),
});

/** One entry of `attributes`, checked. */
export interface AttributeRule {
  readonly name: string;
  /** Missing where everyone who needs a value gets one in another way. */
  readonly start?: WrittenFormula;
}
