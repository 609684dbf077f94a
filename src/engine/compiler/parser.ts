// Parses a function's source, and gives up at anything that syntax.ts lacks. It is our own because it runs once, cold,
// at the start of every run, where a general parser took a tenth of a second.
import type { Declaration, Expression, FunctionSyntax, Pattern, Statement } from "./syntax.js";

const COMMENT_OR_TOKEN =
  /\/\/.*|\/\*[\s\S]*?\*\/|"[^"\\]*"|0x[\da-f]+|(?:\d[\d_]*\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\w$]+|=>|\.\.\.|\?\.(?!\d)|\+\+|--|[=!]==?|(?:>>>?|<<|\*\*|&&|\|\||\?\?|[-+*/%&|^<>])=?|\S/gi;
const NAME = /^[a-z_$]/i;
const RESERVED = new Set(
  "async await class delete do function import in instanceof super switch try var with yield arguments".split(" "),
);
const LITERALS = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);
const UNARY = new Set(["!", "-", "+", "~", "void", "typeof"]);
const ASSIGNING = new Set("= += -= *= /= %= &= |= ^= <<= >>= >>>=".split(" "));
/** From the loosest. */
const PRECEDENCE = new Map(
  ["??", "||", "&&", "|", "^", "&", "=== !== == !=", "< <= > >=", "<< >> >>>", "+ -", "* / %", "**"].flatMap(
    (operators, level) => operators.split(" ").map((operator) => [operator, level + 1] as const),
  ),
);
const LOGICAL_LEVELS = 3;

/** Its message is the token at which the parser gave up. */
export class UnknownSyntax extends Error {}

/** The names that it meets are left in its three sets. */
export class Parser {
  readonly declared = new Set<string>();
  readonly named = new Set<string>();
  readonly reassigned = new Set<string>();
  readonly tokens: readonly string[];
  private at = 0;

