// Translates expressions. Whatever is known while compiling is worked out, and the rest becomes code.
import { braced, type Draft, Scope } from "./draft.js";
import { type Facts, isObject, SETTING, VARIES } from "./facts.js";
import { GLOBALS, type Source } from "./source.js";
import type { Call, Expression, Operation } from "./syntax.js";
import { binary, expression, literal, NOTHING, ofOneClass, optionsOf, unary, unknown, type Value } from "./values.js";

/** What translating one function needs of the whole program. */
export interface Linker {
  readonly facts: Facts;
  fixed(value: unknown): Value;
  /** The result of a call, or undefined if the function cannot be compiled and must be called as it is. */
  call(code: object, self: Value, given: readonly Value[]): Value | undefined;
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
  private checked: Map<Expression, Value> | undefined;

  constructor(
    private readonly linker: Linker,
    private readonly draft: Draft,
    private readonly source: Source,
    private readonly self: Value,
  ) {}

  of(node: Expression): Value {
    const checked = this.checked?.get(node);
    if (checked !== undefined) return checked;
    switch (node.type) {
      case "Identifier":
        return this.scope.find(node.name) ?? this.constant(node.name);
      case "This":
        return this.self;
      case "Literal":
        return typeof node.value === "string" ? unknown("name", JSON.stringify(node.value)) : literal(node.value);
      case "Field":
        return this.field(this.of(node.object), node.key);
      case "Element":
        return this.element(this.all([node.object, node.index]));
      case "Call":
        return this.call(node);
      case "Chain":
        return this.chain(node.whole);
      case "Unary":
        return unary(node.operator, this.of(node.operand));
      case "Binary": {
        const operands = this.all([node.left, node.right]);
        return binary(node.operator, operands[0], operands[1]);
      }
      case "Logical":
        return this.logical(node);
      case "Conditional":
        return this.choice(
          this.of(node.test),
          () => this.of(node.yes),
          () => this.of(node.no),
        );
      case "Assignment":
        return this.assignment(node);
      case "Prefix":
        return expression(`(${node.operator}${this.target(node.operand, this.partsOf(node.operand))})`);
      case "Postfix":
        return expression(`(${this.target(node.operand, this.partsOf(node.operand))}${node.operator})`);
      case "Sequence":
        for (const earlier of node.items.slice(0, -1)) this.draft.discard(this.of(earlier));
        return this.of(node.items[node.items.length - 1]);
      case "Array":
        return expression(`[${listed(this.all(node.items))}]`);
      case "New": {
        const values = this.all([node.callee, ...node.given]);
        return expression(`(new ${values[0].code}(${listed(values.slice(1))}))`);
      }
    }
  }

  /** A named field. It is fixed if every object that the owner can be has the same there. */
  field(owner: Value, key: string): Value {
    const options = optionsOf(owner);
    if (options === undefined) return expression(`${owner.code}.${key}`);
    const getter = getterOf(options[0], key);
    if (getter !== undefined) return this.linker.call(getter, owner, []) ?? expression(`${owner.code}.${key}`);
    const values = options.map((option) => this.linker.facts.field(option, key));
    if (values[0] === SETTING && options.length === 1) {
      this.draft.discard(owner);
      return unknown("name", `o${this.linker.facts.numberOfSetting(options[0], key)}`);
    }
    if (values[0] === VARIES || values[0] === SETTING || !values.every((value) => Object.is(value, values[0]))) {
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
    draft.add(`var ${name};\nif (${test.code}) ${first} else ${second}`);
    return unknown("name", name, among);
  }

  private all(nodes: readonly Expression[]): Value[] {
    return this.draft.inOrder(nodes.length, (index) => this.of(nodes[index]));
  }

  private constant(path: string): Value {
    const value = this.source.constants.get(path);
    if (isObject(value)) this.linker.facts.addConstant(value);
    if (this.source.constants.has(path)) return this.linker.fixed(value);
    if (GLOBALS.has(path)) return unknown("name", path);
    throw new ReferenceError(`${this.source.name} cannot be compiled: it names ${path}`);
  }

  private element(parts: readonly Value[]): Value {
    const items = this.linker.facts.elements(parts[0].value);
    const index = parts[1].value;
    if (items !== undefined && typeof index === "number") return this.linker.fixed(items[index]);
    return expression(`${parts[0].code}[${parts[1].code}]`, ofOneClass(items));
  }

  private call({ callee, given: nodes }: Call): Value {
    const { linker } = this;
    const values = this.all([callee.type === "Field" ? callee.object : callee, ...nodes]);
    const first = values[0];
    const given = values.slice(1);
    if (callee.type !== "Field") {
      const result = isObject(first.value) ? linker.call(first.value, NOTHING, given) : undefined;
      return result ?? expression(`${first.code}(${listed(given)})`);
    }
    const { key } = callee;
    const options = optionsOf(first);
    const method = options && !getterOf(options[0], key) ? linker.facts.field(options[0], key) : undefined;
    const isKnown = isObject(method) && options?.every((option) => linker.facts.field(option, key) === method);
    const result = isKnown ? linker.call(method, first, given) : undefined;
    return result ?? expression(`${first.code}.${key}(${listed(given)})`);
  }

  /** Tests the parts before each `?.`, from the left, and then works out the whole. */
  private chain(whole: Expression): Value {
    const parts: Expression[] = [];
    for (let link = whole; link.type === "Field" || link.type === "Element" || link.type === "Call"; ) {
      const inner: Expression = link.type === "Call" ? link.callee : link.object;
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

  private logical({ operator, left: leftNode, right: rightNode }: Operation): Value {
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
    draft.add(`var ${result.code} = ${left.code};\nif (${needsRight(result).code}) ${rest}`);
    return result;
  }

  private assignment({ left, operator, right }: Operation): Value {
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
  private partsOf(target: Expression): Value[] {
    if (target.type === "Element") return this.all([target.object, target.index]);
    return target.type === "Field" ? [this.of(target.object)] : [];
  }

  private target(node: Expression, parts: readonly Value[]): string {
    if (node.type === "Element") return `${parts[0].code}[${parts[1].code}]`;
    if (node.type !== "Field") return this.of(node).code;
    const { key } = node;
    const owner = optionsOf(parts[0])?.[0];
    if (owner !== undefined && !Array.isArray(owner) && this.linker.facts.field(owner, key) !== VARIES) {
      throw new TypeError(`${this.source.name} assigns ${key}, which ${owner.constructor.name} must list as varying`);
    }
    return `${parts[0].code}.${key}`;
  }
}
