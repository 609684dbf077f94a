// The functions of numbers that a formula can call.
import { apply } from "../engine/formulas/build.js";
import { type Distribution, type Formula, ONE, type Operator } from "../engine/formulas/formula.js";
import { timeSinceStart } from "./names.js";
import type { Scope } from "./scope.js";

export interface NumberFunction {
  /** As the manual names its arguments. `…` allows any more. */
  readonly takes: readonly string[];
  make(args: Formula[], scope: Scope): Formula;
  /** For a draw: what its arguments must be. */
  readonly range?: string;
}

const ofOne = (op: Operator): [string, NumberFunction] => [op, { takes: ["x"], make: ([x]) => apply(op, x) }];
const ofMany = (op: Operator): [string, NumberFunction] => [
  op,
  { takes: ["a", "b", "…"], make: (args) => args.reduce((a, b) => apply(op, a, b)) },
];
const draw = (op: Distribution, takes: string[], range: string): [string, NumberFunction] => [
  op,
  { takes, range, make: (args) => ({ op, args }) },
];
const decay = (x: Formula): Formula => apply("exp", apply("negate", x));

export const FUNCTIONS: ReadonlyMap<string, NumberFunction> = new Map([
  ...(["exp", "log", "sqrt", "abs", "floor"] as const).map(ofOne),
  ...(["min", "max"] as const).map(ofMany),
  ["logistic", { takes: ["x"], make: ([x]) => apply("divide", ONE, apply("add", ONE, decay(x))) }],
  ["discount", { takes: ["rate"], make: ([rate], scope) => decay(apply("multiply", rate, timeSinceStart(scope))) }],
  draw("normal", ["mean", "sd"], "an sd of 0 or more"),
  draw("lognormal", ["meanlog", "sdlog"], "an sdlog of 0 or more"),
  draw("gamma", ["shape", "scale"], "a shape and a scale above 0"),
  draw("beta", ["a", "b"], "an a and a b above 0"),
  draw("uniform", ["a", "b"], "a b that is not below a"),
]);

/** Other languages' names for ours. */
export const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["ln", "log"],
  ["ifelse", "if"],
  ["pmin", "min"],
  ["pmax", "max"],
  ["plogis", "logistic"],
  ["expit", "logistic"],
  ["invlogit", "logistic"],
  ["rnorm", "normal"],
  ["rlnorm", "lognormal"],
  ["rgamma", "gamma"],
  ["rbeta", "beta"],
  ["runif", "uniform"],
  ["duration", "since"],
]);
