// How a formula moves with time between two events, found from its tree. Every answer is a formula too. Each holds on
// one piece, which is the stretch between two of the formula's breaks.
import { apply, choose, lookUp } from "./build.js";
import {
  argsOf,
  type Formula,
  isNumber,
  type Lookup,
  movesWithTime,
  NOW,
  number,
  ONE,
  remembered,
  ZERO,
} from "./formula.js";

const NEVER = number(Infinity);

const times = (a: Formula, b: Formula): Formula => (isNumber(a, 0) || isNumber(b, 0) ? ZERO : apply("multiply", a, b));

/** Whether it is constant on each piece. */
export const isStepwise: (formula: Formula) => boolean = remembered(
  (formula) =>
    ["less", "atMost", "equal", "floor", "lookup"].includes(formula.op) ||
    (formula.op !== "now" && argsOf(formula).every(isStepwise)),
);

/** Joins the two answers for the branches of an `if`, a `min` or a `max`, if both have one. */
function byBranch(formula: Formula, answer: (branch: Formula) => Formula | undefined): Formula | undefined {
  const args = argsOf(formula);
  const [yes, no] = args.slice(-2).map(answer);
  if (yes === undefined || no === undefined) return undefined;
  if (formula.op === "if") return choose(args[0], yes, no);
  return formula.op === "min" ? choose(apply("less", ...args), yes, no) : choose(apply("less", ...args), no, yes);
}

/** Its change in a year, if it is a straight line on each piece. */
export const slopeOf: (formula: Formula) => Formula | undefined = remembered((formula) => {
  if (isStepwise(formula)) return ZERO;
  if (formula.op === "now") return ONE;
  if (formula.op === "if" || formula.op === "min" || formula.op === "max") return byBranch(formula, slopeOf);
  const [a, b] = argsOf(formula);
  const slopes = argsOf(formula).map(slopeOf);
  if (slopes.includes(undefined)) return undefined;
  const [ofA, ofB] = slopes as Formula[];
  switch (formula.op) {
    case "add":
    case "subtract":
    case "negate":
      return apply(formula.op, ...(slopes as Formula[]));
    case "multiply":
      return isStepwise(a) ? times(a, ofB) : isStepwise(b) ? times(ofA, b) : undefined;
    case "divide":
      return isStepwise(b) ? apply("divide", ofA, b) : undefined;
    case "abs":
      return choose(apply("less", a, ZERO), apply("negate", ofA), ofA);
    default:
      return undefined;
  }
});

/** Its rate of growth, if it is an exponential on each piece, as Gompertz's curve and a discount are. */
export const growthOf: (formula: Formula) => Formula | undefined = remembered((formula) => {
  if (isStepwise(formula)) return ZERO;
  if (formula.op === "if") return byBranch(formula, growthOf);
  const [a, b] = argsOf(formula);
  if (formula.op === "exp") return slopeOf(a);
  if (formula.op === "negate") return growthOf(a);
  if (formula.op !== "multiply" && formula.op !== "divide" && formula.op !== "power") return undefined;
  const [ofA, ofB] = [growthOf(a), growthOf(b)];
  if (formula.op !== "power") return ofA && ofB && apply(formula.op === "divide" ? "subtract" : "add", ofA, ofB);
  if (isStepwise(b)) return ofA && times(ofA, b);
  const slope = slopeOf(b);
  return a.op === "number" && a.value > 0 && slope ? times(number(Math.log(a.value)), slope) : undefined;
});

/** A formula that is in proportion to `base ^ exponent` on each piece, where `base` is a straight line. */
export interface Power {
  readonly base: Formula;
  readonly exponent: Formula;
}

const raised = (power: Power | undefined, by: Formula): Power | undefined =>
  power && { base: power.base, exponent: times(power.exponent, by) };

