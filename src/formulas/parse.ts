// Text to syntax, by jsep. Nothing here knows what a name means.
import * as jsep from "jsep";
import { FormulaFault } from "./fault.js";

export const MAX_LENGTH = 4000;
/** Brackets inside brackets. */
export const MAX_NESTING = 32;
/** Numbers, names and bracketed parts. A longer chain of operations would be checked too deep in the stack. */
const MAX_TOKENS = 500;

/** Each part knows the character at which it stands. An operation stands at its operator. */
export type Syntax = { readonly at: number } & (
  | { readonly type: "number"; readonly value: number }
  | { readonly type: "text"; readonly text: string }
  /** `mother.health` has two parts. */
  | { readonly type: "name"; readonly parts: readonly string[] }
  | { readonly type: "call"; readonly parts: readonly string[]; readonly args: readonly Syntax[] }
  | { readonly type: "list"; readonly args: readonly Syntax[] }
  | { readonly type: "operation"; readonly operator: string; readonly args: readonly Syntax[] }
);

/** One of jsep's nodes, with the places that `Parser` adds. */
interface Node {
  readonly type: string;
  start?: number;
  end?: number;
  isBracketed?: boolean;
  readonly [key: string]: unknown;
}

/** What jsep's class has, beyond its published types. */
interface JsepParser {
  readonly expr: string;
  index: number;
  gobbleSpaces(): void;
  gobbleExpression(): Node | false;
  gobbleToken(): Node | false;
  gobbleGroup(): Node | false;
  gobbleArguments(closer: number): (Node | null)[];
}
const Jsep = (jsep as unknown as { Jsep: new (text: string) => JsepParser }).Jsep;

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">=", "in"];
/** Other languages' operators are read too, so that they can be refused with ours. */
const INSTEAD = new Map([
  ["=", "Write == to compare."],
  ["===", "Write ==."],
  ["!==", "Write !=."],
  ["<>", "Write !=."],
  ["&&", "Write `and`."],
  ["&", "Write `and`."],
  ["||", "Write `or`."],
  ["|", "Write `or`."],
  ["!", "Write `not`."],
  ["**", "Write ^ for a power."],
  ["%in%", "Write `in`, as in health in ['ill', 'frail']."],
  ["%", "For a remainder, write a - b * floor(a / b). For a percentage, write a fraction."],
]);
/** From the loosest to the tightest. `not` is read as an operator with nothing on its left, so that it binds loosely. */
const LEVELS = [["or", ...INSTEAD.keys()], ["and"], ["not"], COMPARISONS, ["+", "-"], ["*", "/"], ["^"]];
const GRAMMAR = {
  binary_ops: Object.fromEntries(LEVELS.flatMap((level, at) => level.map((operator) => [operator, at + 1]))),
  unary_ops: { "-": 1, "+": 1, "!": 1 },
  right_associative: new Set(["^"]),
  literals: { true: 1, false: 0 },
  this_str: "",
  max_binop_len: 4,
  max_unop_len: 1,
  hooks: {},
};
/** What a formula that was pasted from a paper or a word processor may have, and what each stands for. */
const TYPESET: Readonly<Record<string, string>> = {
  "−": "-",
  "×": "*",
  "·": "*",
  "‘": "'",
  "’": "'",
  "“": '"',
  "”": '"',
  "\u00a0": " ",
};
const CHECK_SYNTAX = "Check the operators, brackets and commas there.";
/** By the sign that jsep's message ends with. */
const FIX_BY_LAST_SIGN = new Map([
  ["%", "Write a percentage as a fraction, as in 0.03."],
  [")", "Close the bracket. Inside { } or [ ], a formula with commas must be in quotes."],
]);

/** Notes where each part stands, and refuses what jsep lets pass: arguments with no comma, and lists of formulas. */
class Parser extends Jsep {
  private depth = 0;
  private tokens = 0;

  whole(closer?: string): Node {
    this.gobbleSpaces();
    const node = this.gobbleExpression();
    const next: string | undefined = this.expr[this.index];
    if (node && next === closer) return node;
    if (next === undefined)
      throw new FormulaFault(this.index, node ? `${closer} is missing` : "a value is missing", CHECK_SYNTAX);
    if (next === "?") throw new FormulaFault(this.index, "? is not an operator", "Write if(test, a, b).");
    const fix = next === "," ? "Write decimals with a point. A comma only separates arguments." : CHECK_SYNTAX;
    throw new FormulaFault(
      this.index,
      `"${next}" is not expected`,
      /[\p{L}\d]/u.test(next) ? "Put an operator or a comma before it." : fix,
    );
  }

  override gobbleToken(): Node | false {
    this.gobbleSpaces();
    const start = this.index;
    if (this.tokens++ === MAX_TOKENS) {
      throw new FormulaFault(
        start,
        `the formula has more than ${MAX_TOKENS} numbers and names`,
        "Name parts of it under `parameters`, or use a table there.",
      );
    }
    if (/^not(?![\p{L}\p{N}_])/u.test(this.expr.slice(start, start + 4))) return { type: "Nothing", start, end: start };
    if (this.depth++ > MAX_NESTING) {
      throw new FormulaFault(
        start,
        `brackets and signs are nested more than ${MAX_NESTING} deep`,
        "Name a part of it under `parameters`, or use a table there.",
      );
    }
    const node = super.gobbleToken();
    this.depth--;
    return node && Object.assign(node, { start: node.start ?? start, end: this.index });
  }

