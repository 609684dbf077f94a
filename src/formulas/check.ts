// Syntax to a formula, with its names and types checked.
import type { Dimension } from "../engine/dimensions.js";
import { and, apply, choose, not, or } from "../engine/formulas/build.js";
import { isStepwise } from "../engine/formulas/calculus.js";
import { isInRange } from "../engine/formulas/draws.js";
import {
  DISTRIBUTIONS,
  type Distribution,
  type Formula,
  hasDraw,
  isNumber,
  NOW,
  number,
  ONE,
  type Operator,
  sizeOf,
} from "../engine/formulas/formula.js";
import { suggest } from "../tables/nearest.js";
import { FormulaFault } from "./fault.js";
import { FUNCTIONS, SYNONYMS } from "./functions.js";
import { needNoPerson, ofRelative, read, resolveName, spelling } from "./names.js";
import type { Syntax } from "./parse.js";
import type { Scope, Typed, UsedName } from "./scope.js";

/** Numbers, names and operations, once the parameters that are formulas have been written out. */
export const MAX_SIZE = 1000;

const ARITHMETIC = new Map<string, Operator>([
  ["+", "add"],
  ["-", "subtract"],
  ["*", "multiply"],
  ["/", "divide"],
  ["^", "power"],
]);

type Call = Extract<Syntax, { type: "call" }>;
type Operation = Extract<Syntax, { type: "operation" }>;

/** The test that all of some parts are known, if any may not be. */
function allKnown(parts: readonly Typed[]): Formula | undefined {
  const tests = [...new Set(parts.flatMap(({ known }) => known ?? []))];
  return tests.length === 0 ? undefined : tests.reduce(and);
}

/** A comparison with an unknown relative is false. */
const testOf = (formula: Formula, parts: readonly Typed[]): Typed => ({
  formula: and(allKnown(parts) ?? ONE, formula),
  isTest: true,
});

const areAlike = (a: Dimension, b: Dimension): boolean =>
  a.values.length === b.values.length && a.values.every((value, at) => value === b.values[at]);

/** Where a part begins. */
function startOf(syntax: Syntax): number {
  return syntax.type === "operation" ? Math.min(syntax.at, startOf(syntax.args[0])) : syntax.at;
}

/** Checks the parts of one formula. Each method throws a `FormulaFault`. */
export class Checker {
  /** The names that it has met. */
  readonly names = new Map<string, UsedName>();
  /** How many branches round the part in hand can never be taken. */
  private unusedDepth = 0;

  constructor(private readonly scope: Scope) {}

  /** A number or a test, which is always known. */
  number(syntax: Syntax): Formula {
    return this.known(syntax, this.numeric(syntax)).formula;
  }

  /** A test, as 0 or 1. A number holds unless it is 0. */
  test(syntax: Syntax): Formula {
    const { formula, isTest } = this.known(syntax, this.numeric(syntax));
    return isTest ? formula : not(this.equality(formula, number(0), syntax.at));
  }

  /** A number, a test or a state, any of which may be unknown. */
  any(syntax: Syntax): Typed {
    const typed = this.typed(syntax);
    if (sizeOf(typed.formula) + sizeOf(typed.known ?? ONE) - 1 <= MAX_SIZE) return typed;
    const cause = `with its parameters written out, the formula has more than ${MAX_SIZE} parts`;
    throw new FormulaFault(
      syntax.at,
      cause,
      "Use a table under `parameters`, or work a part out once as an attribute.",
    );
  }

  private typed(syntax: Syntax): Typed {
    switch (syntax.type) {
      case "number":
        return { formula: number(syntax.value) };
      case "name":
        return this.noted(syntax.parts.join("."), resolveName(syntax.parts, syntax.at, this.scope));
      case "call":
        return this.call(syntax);
      case "operation":
        return this.operation(syntax);
      case "text":
        throw new FormulaFault(
          syntax.at,
          "text can only be compared with a state",
          "Write a test, as in sex == 'female', or remove the quotes.",
        );
      case "list":
        throw new FormulaFault(
          syntax.at,
          "a list can only follow `in`",
          "Write a test, as in parity in [1, 2]. Group with round brackets.",
        );
    }
  }

  private noted(name: string, typed: Typed): Typed {
    const { formula, labels, known } = typed;
    this.names.set(name, { name, formula, ...(labels && { labels: labels.values }), ...(known && { known }) });
    return typed;
  }

