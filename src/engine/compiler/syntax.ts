// The part of JavaScript that the compiler takes. Closures, object literals, templates and spreads
// are missing on purpose: code that allocates gains nothing.

export type Member =
  | { readonly type: "Field"; readonly object: Expression; readonly key: string; readonly optional: boolean }
  | { readonly type: "Element"; readonly object: Expression; readonly index: Expression; readonly optional: boolean };

export interface Call {
  readonly type: "Call";
  readonly callee: Expression;
  readonly given: readonly Expression[];
  readonly optional: boolean;
}

export interface Operation {
  readonly type: "Binary" | "Logical" | "Assignment";
  readonly operator: string;
  readonly left: Expression;
  readonly right: Expression;
}

export type Expression =
  | Member
  | Call
  | Operation
  | { readonly type: "Identifier"; readonly name: string }
  | { readonly type: "This" }
  | { readonly type: "Literal"; readonly value: string | number | boolean | null }
  /** Members and calls with a `?.` among them. */
  | { readonly type: "Chain"; readonly whole: Expression }
  | { readonly type: "Unary" | "Prefix" | "Postfix"; readonly operator: string; readonly operand: Expression }
  | { readonly type: "Conditional"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly type: "Sequence" | "Array"; readonly items: readonly Expression[] }
  | { readonly type: "New"; readonly callee: Expression; readonly given: readonly Expression[] };

/** What a declaration or a parameter binds. */
export type Pattern =
  | { readonly type: "Name"; readonly name: string }
  | { readonly type: "Fields"; readonly fields: readonly { readonly key: string; readonly target: Pattern }[] }
  | { readonly type: "Default"; readonly target: Pattern; readonly otherwise: Expression };

export interface If {
  readonly type: "If";
  readonly test: Expression;
  readonly yes: Statement;
  readonly no: Statement | undefined;
}

/** A `for` or a `while`. */
export interface Loop {
  readonly type: "Loop";
  readonly first: Statement | undefined;
  readonly test: Expression | undefined;
  readonly update: Expression | undefined;
  readonly body: Statement;
}

export interface ForOf {
  readonly type: "ForOf";
  readonly target: Pattern;
  readonly list: Expression;
  readonly body: Statement;
}

export interface Declaration {
  readonly type: "Declaration";
  readonly bindings: readonly { readonly target: Pattern; readonly value: Expression | undefined }[];
}

export type Statement =
  | If
  | Loop
  | ForOf
  | Declaration
  | { readonly type: "Block"; readonly body: readonly Statement[] }
  | { readonly type: "Do" | "Throw"; readonly value: Expression }
  | { readonly type: "Return"; readonly value: Expression | undefined }
  | { readonly type: "Break" | "Continue" };

export interface FunctionSyntax {
  readonly parameters: readonly Pattern[];
  readonly body: Statement;
}
