// Translates the body of one function. A branch that cannot be taken is dropped, and a loop over fixed objects is unrolled.
import { braced, type Draft, Scope } from "./draft.js";
import { Expressions, type Linker } from "./expressions.js";
import type { Source } from "./source.js";
import type { ForOf, If, Loop, Pattern, Statement } from "./syntax.js";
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
  private readonly end: Exit = {};
  private result = NOTHING;

  constructor(
    private readonly linker: Linker,
    private readonly draft: Draft,
    private readonly source: Source,
    self: Value,
    given: readonly Value[],
  ) {
    this.expressions = new Expressions(linker, draft, source, self);
    const { parameters } = source;
    for (let index = 0; index < parameters.length; index++) this.bind(parameters[index], given[index] ?? NOTHING);
  }

  /** Writes the body, and gives its result. */
  writeAll(): Value {
    const { draft, end } = this;
    const { body } = this.source;
    const lines = draft.block(() => this.write(body));
    if (end.label !== undefined && this.result !== NOTHING) draft.add(`var ${this.result.code} = undefined;`);
    this.addBlock(end, lines);
    return this.result;
  }

  /** Returns whether the statement after this one can be reached. */
  private write(node: Statement): boolean {
    const { draft, expressions } = this;
    switch (node.type) {
      case "Do":
        draft.discard(expressions.of(node.value));
        return true;
      case "Declaration":
        for (const { target, value } of node.bindings) this.bind(target, value ? expressions.of(value) : NOTHING);
        return true;
      case "Block":
        return this.inScope(() => node.body.every((statement) => this.write(statement)));
      case "If":
        return this.writeIf(node);
      case "Return":
        this.writeReturn(node.value ? expressions.of(node.value) : NOTHING);
        return false;
      case "Throw":
        draft.add(`throw ${expressions.of(node.value).code};`);
        return false;
      case "Break":
        this.leave(this.loop?.stop);
        return false;
      case "Continue":
        this.leave(this.loop?.next);
        return false;
      case "Loop":
        return this.inScope(() => this.writeLoop(node));
      case "ForOf":
        return this.writeForOf(node);
    }
  }

  private bind(pattern: Pattern, value: Value): void {
    const { draft, expressions } = this;
    if (pattern.type === "Default") {
      const given = draft.hold(value);
      const isMissing = binary("===", given, NOTHING);
      this.bind(
        pattern.target,
        expressions.choice(
          isMissing,
          () => expressions.of(pattern.otherwise),
          () => given,
        ),
      );
    } else if (pattern.type === "Fields") {
      const owner = draft.hold(value);
      for (const { key, target } of pattern.fields) {
        this.bind(target, expressions.field(owner, key));
      }
    } else {
      const { name } = pattern;
      const isVariable = this.source.reassigned.has(name);
      const local = isVariable ? unknown("variable", draft.fresh(name)) : draft.hold(value, name);
      if (isVariable) draft.add(`var ${local.code} = ${value.code};`);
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

  private writeIf({ test, yes: consequent, no: alternate }: If): boolean {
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
    if (this.depth === 0 && end.label === undefined) this.result = value;
    else {
      if (value !== NOTHING) {
        if (this.result === NOTHING) this.result = unknown("name", draft.fresh("result"));
        draft.add(`${this.result.code} = ${value.code};`);
      }
      this.leave(end);
    }
  }

  /** Writes one pass of a loop's body, and says whether another pass or what follows can be reached. */
  private writePass(body: Statement, stop: Exit): boolean {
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

  private writeLoop(node: Loop): boolean {
    const { draft, expressions } = this;
    const stop: Exit = {};
    if (node.first) this.write(node.first);
    let test = literal(true);
    const testLines = draft.block(() => (test = node.test ? expressions.of(node.test) : test));
    if (test.kind === "fixed" && !test.value) {
      this.addBlock(stop, testLines);
      return true;
    }
    const lines = draft.block(() => {
      this.writePass(node.body, stop);
      if (node.update) draft.discard(expressions.of(node.update));
    });
    const loop =
      testLines.length === 0
        ? `while (${test.code}) ${braced(lines)}`
        : `for (;;) ${braced([...testLines, `if (!${test.code}) break;`, ...lines])}`;
    this.addBlock(stop, [loop]);
    return true;
  }

  private writeForOf({ target, list: listNode, body }: ForOf): boolean {
    const { draft, linker } = this;
    const list = this.expressions.of(listNode);
    const items = linker.facts.elements(optionsOf(list)?.[0]);
    const stop: Exit = {};
    const writeFor = (item: Value): boolean =>
      this.inScope(() => {
        this.bind(target, item);
        return this.writePass(body, stop);
      });
    const lines = draft.block(() => {
      if (items !== undefined) items.every((item) => writeFor(linker.fixed(item)));
      else {
        const item = unknown("name", draft.fresh("item"));
        const pass = draft.block(() => writeFor(item));
        draft.add(`for (var ${item.code} of ${list.code}) ${braced(pass)}`);
      }
    });
    this.addBlock(stop, lines);
    return true;
  }
}
