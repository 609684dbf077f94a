// Translates expressions. Whatever is known while compiling is worked out, and the rest becomes code.
import type { AnyNode, CallExpression, Identifier, LogicalExpression, MemberExpression } from "acorn";
import { varyingFieldsOf } from "./compilable.js";
import { braced, type Draft, Scope } from "./draft.js";
import { type Facts, isObject, VARIES } from "./facts.js";
import { GLOBALS, pathOf, type Source } from "./source.js";
import { binary, expression, literal, NOTHING, ofOneClass, optionsOf, unary, unknown, type Value } from "./values.js";

/** What translating one function needs of the whole program. */
export interface Linker {
  readonly facts: Facts;
  fixed(value: unknown): Value;
  /** The result of a call, or undefined if the function cannot be compiled and must be called as it is. */
  call(code: object, self: Value, given: readonly Value[], draft: Draft): Value | undefined;
}

const listed = (values: readonly Value[]): string => values.map(({ code }) => code).join(", ");

function getterOf(object: object, key: string): object | undefined {
  for (let holder = object; holder !== null; holder = Object.getPrototypeOf(holder)) {
    if (Object.hasOwn(holder, key)) return Object.getOwnPropertyDescriptor(holder, key)?.get;
  }
  return undefined;
}

/** The expressions of one call of one function. */
export class Expressions {
  scope = new Scope();
  /** The parts of an optional chain that have been worked out, and found to be there. */
  private checked: Map<AnyNode, Value> | undefined;

  constructor(
    private readonly linker: Linker,
    private readonly draft: Draft,
    private readonly source: Source,
    private readonly self: Value,
  ) {}

  of(node: AnyNode): Value {
    const checked = this.checked?.get(node);
    if (checked !== undefined) return checked;
    switch (node.type) {
      case "Identifier":
        return this.scope.find(node.name) ?? this.constant(node.name);
      case "ThisExpression":
        return this.self;
      case "Literal":
        return typeof node.value === "string" ? unknown("name", JSON.stringify(node.value)) : literal(node.value);
      case "MemberExpression":
        return this.member(node);
      case "CallExpression":
        return this.call(node);
      case "ChainExpression":
        return this.chain(node.expression);
      case "UnaryExpression":
        return unary(node.operator, this.of(node.argument));
      case "BinaryExpression": {
        const operands = this.all([node.left, node.right]);
        return binary(node.operator, operands[0], operands[1]);
      }
      case "LogicalExpression":
        return this.logical(node);
      case "ConditionalExpression":
        return this.choice(
          this.of(node.test),
          () => this.of(node.consequent),
          () => this.of(node.alternate),
        );
      case "AssignmentExpression":
        return this.assignment(node.left, node.operator, node.right);
      case "UpdateExpression": {
        const target = this.target(node.argument, this.partsOf(node.argument));
        return expression(node.prefix ? `(${node.operator}${target})` : `(${target}${node.operator})`);
      }
      case "SequenceExpression":
        for (const earlier of node.expressions.slice(0, -1)) this.draft.discard(this.of(earlier));
        return this.of(node.expressions[node.expressions.length - 1]);
      case "ArrayExpression":
        return expression(`[${listed(this.all(node.elements as AnyNode[]))}]`);
      case "NewExpression": {
        const [maker, ...given] = this.all([node.callee, ...node.arguments]);
        return expression(`(new ${maker.code}(${listed(given)}))`);
      }
      default:
        throw new TypeError(`${this.source.name} cannot be compiled: it has ${node.type}`);
    }
  }

  /** A named field. It is fixed if every object that the owner can be has the same there. */
  field(owner: Value, key: string): Value {
    const options = optionsOf(owner);
    if (options === undefined) return expression(`${owner.code}.${key}`);
    const getter = getterOf(options[0], key);
    if (getter !== undefined)
      return this.linker.call(getter, owner, [], this.draft) ?? expression(`${owner.code}.${key}`);
    const values = options.map((option) => this.linker.facts.field(option, key));
    if (values[0] === VARIES || !values.every((value) => Object.is(value, values[0]))) {
      return expression(`${owner.code}.${key}`, ofOneClass(values));
    }
    this.draft.discard(owner);
    return this.linker.fixed(values[0]);
  }

  /** One of two values. Only the chosen one is worked out. */
  choice(test: Value, yes: () => Value, no: () => Value): Value {
    if (test.kind === "fixed") return test.value ? yes() : no();
    const { draft } = this;
    const values: Value[] = [];
    const blocks = [yes, no].map((work) => draft.block(() => values.push(work())));
    const among = ofOneClass(values.flatMap((value): readonly unknown[] => optionsOf(value) ?? [undefined]));
    if (blocks[0].length + blocks[1].length === 0) {
      return expression(`(${test.code} ? ${values[0].code} : ${values[1].code})`, among);
    }
    const name = draft.fresh("chosen");
    const [first, second] = blocks.map((lines, index) => braced([...lines, `${name} = ${values[index].code};`]));
    draft.add(`let ${name};\nif (${test.code}) ${first} else ${second}`);
    return unknown("name", name, among);
  }

  private all(nodes: readonly AnyNode[]): Value[] {
    return this.draft.inOrder(nodes.length, (index) => this.of(nodes[index]));
  }

