// Translates the body of one call. A branch that cannot be taken is dropped, and a loop over fixed objects is unrolled.
import type {
  AnyNode,
  ForOfStatement,
  ForStatement,
  Identifier,
  IfStatement,
  Property,
  VariableDeclaration,
  WhileStatement,
} from "acorn";
import { braced, type Draft, Scope } from "./draft.js";
import { Expressions, type Linker } from "./expressions.js";
import type { Source } from "./source.js";
import { binary, literal, NOTHING, optionsOf, unknown, type Value } from "./values.js";

/** A block that can be left early. It gets a label only if it is. */
interface Exit {
  label?: string;
}

export class Body {
  private readonly expressions: Expressions;
  private loop: { readonly stop: Exit; readonly next: Exit } | undefined;
  /** How many branches and loops enclose the statement in hand. */
  private depth = 0;
  /** Only a body that is copied into its caller has this. */
  private end: Exit | undefined;
  private result = NOTHING;

  constructor(
    private readonly linker: Linker,
    private readonly draft: Draft,
    private readonly source: Source,
    self: Value,
    given: readonly Value[],
  ) {
    this.expressions = new Expressions(linker, draft, source, self);
    const { params } = source.node;
    for (let index = 0; index < params.length; index++) this.bind(params[index], given[index] ?? NOTHING);
  }

  /** Writes the body as that of a function of its own. */
  writeAlone(): void {
    const { body } = this.source.node;
    if (body.type === "BlockStatement") this.write(body);
    else this.draft.add(`return ${this.expressions.of(body).code};`);
  }

  /** Writes the body into its caller, and gives its result. */
  writeInline(): Value {
    const { draft } = this;
    const { body } = this.source.node;
    if (body.type !== "BlockStatement") return this.expressions.of(body);
    const end: Exit = {};
    this.end = end;
    const lines = draft.block(() => this.write(body));
    if (end.label !== undefined && this.result !== NOTHING) draft.add(`let ${this.result.code};`);
    this.addBlock(end, lines);
    return this.result;
  }

  /** Returns whether the statement after this one can be reached. */
  private write(node: AnyNode): boolean {
    const { draft, expressions } = this;
    switch (node.type) {
      case "ExpressionStatement":
        draft.discard(expressions.of(node.expression));
        return true;
      case "VariableDeclaration":
        for (const { id, init } of node.declarations) this.bind(id, init ? expressions.of(init) : NOTHING);
        return true;
      case "BlockStatement":
        return this.inScope(() => node.body.every((statement) => this.write(statement)));
      case "IfStatement":
        return this.writeIf(node);
      case "ReturnStatement":
        this.writeReturn(node.argument ? expressions.of(node.argument) : NOTHING);
        return false;
      case "ThrowStatement":
        draft.add(`throw ${expressions.of(node.argument).code};`);
        return false;
      case "BreakStatement":
        this.leave(this.loop?.stop);
        return false;
      case "ContinueStatement":
        this.leave(this.loop?.next);
        return false;
      case "ForStatement":
      case "WhileStatement":
        return this.inScope(() => this.writeLoop(node));
      case "ForOfStatement":
        return this.writeForOf(node);
      case "EmptyStatement":
        return true;
      default:
        draft.discard(expressions.of(node));
        return true;
    }
  }

  private bind(pattern: AnyNode, value: Value): void {
    const { draft, expressions } = this;
    if (pattern.type === "AssignmentPattern") {
      const given = draft.hold(value);
      const isMissing = binary("===", given, NOTHING);
      this.bind(
        pattern.left,
        expressions.choice(
          isMissing,
          () => expressions.of(pattern.right),
          () => given,
        ),
      );
    } else if (pattern.type === "ObjectPattern") {
      const owner = draft.hold(value);
      for (const { key, value: target } of pattern.properties as Property[]) {
        this.bind(target, expressions.field(owner, (key as Identifier).name));
      }
    } else {
      const { name } = pattern as Identifier;
      const isVariable = this.source.reassigned.has(name);
      const local = isVariable ? unknown("variable", draft.fresh(name)) : draft.hold(value, name);
      if (isVariable) draft.add(`let ${local.code} = ${value.code};`);
      expressions.scope.declare(name, local);
    }
  }