/** The power that it is in proportion to, as Weibull's curve is. */
export const powerOf: (formula: Formula) => Power | undefined = remembered((formula) => {
  if (isStepwise(formula)) return { base: ONE, exponent: ZERO };
  if (slopeOf(formula)) return { base: formula, exponent: ONE };
  const [a, b] = argsOf(formula);
  switch (formula.op) {
    case "if": {
      const base = byBranch(formula, (branch) => powerOf(branch)?.base);
      return base && { base, exponent: byBranch(formula, (branch) => powerOf(branch)?.exponent) as Formula };
    }
    case "sqrt":
      return raised(powerOf(a), number(0.5));
    case "power":
      return isStepwise(b) ? raised(powerOf(a), b) : undefined;
    case "multiply":
      return isStepwise(a) ? powerOf(b) : isStepwise(b) ? powerOf(a) : undefined;
    case "divide":
      return isStepwise(a) ? raised(powerOf(b), number(-1)) : isStepwise(b) ? powerOf(a) : undefined;
    default:
      return undefined;
  }
});

export const earlier = (a: Formula, b: Formula): Formula =>
  isNumber(a, Infinity) || a === b ? b : isNumber(b, Infinity) ? a : apply("min", a, b);

/** When a straight line will have risen by `gap`, if that lies ahead. */
function timeToRise(gap: Formula, slope: Formula): Formula {
  if (isNumber(slope, 0)) return NEVER;
  const wait = apply("divide", gap, slope);
  return choose(apply("less", ZERO, wait), apply("add", NOW, wait), NEVER);
}

/** When a straight line will next be zero. Undefined for a curve. */
export function nextZero(line: Formula): Formula | undefined {
  const slope = slopeOf(line);
  return slope && timeToRise(apply("negate", line), slope);
}

/** In years: how often a test on a curve is looked at. Quadrature finds a corner that falls between two looks. */
const JUMP_STEP = number(1 / 52);
const CORNER_STEP = ONE;

const searched = (steps: Formula, step = JUMP_STEP): Formula => ({ op: "nextChange", args: [steps, step] });

/** When a straight line will next reach `above` if it rises, or `below` if it falls. */
function timeToReach(line: Formula, slope: Formula, below: Formula, above: Formula): Formula {
  return timeToRise(apply("subtract", choose(apply("less", slope, ZERO), below, above), line), slope);
}

function nextCut({ args, cuts }: Lookup): Formula {
  return args.reduce((soonest, key, at) => {
    const slope = slopeOf(key);
    const [below, above] = [
      [-Infinity, ...cuts[at]],
      [...cuts[at], Infinity],
    ].map((ends) => lookUp([key], [cuts[at]], ends));
    return earlier(soonest, slope ? timeToReach(key, slope, below, above) : searched(above));
  }, NEVER);
}

/** The break that the formula's own operation makes. */
function ownBreak(formula: Formula): Formula {
  const [a, b] = argsOf(formula);
  switch (formula.op) {
    case "less":
    case "atMost":
      return nextZero(apply("subtract", a, b)) ?? searched(formula);
    case "min":
    case "max":
      return nextZero(apply("subtract", a, b)) ?? searched(apply("less", a, b), CORNER_STEP);
    case "abs":
      return nextZero(a) ?? searched(apply("less", a, ZERO), CORNER_STEP);
    case "floor": {
      const slope = slopeOf(a);
      const below = apply("subtract", number(-1), apply("floor", apply("negate", a)));
      return slope ? timeToReach(a, slope, below, apply("add", formula, ONE)) : searched(formula);
    }
    case "lookup":
      return nextCut(formula);
    default:
      return NEVER;
  }
}

/** The first time after now at which it may jump or turn a corner. */
export const nextBreakOf: (formula: Formula) => Formula = remembered((formula) => {
  if (!movesWithTime(formula)) return NEVER;
  const breaks = argsOf(formula).map(nextBreakOf);
  if (formula.op === "if") return earlier(breaks[0], choose(formula.args[0], breaks[1], breaks[2]));
  return breaks.reduce(earlier, ownBreak(formula));
});
