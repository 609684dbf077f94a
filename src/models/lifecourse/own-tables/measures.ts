import { argsOf, type Formula } from "../../../engine/formulas/formula.js";
import { bind, type Term } from "../../../engine/formulas/terms.js";

/** Works a measure out from a cell's figures. NaN has no value, and neither has whatever is made of it. */
export function evaluatorOf(formula: Formula): (figures: readonly number[]) => number {
  if (formula.op === "read") return (figures) => figures[Number(formula.what)];
  const parts = argsOf(formula).map(evaluatorOf);
  if (formula.op === "if") {
    return (figures) => {
      const test = parts[0](figures);
      return Number.isNaN(test) ? test : parts[test === 0 ? 2 : 1](figures);
    };
  }
  let values: number[] = [];
  const replace = (part: Formula): Term | undefined => {
    const at = argsOf(formula).indexOf(part);
    return at < 0 ? undefined : { at: () => values[at] };
  };
  const operation = bind(formula, { read: (read) => replace(read) as Term, replace });
  return (figures) => {
    values = parts.map((part) => part(figures));
    const value = values.some(Number.isNaN) ? Number.NaN : operation.at(0, 0);
    return Number.isFinite(value) ? value : Number.NaN;
  };
}

/** As a table holds it. Adding zero makes a negative zero positive. */
export const valueOrNull = (value: number): number | null => (Number.isNaN(value) ? null : value + 0);
