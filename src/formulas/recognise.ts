// Tells a formula in a table's cell from a number with a unit or a mark.
import { parseNumber } from "../tables/cells.js";
import { nearest } from "../tables/nearest.js";
import type { CellSetting } from "../tables/request.js";
import { FormulaFault } from "./fault.js";
import { BUILT_IN_NAMES, spelling } from "./names.js";
import { parse } from "./parse.js";
import type { Scope } from "./scope.js";

const WORD = /(?<![\p{L}\p{N}_.])[\p{L}_][\p{L}\p{M}\p{N}_]*/gu;
/** A call, or a product or a power. */
const SURE_SIGN = /^[^\s(]*[\p{L}\d]\(\s*\S|[\p{L}\d)]\s*[*^]+\s*[-+\p{L}\d(.]/u;
const SUM_OR_RATIO = /^[-(\d. ]+[/+][-+/()\d. ]+$/;
/** As in 5/1000, and 5/1000/person-year. */
const NUMBER_PER = /^[-+\d.,e\s]+(\/\s*([\d,.]+|\p{L}[\p{L}-]*)\s*)+$/u;
const COMMON_WORDS = ["not", "in", "to", "from", "and", "or", "true", "false"];

function parses(text: string): boolean {
  try {
    parse(text);
    return true;
  } catch (error) {
    if (error instanceof FormulaFault) return false;
    throw error;
  }
}

/**
 * Whether a table's cell was meant as a formula, and is not a publisher's mark or a slip in a number. Rows in place
 * have no marks, so more is taken for a formula there.
 */
export function isMeantAsFormula(text: string, { isInPlace, mayHaveUnit }: CellSetting, scope: Scope): boolean {
  if (parseNumber(text) !== undefined) return false;
  const own = [...scope.dimensions.map(({ name }) => spelling(name)), ...scope.attributes, ...scope.parameters.keys()];
  const names = [...own, ...BUILT_IN_NAMES.filter((name) => !COMMON_WORDS.includes(name))];
  const words = text.match(WORD) ?? [];
  if (mayHaveUnit) {
    const hasName = words.some((word) => word !== "year" && names.includes(word));
    return parses(text) && (hasName || (!NUMBER_PER.test(text) && (isInPlace || words.length > 0)));
  }
  // In a file, 0.05^2 may be a number with a footnote's mark.
  if (words.some((word) => names.includes(word)) || (SURE_SIGN.test(text) && (isInPlace || words.length > 0)))
    return true;
  return isInPlace && (SUM_OR_RATIO.test(text) || words.some((word) => nearest(word, own) !== undefined));
}
