// Reads the source of a function that has been offered to the compiler.
import {
  type AnyNode,
  type ArrayExpression,
  type Function as FunctionNode,
  type ObjectExpression,
  type Property,
  parseExpressionAt,
} from "acorn";
import { type Code, type Offer, offerOf } from "./compilable.js";

/** Closures, object literals, templates and spreads are missing on purpose: code that allocates gains nothing. */
const SYNTAX = new Set(
  `BlockStatement BreakStatement ContinueStatement EmptyStatement ExpressionStatement ForOfStatement ForStatement
  IfStatement ReturnStatement ThrowStatement VariableDeclaration VariableDeclarator WhileStatement
  ArrayExpression AssignmentExpression BinaryExpression CallExpression ChainExpression ConditionalExpression Identifier
  Literal LogicalExpression MemberExpression NewExpression SequenceExpression ThisExpression UnaryExpression
  UpdateExpression AssignmentPattern ObjectPattern Property`.split(/\s+/),
);
const UNUSUAL_OPERATORS = new Set(["delete", "&&=", "||=", "??="]);

export const GLOBALS = new Set(["Error", "Math", "Number", "Int32Array", "Float64Array", "Uint8Array"]);

/** A function that the compiler can translate. */
export interface Source {
  readonly name: string;
  readonly node: FunctionNode;
  /** What its file's names stand for. */
  readonly constants: ReadonlyMap<string, unknown>;
  /** Its local names that are assigned after they are declared. */
  readonly reassigned: ReadonlySet<string>;
  /** Its count of syntax nodes. */
  readonly size: number;
}

const sources = new Map<Code, Source | string>();
const constantsOfOffers = new Map<Offer, ReadonlyMap<string, unknown>>();

const parse = (text: string): AnyNode => parseExpressionAt(text, 0, { ecmaVersion: 2022 });

function parseFunction(code: Code): FunctionNode {
  const text = Function.prototype.toString.call(code);
  const isMethod = !/^(async\b|function\b|\(|[\w$]+\s*=>)/.test(text);
  return (
    isMethod ? ((parse(`({${text}})`) as ObjectExpression).properties[0] as Property).value : parse(text)
  ) as FunctionNode;
}

/** The name by which a function reaches a constant. A bundler or a test runner may turn `x` into `module.x`. */
export function pathOf(node: AnyNode | null): string | undefined {
  if (node?.type === "Identifier") return node.name;
  if (node?.type !== "MemberExpression" || node.computed || node.object.type !== "Identifier") return undefined;
  return node.property.type === "Identifier" ? `${node.object.name}.${node.property.name}` : undefined;
}

/** Pairs the names in the offer's lists with their values, so that it holds however the names were rewritten. */
function constantsOf(offer: Offer): ReadonlyMap<string, unknown> {
  const known = constantsOfOffers.get(offer);
  if (known !== undefined) return known;
  const constants = new Map<string, unknown>([
    ["undefined", undefined],
    ["Infinity", Infinity],
    ["NaN", Number.NaN],
  ]);
  for (const list of offer.uses ? [offer.code, offer.uses] : [offer.code]) {
    const values = list();
    const { elements = [] } = parseFunction(list).body as ArrayExpression;
    for (const [index, element] of elements.entries()) {
      if (typeof values[index] !== "string") constants.set(pathOf(element) ?? "", values[index]);
    }
  }
  constantsOfOffers.set(offer, constants);
  return constants;
}

/** Walks a function once, to learn its names and whether it keeps to the syntax that can be translated. */
class Survey {
  readonly declared = new Set<string>();
  readonly named = new Set<string>();
  readonly reassigned = new Set<string>();
  unusual: string | undefined;
  size = 0;

  constructor(private readonly constants: ReadonlyMap<string, unknown>) {}

  declare(pattern: AnyNode): void {
    if (pattern.type === "Identifier") this.declared.add(pattern.name);
    else if (pattern.type === "AssignmentPattern") {
      this.declare(pattern.left);
      this.visit(pattern.right);
    } else if (pattern.type !== "ObjectPattern") this.unusual = pattern.type;
    else {
      for (const property of pattern.properties) {
        if (property.type === "Property" && !property.computed) this.declare(property.value);
        else this.unusual = property.type;
      }
    }
  }

  visit(node: AnyNode): void {
    this.size++;
    if (!SYNTAX.has(node.type)) this.unusual = node.type;
    else if (node.type === "Identifier") this.named.add(node.name);
    else if (node.type === "MemberExpression") {
      if (this.constants.has(pathOf(node) ?? ".")) return;
      this.visit(node.object);
      if (node.computed) this.visit(node.property);
    } else if (node.type === "VariableDeclarator") {
      this.declare(node.id);
      if (node.init) this.visit(node.init);
    } else this.visitParts(node);
  }

  private visitParts(node: AnyNode): void {
    if ("operator" in node && UNUSUAL_OPERATORS.has(node.operator)) this.unusual = node.operator;
    if (node.type === "VariableDeclaration" && node.kind === "var") this.unusual = "var";
    if (node.type === "AssignmentExpression" || node.type === "UpdateExpression") {
      const target = "left" in node ? node.left : node.argument;
      if (target.type === "Identifier") this.reassigned.add(target.name);
      else if (target.type !== "MemberExpression") this.unusual = target.type;
    }
    for (const key in node) {
      const part = node[key as keyof AnyNode] as unknown as AnyNode | (AnyNode | null)[] | null;
      if (Array.isArray(part)) for (const item of part) item && this.visit(item);
      else if (part?.type !== undefined) this.visit(part);
    }
  }
}

function read(code: Code, offer: Offer): Source | string {
  const node = parseFunction(code);
  const constants = constantsOf(offer);
  const survey = new Survey(constants);
  for (const parameter of node.params) survey.declare(parameter);
  survey.visit(node.body);
  if (node.async || node.generator) return "can pause";
  if (survey.unusual !== undefined) return `has ${survey.unusual}`;
  for (const name of survey.named) {
    if (!survey.declared.has(name) && !constants.has(name) && !GLOBALS.has(name)) return `names ${name}`;
  }
  return { name: code.name.replace(/\W/g, ""), node, constants, reassigned: survey.reassigned, size: survey.size };
}

/** Undefined for code that was not offered, and the reason where it was offered and cannot be translated. */
export function sourceOf(code: unknown): Source | string | undefined {
  const offer = offerOf(code);
  if (offer === undefined) return undefined;
  const source = sources.get(code as Code) ?? read(code as Code, offer);
  sources.set(code as Code, source);
  return source;
}