  private constant(path: string): Value {
    const value = this.source.constants.get(path);
    if (isObject(value)) this.linker.facts.addConstant(value);
    if (this.source.constants.has(path)) return this.linker.fixed(value);
    if (GLOBALS.has(path)) return unknown("name", path);
    throw new ReferenceError(`${this.source.name} cannot be compiled: it names ${path}`);
  }

  /** The path of a member that is really an import. */
  private importPath(node: MemberExpression): string | undefined {
    if (node.object.type !== "Identifier" || this.scope.find(node.object.name)) return undefined;
    const path = pathOf(node);
    return path !== undefined && this.source.constants.has(path) ? path : undefined;
  }

  private member(node: MemberExpression): Value {
    const path = this.importPath(node);
    if (path !== undefined) return this.constant(path);
    if (!node.computed) return this.field(this.of(node.object), (node.property as Identifier).name);
    const [owner, index] = this.all([node.object, node.property]);
    const items = this.linker.facts.elements(owner.value);
    if (items !== undefined && typeof index.value === "number") return this.linker.fixed(items[index.value]);
    return expression(`${owner.code}[${index.code}]`, ofOneClass(items));
  }

  private call({ callee, arguments: nodes }: CallExpression): Value {
    const { linker, draft } = this;
    if (callee.type !== "MemberExpression" || callee.computed || this.importPath(callee) !== undefined) {
      const [code, ...given] = this.all([callee, ...nodes]);
      const result = isObject(code.value) ? linker.call(code.value, NOTHING, given, draft) : undefined;
      return result ?? expression(`${code.code}(${listed(given)})`);
    }
    const key = (callee.property as Identifier).name;
    const [owner, ...given] = this.all([callee.object, ...nodes]);
    const options = optionsOf(owner);
    const methods = options && !getterOf(options[0], key) ? options.map((one) => linker.facts.field(one, key)) : [];
    const isKnown = isObject(methods[0]) && methods.every((method) => method === methods[0]);
    const result = isKnown ? linker.call(methods[0] as object, owner, given, draft) : undefined;
    return result ?? expression(`${owner.code}.${key}(${listed(given)})`);
  }

  /** Tests the parts before each `?.`, from the left, and then works out the whole. */
  private chain(whole: AnyNode): Value {
    const parts: AnyNode[] = [];
    for (let link = whole; link.type === "MemberExpression" || link.type === "CallExpression"; ) {
      const inner: AnyNode = link.type === "MemberExpression" ? link.object : link.callee;
      if (link.optional) parts.unshift(inner);
      link = inner;
    }
    this.checked ??= new Map();
    const { checked } = this;
    const from = (index: number): Value => {
      if (index === parts.length) return this.of(whole);
      const part = this.draft.hold(this.of(parts[index]));
      checked.set(parts[index], part);
      const result = this.choice(
        this.isMissing(part),
        () => NOTHING,
        () => from(index + 1),
      );
      checked.delete(parts[index]);
      return result;
    };
    return from(0);
  }

  private isMissing({ kind, value, code }: Value): Value {
    return kind === "fixed" ? literal(value === undefined || value === null) : expression(`(${code} == null)`);
  }

  private logical({ operator, left: leftNode, right: rightNode }: LogicalExpression): Value {
    const { draft } = this;
    const left = this.of(leftNode);
    const needsRight = (first: Value): Value =>
      operator === "??" ? this.isMissing(first) : operator === "&&" ? first : unary("!", first);
    if (left.kind === "fixed") return needsRight(left).value ? this.of(rightNode) : left;
    let right = NOTHING;
    const lines = draft.block(() => (right = this.of(rightNode)));
    if (lines.length === 0) return expression(`(${left.code} ${operator} ${right.code})`);
    const result = unknown("name", draft.fresh("either"));
    const rest = braced([...lines, `${result.code} = ${right.code};`]);
    draft.add(`let ${result.code} = ${left.code};\nif (${needsRight(result).code}) ${rest}`);
    return result;
  }

  private assignment(left: AnyNode, operator: string, right: AnyNode): Value {
    const { draft } = this;
    const parts = this.partsOf(left);
    let value = NOTHING;
    const lines = draft.block(() => (value = this.of(right)));
    if (lines.length === 0) return expression(`(${this.target(left, parts)} ${operator} ${value.code})`);
    // The language works out the target, and reads it, before the lines of the right-hand side.
    const target = this.target(
      left,
      parts.map((part) => draft.hold(part)),
    );
    const old = operator === "=" ? undefined : draft.hold(expression(target));
    for (const line of lines) draft.add(line);
    return expression(`(${target} = ${(old ? binary(operator.slice(0, -1), old, value) : value).code})`);
  }

  /** The owner and the index of what is assigned to. */
  private partsOf(target: AnyNode): Value[] {
    if (target.type !== "MemberExpression") return [];
    return this.all(target.computed ? [target.object, target.property] : [target.object]);
  }

  private target(node: AnyNode, parts: readonly Value[]): string {
    if (node.type !== "MemberExpression") return this.of(node).code;
    if (node.computed) return `${parts[0].code}[${parts[1].code}]`;
    const key = (node.property as Identifier).name;
    const owner = optionsOf(parts[0])?.[0];
    if (owner !== undefined && varyingFieldsOf(owner)?.has(key) === false) {
      throw new TypeError(`${this.source.name} assigns ${key}, which ${owner.constructor.name} must list as varying`);
    }
    return `${parts[0].code}.${key}`;
  }
}
