import { number } from "../../../engine/formulas/formula.js";
import { isMap } from "../../../tables/source-schema.js";
import type { FormulaReader } from "./formulas.js";

/** Reads `parameters` into `formulas`. */
export async function loadParameters(given: unknown, formulas: FormulaReader): Promise<void> {
  for (const [name, value] of Object.entries(isMap(given) ? given : {})) {
    if (typeof value === "number") formulas.parameters.set(name, number(value));
    else formulas.refused.add(name);
  }
}