  private numeric(syntax: Syntax): Typed {
    const typed = this.any(syntax);
    if (typed.labels === undefined) return typed;
    const { name, values } = typed.labels;
    throw new FormulaFault(
      syntax.at,
      `${name} is a state, and not a number`,
      `Compare it, as in ${spelling(name)} == '${values.at(-1)}', or key a parameter by it.`,
    );
  }

  private known(syntax: Syntax, typed: Typed): Typed {
    if (typed.known === undefined) return typed;
    const fix = "Say what holds then, as in ifUnknown(mother.age, 30), or compare it, as in mother.alive == 0.";
    throw new FormulaFault(startOf(syntax), "this has no value for someone whose relative is unknown", fix);
  }

  private arithmetic(formula: Formula, parts: readonly Typed[], at: number): Typed {
    if (formula.op !== "number" || Number.isFinite(formula.value) || this.unusedDepth > 0)
      return { formula, known: allKnown(parts) };
    const given = parts.map((part) => (part.formula as { value: number }).value).join(" and ");
    throw new FormulaFault(at, `this gives ${formula.value}, from ${given}`, "Check its numbers and parameters.");
  }

  private operation(syntax: Operation): Typed {
    const { operator, args, at } = syntax;
    if (operator === "not") return { formula: not(this.test(args[0])), isTest: true };
    if (operator === "and" || operator === "or") {
      return { formula: (operator === "and" ? and : or)(this.test(args[0]), this.test(args[1])), isTest: true };
    }
    if (operator === "==" || operator === "!=" || operator === "in") return this.sameness(syntax);
    const parts = args.map((one) => this.numeric(one));
    const [a, b] = parts.map(({ formula }) => formula);
    if (args.length === 1) return this.arithmetic(operator === "-" ? apply("negate", a) : a, parts, at);
    const op = ARITHMETIC.get(operator);
    if (op) return this.arithmetic(apply(op, a, b), parts, at);
    return testOf(
      apply(operator.endsWith("=") ? "atMost" : "less", ...(operator.startsWith("<") ? [a, b] : [b, a])),
      parts,
    );
  }

  private sameness({ operator, args, at }: Operation): Typed {
    const [left, right] = args[0].type === "text" && operator !== "in" ? args.toReversed() : args;
    if (operator === "in" && (right.type !== "list" || right.args.length === 0)) {
      throw new FormulaFault(right.at, "`in` needs a list of values", "Write it in square brackets, as in ['a', 'b'].");
    }
    const subject = this.any(left);
    const options = (operator === "in" && right.type === "list" ? right.args : [right]).map((one) =>
      this.like(subject, one),
    );
    if (options.length > 1 && hasDraw(subject.formula)) {
      throw new FormulaFault(at, "a draw cannot be looked for in a list", "Keep the draw in an attribute of its own.");
    }
    const isSame = options.map(({ formula }) => this.equality(subject.formula, formula, at)).reduce(or);
    return testOf(operator === "!=" ? not(isSame) : isSame, [subject, ...options]);
  }

  /** A value of the same type as `model`. */
  private like({ labels }: Typed, syntax: Syntax): Typed {
    if (labels === undefined) return this.numeric(syntax);
    if (syntax.type === "text") {
      if (labels.values.includes(syntax.text)) return { formula: number(labels.values.indexOf(syntax.text)), labels };
      throw new FormulaFault(
        syntax.at,
        `"${syntax.text}" is not a value of ${labels.name}`,
        suggest(syntax.text, labels.values),
      );
    }
    const typed = this.any(syntax);
    if (typed.labels && areAlike(typed.labels, labels)) return typed;
    const example =
      syntax.type === "number" && labels.values.includes(String(syntax.value)) ? syntax.value : labels.values.at(-1);
    throw new FormulaFault(
      startOf(syntax),
      `this is not a value of ${labels.name}`,
      `Name one in quotes, as in '${example}'.`,
    );
  }

  private equality(a: Formula, b: Formula, at: number): Formula {
    if (this.scope.isAtSetMoments || (isStepwise(a) && isStepwise(b))) return apply("equal", a, b);
    const fix = "Use whole years, as in floor(age) == 30, or a range, as in year >= 2020 and year < 2021.";
    throw new FormulaFault(
      at,
      "age, year and other times are exact, so this equality would hold only for an instant",
      fix,
    );
  }