  private inScope(write: () => boolean): boolean {
    const { expressions } = this;
    const outer = expressions.scope;
    expressions.scope = new Scope(outer);
    const goesOn = write();
    expressions.scope = outer;
    return goesOn;
  }

  /** The lines of something that may or may not be run. */
  private branch(write: () => void): string[] {
    this.depth++;
    const lines = this.draft.block(write);
    this.depth--;
    return lines;
  }

  private leave(exit: Exit = {}): void {
    exit.label ??= this.draft.fresh("exit");
    this.draft.add(`break ${exit.label};`);
  }

  private addBlock({ label }: Exit, lines: readonly string[]): void {
    if (label !== undefined) this.draft.add(`${label}: ${braced(lines)}`);
    else for (const line of lines) this.draft.add(line);
  }

  private writeIf({ test, consequent, alternate }: IfStatement): boolean {
    const condition = this.expressions.of(test);
    if (condition.kind === "fixed") {
      const taken = condition.value ? consequent : alternate;
      return taken ? this.write(taken) : true;
    }
    let goesOn = !alternate;
    const [yes, no] = [consequent, alternate].map((statement) =>
      this.branch(() => (goesOn = (statement ? this.write(statement) : true) || goesOn)),
    );
    if (yes.length + no.length === 0) this.draft.discard(condition);
    else this.draft.add(`if (${condition.code}) ${braced(yes)}${no.length > 0 ? ` else ${braced(no)}` : ""}`);
    return goesOn;
  }

  private writeReturn(value: Value): void {
    const { draft, end } = this;
    if (end === undefined) draft.add(`return ${value.code};`);
    else if (this.depth === 0 && end.label === undefined) this.result = value;
    else {
      if (value !== NOTHING) {
        if (this.result === NOTHING) this.result = unknown("name", draft.fresh("result"));
        draft.add(`${this.result.code} = ${value.code};`);
      }
      this.leave(end);
    }
  }

  /** Writes one pass of a loop's body, and says whether another pass or what follows can be reached. */
  private writePass(body: AnyNode, stop: Exit): boolean {
    const outer = this.loop;
    const next: Exit = {};
    let goesOn = true;
    this.loop = { stop, next };
    this.addBlock(
      next,
      this.branch(() => (goesOn = this.write(body))),
    );
    this.loop = outer;
    return goesOn || next.label !== undefined;
  }

  private writeLoop(node: ForStatement | WhileStatement): boolean {
    const { draft, expressions } = this;
    const stop: Exit = {};
    if (node.type === "ForStatement" && node.init) this.write(node.init);
    let test = literal(true);
    const testLines = draft.block(() => (test = node.test ? expressions.of(node.test) : test));
    if (test.kind === "fixed" && !test.value) {
      this.addBlock(stop, testLines);
      return true;
    }
    const lines = draft.block(() => {
      this.writePass(node.body, stop);
      if (node.type === "ForStatement" && node.update) this.write(node.update);
    });
    const loop =
      testLines.length === 0
        ? `while (${test.code}) ${braced(lines)}`
        : `for (;;) ${braced([...testLines, `if (!${test.code}) break;`, ...lines])}`;
    this.addBlock(stop, [loop]);
    return true;
  }

  private writeForOf({ left, right, body }: ForOfStatement): boolean {
    const { draft, linker } = this;
    const list = this.expressions.of(right);
    const items = linker.facts.elements(optionsOf(list)?.[0]);
    const stop: Exit = {};
    const writeFor = (item: Value): boolean =>
      this.inScope(() => {
        this.bind((left as VariableDeclaration).declarations[0].id, item);
        return this.writePass(body, stop);
      });
    const lines = draft.block(() => {
      if (items !== undefined) items.every((item) => writeFor(linker.fixed(item)));
      else {
        const item = unknown("name", draft.fresh("item"));
        const pass = draft.block(() => writeFor(item));
        draft.add(`for (const ${item.code} of ${list.code}) ${braced(pass)}`);
      }
    });
    this.addBlock(stop, lines);
    return true;
  }
}