  /** A bundler or a test runner may turn an import `x` into `module.x`. Those in `imports` count as one name. */
  constructor(
    text: string,
    private readonly imports: { has(path: string): boolean },
  ) {
    this.tokens = (text.match(COMMENT_OR_TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
  }

  /** A function, an arrow, a method or a getter. */
  function(): FunctionSyntax {
    if (this.tokens[0] === "async" || this.tokens[0] === "*" || this.tokens[1] === "*") this.giveUp();
    const isBare = this.tokens[1] === "=>";
    if (!isBare) this.at = this.tokens.indexOf("(") + 1;
    const parameters = isBare ? [this.pattern()] : this.list(")", () => this.parameter());
    const isBlock = !this.eat("=>") || this.tokens[this.at] === "{";
    const body: Statement = isBlock ? this.statement() : { type: "Return", value: this.assignment() };
    if (this.at < this.tokens.length) this.giveUp();
    return { parameters, body };
  }

  private giveUp(): never {
    throw new UnknownSyntax(this.tokens[this.at]);
  }

  private eat(token: string): boolean {
    if (this.tokens[this.at] !== token) return false;
    this.at++;
    return true;
  }

  private expect(token: string): void {
    if (!this.eat(token)) this.giveUp();
  }

  private name(): string {
    return NAME.test(this.tokens[this.at] ?? "") ? this.tokens[this.at++] : this.giveUp();
  }

  private list<Item>(end: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.eat(end)) {
      items.push(item());
      if (this.tokens[this.at] !== end) this.expect(",");
    }
    return items;
  }

  private parameter(): Pattern {
    const target = this.pattern();
    return this.eat("=") ? { type: "Default", target, otherwise: this.assignment() } : target;
  }

  private pattern(): Pattern {
    if (this.eat("{")) {
      const fields = this.list("}", () => {
        const key = this.name();
        if (!this.eat(":")) this.at--;
        return { key, target: this.parameter() };
      });
      return { type: "Fields", fields };
    }
    const name = this.name();
    this.declared.add(name);
    return { type: "Name", name };
  }

  private statement(): Statement {
    switch (this.tokens[this.at++]) {
      case "{": {
        const body: Statement[] = [];
        while (!this.eat("}")) body.push(this.statement());
        return { type: "Block", body };
      }
      case ";":
        return { type: "Block", body: [] };
      case "if":
        return {
          type: "If",
          test: this.test(),
          yes: this.statement(),
          no: this.eat("else") ? this.statement() : undefined,
        };
      case "while":
        return { type: "Loop", first: undefined, test: this.test(), update: undefined, body: this.statement() };
      case "for":
        return this.loop();
      case "const":
      case "let":
        return this.ended(this.declaration());
      case "return":
        return this.ended({ type: "Return", value: this.tokens[this.at] === "}" ? undefined : this.unless(";") });
      case "throw":
        return this.ended({ type: "Throw", value: this.expression() });
      case "break":
        return this.ended({ type: "Break" });
      case "continue":
        return this.ended({ type: "Continue" });
      default:
        this.at--;
        return this.ended({ type: "Do", value: this.expression() });
    }
  }

  private ended(statement: Statement): Statement {
    if (this.tokens[this.at] !== "}") this.expect(";");
    return statement;
  }

  private test(): Expression {
    this.expect("(");
    const test = this.expression();
    this.expect(")");
    return test;
  }

  private unless(end: string): Expression | undefined {
    return this.tokens[this.at] === end ? undefined : this.expression();
  }

  private declaration(): Declaration {
    const bindings: Declaration["bindings"][number][] = [];
    do bindings.push({ target: this.pattern(), value: this.eat("=") ? this.assignment() : undefined });
    while (this.eat(","));
    return { type: "Declaration", bindings };
  }

  private loop(): Statement {
    this.expect("(");
    const declared = this.eat("const") || this.eat("let") ? this.declaration() : undefined;
    if (declared && this.eat("of")) {
      const list = this.assignment();
      this.expect(")");
      return { type: "ForOf", target: declared.bindings[0].target, list, body: this.statement() };
    }
    const value = declared ? undefined : this.unless(";");
    this.expect(";");
    const test = this.unless(";");
    this.expect(";");
    const update = this.unless(")");
    this.expect(")");
    return { type: "Loop", first: value ? { type: "Do", value } : declared, test, update, body: this.statement() };
  }

  private expression(): Expression {
    const items = [this.assignment()];
    while (this.eat(",")) items.push(this.assignment());
    return items.length === 1 ? items[0] : { type: "Sequence", items };
  }

  private assignment(): Expression {
    const left = this.binary(1);
    if (ASSIGNING.has(this.tokens[this.at])) {
      return {
        type: "Assignment",
        left: this.target(left),
        operator: this.tokens[this.at++],
        right: this.assignment(),
      };
    }
    if (!this.eat("?")) return left;
    const yes = this.assignment();
    this.expect(":");
    return { type: "Conditional", test: left, yes, no: this.assignment() };
  }

  private target(node: Expression): Expression {
    if (node.type === "Identifier") this.reassigned.add(node.name);
    else if (node.type !== "Field" && node.type !== "Element") this.giveUp();
    return node;
  }

  private binary(loosest: number): Expression {
    let left = this.unary();
    for (;;) {
      const operator = this.tokens[this.at];
      const level = PRECEDENCE.get(operator) ?? 0;
      if (level < loosest) return left;
      this.at++;
      const right = this.binary(operator === "**" ? level : level + 1);
      left = { type: level <= LOGICAL_LEVELS ? "Logical" : "Binary", left, operator, right };
    }
  }

  private unary(): Expression {
    const operator = this.tokens[this.at];
    if (UNARY.has(operator) && this.eat(operator)) return { type: "Unary", operator, operand: this.unary() };
    if (this.eat("++") || this.eat("--")) return { type: "Prefix", operator, operand: this.target(this.unary()) };
    const operand = this.chain();
    const after = this.tokens[this.at];
    return this.eat("++") || this.eat("--")
      ? { type: "Postfix", operator: after, operand: this.target(operand) }
      : operand;
  }

  private chain(): Expression {
    let node = this.primary();
    for (let hasOptional = false; ; ) {
      const optional = this.eat("?.");
      hasOptional ||= optional;
      if (this.eat("("))
        node = { type: "Call", callee: node, given: this.list(")", () => this.assignment()), optional };
      else if (this.eat("[")) {
        node = { type: "Element", object: node, index: this.expression(), optional };
        this.expect("]");
      } else if (optional || this.eat(".")) node = { type: "Field", object: node, key: this.name(), optional };
      else return hasOptional ? { type: "Chain", whole: node } : node;
    }
  }

  private primary(): Expression {
    const token = this.tokens[this.at] ?? "";
    if (token === "(") return this.test();
    if (this.eat("this")) return { type: "This" };
    if (this.eat("[")) return { type: "Array", items: this.list("]", () => this.assignment()) };
    if (this.eat("new")) {
      const callee = this.primary();
      this.expect("(");
      return { type: "New", callee, given: this.list(")", () => this.assignment()) };
    }
    const value = /^\.?\d/.test(token)
      ? Number(token.replaceAll("_", ""))
      : /^"./.test(token)
        ? token.slice(1, -1)
        : LITERALS.get(token);
    if (value !== undefined && this.eat(token)) return { type: "Literal", value };
    if (RESERVED.has(token)) this.giveUp();
    let name = this.name();
    if (this.tokens[this.at] === "." && this.imports.has(`${name}.${this.tokens[this.at + 1]}`)) {
      name += `.${this.tokens[this.at + 1]}`;
      this.at += 2;
    }
    this.named.add(name);
    return { type: "Identifier", name };
  }
}