  override gobbleGroup(): Node {
    this.index++;
    const node = this.whole(")");
    this.index++;
    return Object.assign(node, { isBracketed: true });
  }

  override gobbleArguments(closer: number): Node[] {
    const args = super.gobbleArguments(closer);
    for (const [place, node] of args.entries()) {
      if (node === null) throw new FormulaFault(this.index - 1, "a list has an empty place", "Remove the spare comma.");
      const end = place === 0 ? undefined : endOf(args[place - 1] as Node);
      if (end !== undefined && !this.expr.slice(end).trimStart().startsWith(",")) {
        throw new FormulaFault(end, "a comma or an operator is missing", "Put one between the two values.");
      }
    }
    return args as Node[];
  }
}

/** Where a part ends, with any brackets round it. */
function endOf(node: Node): number {
  return node.end ?? endOf(node.right as Node);
}

function partsOf(node: Node, at: number): string[] {
  if (node.type === "Identifier") return [node.name as string];
  if (node.type === "MemberExpression" && !node.computed && !node.optional) {
    return [...partsOf(node.object as Node, at), (node.property as Node).name as string];
  }
  const fix = "Write * to multiply. A name can only follow another after a dot, as in mother.age.";
  throw new FormulaFault(at, "a bracket or a dot follows something that cannot take one", fix);
}

function operation(operator: string, at: number, args: Syntax[]): Syntax {
  const fix = INSTEAD.get(operator);
  if (fix) throw new FormulaFault(at, `${operator} is not an operator`, fix);
  return { type: "operation", operator, at, args };
}

function binary(node: Node, text: string): Syntax {
  const [left, right, operator] = [node.left as Node, node.right as Node, node.operator as string];
  const at = text.indexOf(operator, endOf(left));
  if (operator === "not" && left.type === "Nothing") return operation(operator, at, [syntaxOf(right, text)]);
  if (operator === "not")
    throw new FormulaFault(at, "`not` cannot stand here", "Put it first, in brackets, as in (not health in ['ill']).");
  // As in mathematics, -x^2 is -(x^2).
  if (operator === "^" && left.type === "UnaryExpression" && !left.isBracketed) {
    return operation(left.operator as string, left.start ?? at, [binary({ ...node, left: left.argument }, text)]);
  }
  if (COMPARISONS.includes(operator) && COMPARISONS.includes(left.operator as string) && !left.isBracketed) {
    throw new FormulaFault(at, "comparisons cannot be chained", "Join them with `and`, as in age >= 15 and age < 50.");
  }
  return operation(operator, at, [syntaxOf(left, text), syntaxOf(right, text)]);
}

function syntaxOf(node: Node, text: string): Syntax {
  const at = node.start ?? 0;
  const all = (nodes: unknown): Syntax[] => (nodes as Node[]).map((one) => syntaxOf(one, text));
  switch (node.type) {
    case "Literal":
      if (typeof node.value === "string") return { type: "text", text: node.value, at };
      if (Number.isFinite(node.value)) return { type: "number", value: node.value as number, at };
      throw new FormulaFault(at, `${node.raw} is not a finite number`, "Check its digits and its exponent.");
    case "BinaryExpression":
      return binary(node, text);
    case "UnaryExpression":
      return operation(node.operator as string, at, all([node.argument]));
    case "ArrayExpression":
      return { type: "list", args: all(node.elements), at };
    case "CallExpression":
      return { type: "call", parts: partsOf(node.callee as Node, at), args: all(node.arguments), at };
    case "Nothing":
      throw new FormulaFault(at, "`not` cannot stand here", "Put it in brackets, as in 2 * (not x).");
    default:
      return { type: "name", parts: partsOf(node, at), at };
  }
}

/** It throws a `FormulaFault` for text that is no formula. */
export function parse(text: string): Syntax {
  if (text.length > MAX_LENGTH) {
    throw new FormulaFault(
      MAX_LENGTH,
      `the formula has more than ${MAX_LENGTH} characters`,
      "Name parts of it under `parameters`, or use a table there.",
    );
  }
  // jsep's grammar is global, and a program that embeds us may have its own.
  const theirs = Object.fromEntries(Object.keys(GRAMMAR).map((key) => [key, Reflect.get(Jsep, key)]));
  Object.assign(Jsep, GRAMMAR);
  try {
    // What is in plain quotes is a state's name, and stays as it is.
    const plain = text.replace(/"[^"]*"|'[^']*'|[−×·‘’“”\u00a0]/g, (found) =>
      found.length === 1 ? TYPESET[found] : found,
    );
    return syntaxOf(new Parser(plain).whole(), plain);
  } catch (error) {
    const { index, description } = error as { index?: number; description?: string };
    if (index === undefined || description === undefined) throw error;
    const cause = description
      .slice(0, 60)
      .trim()
      .replace(/^./, (first) => first.toLowerCase());
    throw new FormulaFault(
      Math.min(index, text.length),
      cause.replace("expression", "a value").replace("unaryOp argument", "value"),
      FIX_BY_LAST_SIGN.get(description.slice(-1)) ?? CHECK_SYNTAX,
    );
  } finally {
    Object.assign(Jsep, theirs);
  }
}
