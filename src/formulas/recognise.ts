import { parseNumber } from "../tables/cells.js";
import { nearest } from "../tables/nearest.js";
import { BUILT_IN_NAMES, spelling } from "./names.js";
import type { Scope } from "./scope.js";

const WORD = /(?<![\p{L}\p{N}_.])[\p{L}_][\p{L}\p{M}\p{N}_]*/gu;
/** A call, or a product or a power. */
const SURE_SIGN = /^[^\s(]*[\p{L}\d]\(\s*\S|[\p{L}\d)]\s*[*^]+\s*[-+\p{L}\d(.]/u;
const SUM_OR_RATIO = /^[-(\d. ]+[/+][-+/()\d. ]+$/;

/**
 * Whether a table's cell was meant as a formula, and is not a publisher's mark or a slip in a number. Rows in place
 * have no marks, so more is taken for a formula there.
 */
export function isMeantAsFormula(text: string, isInPlace: boolean, scope: Scope): boolean {
  if (parseNumber(text) !== undefined) return false;
  const own = [...scope.dimensions.map(({ name }) => spelling(name)), ...scope.attributes, ...scope.parameters.keys()];
  const names = [
    ...own,
    ...BUILT_IN_NAMES.filter((name) => !["not", "in", "to", "from", "and", "or", "true", "false"].includes(name)),
  ];
  const words = text.match(WORD) ?? [];
  if (SURE_SIGN.test(text) || words.some((word) => names.includes(word))) return true;
  return isInPlace && (SUM_OR_RATIO.test(text) || words.some((word) => nearest(word, own) !== undefined));
}