  private call(syntax: Call): Typed {
    const { parts, at } = syntax;
    const name = parts.join(".");
    const scoped = this.scope.functions?.get(name);
    if (scoped) return scoped(syntax);
    if (parts.length <= 2 && parts.at(-1) === "since") return this.since(syntax);
    if (name === "if") return this.choice(syntax);
    if (name === "ifUnknown") return this.ifUnknown(syntax);
    const known = FUNCTIONS.get(name);
    if (known === undefined) {
      const refusal = this.scope.refused?.get(`${name}()`);
      if (refusal) throw new FormulaFault(at, refusal.cause, refusal.fix ?? "");
      const names = ["if", "ifUnknown", "since", ...FUNCTIONS.keys(), ...(this.scope.functions?.keys() ?? [])];
      throw new FormulaFault(at, `"${name}" is not a known function`, suggest(SYNONYMS.get(name) ?? name, names));
    }
    if (known.range && !this.scope.mayDraw) {
      throw new FormulaFault(
        at,
        `${name}() draws a random number, which only an attribute can keep`,
        "Draw it under `attributes`, and name the attribute here.",
      );
    }
    const args = this.argumentsOf(syntax, known.takes).map((one) => this.numeric(one));
    const formulas = args.map(({ formula }) => formula);
    const [a, b] = formulas;
    if (
      known.range &&
      a.op === "number" &&
      b.op === "number" &&
      !isInRange(DISTRIBUTIONS.indexOf(name as Distribution), a.value, b.value)
    ) {
      throw new FormulaFault(at, `${name}(${a.value}, ${b.value}) is not a distribution`, `Give ${known.range}.`);
    }
    if (name === "discount") needNoPerson(NOW, at, this.scope);
    if (name === "discount" && a.op === "number" && a.value >= 1) {
      throw new FormulaFault(
        at,
        `discount(${a.value}) is a rate of 100% a year or more`,
        `For 3%, write discount(0.03). If you mean it, write exp(-${a.value} * time).`,
      );
    }
    return this.arithmetic(known.make(formulas, this.scope), args, at);
  }

  private argumentsOf({ parts, args, at }: Call, takes: readonly string[]): readonly Syntax[] {
    const isOpen = takes.at(-1) === "…";
    if (isOpen ? args.length >= takes.length - 1 : args.length === takes.length) return args;
    const name = parts.join(".");
    const given = `${args.length} argument${args.length === 1 ? "" : "s"}`;
    throw new FormulaFault(at, `${name}() cannot take ${given}`, `Write ${name}(${takes.join(", ")}).`);
  }

  private since(syntax: Call): Typed {
    const [given] = this.argumentsOf(syntax, ["'dimension'"]);
    const names = this.scope.dimensions.map(({ name }) => name).filter((name) => name !== "sex");
    if (given.type !== "text") {
      throw new FormulaFault(given.at, "since() takes a dimension's name in quotes", `Write since('${names.at(-1)}').`);
    }
    if (!names.includes(given.text))
      throw new FormulaFault(given.at, `"${given.text}" is not a dimension`, suggest(given.text, names));
    const own = { formula: apply("subtract", NOW, read("since", given.text)) };
    needNoPerson(own.formula, syntax.at, this.scope);
    const typed = syntax.parts.length === 1 ? own : ofRelative(own, syntax.parts[0], syntax.at, this.scope);
    return this.noted(`${syntax.parts.join(".")}('${given.text}')`, typed);
  }

  private choice(syntax: Call): Typed {
    const [first, second, third] = this.argumentsOf(syntax, ["test", "a", "b"]);
    const test = this.test(first);
    // A branch that the parameters rule out may have no value, as 1 / x has none under x > 0.
    const [yes, no] = [second, third].map((one, at) => this.branch(one, isNumber(test, at)));
    const isAlwaysKnown = yes.known === undefined && no.known === undefined;
    if (!isAlwaysKnown && hasDraw(test)) this.known(yes.known ? second : third, yes.known ? yes : no);
    return {
      formula: choose(test, yes.formula, no.formula),
      isTest: yes.isTest && no.isTest,
      known: isAlwaysKnown ? undefined : choose(test, yes.known ?? ONE, no.known ?? ONE),
    };
  }

  private branch(syntax: Syntax, isUnused: boolean): Typed {
    this.unusedDepth += Number(isUnused);
    const typed = this.numeric(syntax);
    this.unusedDepth -= Number(isUnused);
    return typed;
  }

  private ifUnknown(syntax: Call): Typed {
    const [first, second] = this.argumentsOf(syntax, ["x", "y"]);
    const value = this.any(first);
    const otherwise = this.like(value, second);
    const known = value.known ?? ONE;
    return {
      formula: choose(known, value.formula, otherwise.formula),
      labels: value.labels,
      isTest: value.isTest && otherwise.isTest,
      known: otherwise.known && or(known, otherwise.known),
    };
  }
}
