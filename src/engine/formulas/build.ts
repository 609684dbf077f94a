// Makes formulas, and works out at once whatever is already known.
import {
  argsOf,
  type Formula,
  isDraw,
  isNumber,
  type Lookup,
  number,
  ONE,
  type Operator,
  type Read,
  ZERO,
} from "./formula.js";
import { bind } from "./terms.js";

function folded(formula: Formula): Formula {
  const isKnown = !isDraw(formula) && formula.op !== "nextChange" && argsOf(formula).every(({ op }) => op === "number");
  return isKnown ? number(bind(formula).at(0, 0)) : formula;
}

const isClock = ({ op }: Formula): boolean => op === "now" || op === "read";

export function apply(op: Operator, ...args: Formula[]): Formula {
  const [left, right] = args;
  if ((op === "add" || op === "subtract") && isNumber(right, 0)) return left;
  if ((op === "multiply" || op === "divide" || op === "power") && isNumber(right, 1)) return left;
  if ((op === "add" && isNumber(left, 0)) || (op === "multiply" && isNumber(left, 1))) return right;
  // Two clocks differ by a constant, as `age - since('job')` does. That keeps it out of every integral.
  if (op === "subtract" && right.op === "subtract" && isClock(right.args[0])) {
    const [clock, origin] = right.args;
    if (left === clock) return origin;
    if (left.op === "subtract" && left.args[0] === clock) return apply("subtract", origin, left.args[1]);
  }
  return folded({ op, args });
}

/** `test` is 0 or 1. Only the branch that it chooses is worked out. */
export function choose(test: Formula, yes: Formula, no: Formula): Formula {
  if (test.op === "number") return test.value === 0 ? no : yes;
  if (yes === no || (yes.op === "number" && isNumber(no, yes.value))) return yes;
  return isNumber(yes, 1) && isNumber(no, 0) ? test : { op: "if", args: [test, yes, no] };
}

export const lookUp = (args: readonly Formula[], cuts: Lookup["cuts"], values: Lookup["values"]): Formula =>
  folded({ op: "lookup", args, cuts, values });

export const not = (test: Formula): Formula => apply("equal", test, ZERO);
export const and = (first: Formula, second: Formula): Formula => choose(first, second, ZERO);
export const or = (first: Formula, second: Formula): Formula => choose(first, ONE, second);

/** The same formula, with what `replace` gives for each thing that it reads, and with `now` for the time. */
export function substitute(whole: Formula, replace: (read: Read) => Formula, now?: Formula): Formula {
  const done = new Map<Formula, Formula>();
  function visit(formula: Formula): Formula {
    const result = done.get(formula) ?? rebuild(formula);
    done.set(formula, result);
    return result;
  }
  function rebuild(formula: Formula): Formula {
    if (formula.op === "number") return formula;
    if (formula.op === "now") return now ?? formula;
    if (formula.op === "read") return replace(formula);
    const args = formula.args.map(visit);
    if (formula.op === "if") return choose(args[0], args[1], args[2]);
    if (formula.op === "lookup" || formula.op === "nextChange" || isDraw(formula)) return folded({ ...formula, args });
    return apply(formula.op as Operator, ...args);
  }
  return visit(whole);
}
