import { argsOf, type Formula, remembered } from "../../../engine/formulas/formula.js";

/** Above any age, year or count. */
const LARGEST_READ = 1e10;
/** Well below what a cell can take, so that it can still be multiplied by years and people. */
const SAFE = 1e100;

/** A bound on the size of a formula's values. It is Infinity or NaN where none is known. */
const boundOf: (formula: Formula) => number = remembered((formula) => {
  const [a, b, c] = argsOf(formula).map(boundOf);
  const divisor = argsOf(formula)[1];
  switch (formula.op) {
    case "number":
      return Math.abs(formula.value);
    case "now":
      return LARGEST_READ;
    case "read":
      return formula.what === "attribute" ? Infinity : LARGEST_READ;
    case "less":
    case "atMost":
    case "equal":
      return 1;
    case "lookup":
      return formula.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    case "if":
      return Math.max(b, c);
    case "add":
    case "subtract":
    case "min":
    case "max":
      return a + b;
    case "multiply":
      return a * b;
    case "divide":
      return divisor.op === "number" ? a / b : Infinity;
    case "negate":
    case "abs":
    case "floor":
      return a + 1;
    default:
      return Infinity;
  }
});

/** Whether its tree shows that it is finite for everyone, so that no value of it need be checked. */
export const isAlwaysFinite = (formula: Formula): boolean => boundOf(formula) < SAFE;
