// A formula that has been checked: a tree of plain data, which can be sent to another thread or machine.

export const BINARY = [
  "add",
  "subtract",
  "multiply",
  "divide",
  "power",
  "min",
  "max",
  "less",
  "atMost",
  "equal",
] as const;
export const UNARY = ["negate", "exp", "log", "sqrt", "abs", "floor"] as const;
export type Operator = (typeof BINARY)[number] | (typeof UNARY)[number];

export const DISTRIBUTIONS = ["normal", "lognormal", "gamma", "beta", "uniform"] as const;
export type Distribution = (typeof DISTRIBUTIONS)[number];

/** Something about a person that changes only at events. What the words mean is up to whoever binds the formula. */
export interface Read {
  readonly op: "read";
  readonly who: string;
  readonly what: string;
  readonly name?: string;
}

/** A number from a table. Each argument falls between two of its cuts, and the first argument varies fastest. */
export interface Lookup {
  readonly op: "lookup";
  readonly args: readonly Formula[];
  /** For each argument, the rising values at which the next interval begins. */
  readonly cuts: readonly (readonly number[])[];
  readonly values: readonly number[];
}

export type Formula =
  | Read
  | Lookup
  | { readonly op: "number"; readonly value: number }
  /** The decimal year. Age and every other clock is this less a date, so nothing else moves between events. */
  | { readonly op: "now" }
  /** `if` takes a test that is 0 or 1. `nextChange` is the first later time at which its first argument differs, by looks as far apart as its second. */
  | { readonly op: Operator | Distribution | "if" | "nextChange"; readonly args: readonly Formula[] };

export const NOW: Formula = { op: "now" };
export const number = (value: number): Formula => ({ op: "number", value });
export const ZERO = number(0);
export const ONE = number(1);

export const argsOf = (formula: Formula): readonly Formula[] => ("args" in formula ? formula.args : []);
export const isNumber = (formula: Formula, value: number): boolean =>
  formula.op === "number" && formula.value === value;
export const isDraw = ({ op }: Formula): boolean => (DISTRIBUTIONS as readonly string[]).includes(op);

/** Remembers a function of a formula, since trees share their branches. */
export function remembered<Result>(work: (formula: Formula) => Result): (formula: Formula) => Result {
  const known = new WeakMap<Formula, Result>();
  return (formula) => {
    if (!known.has(formula)) known.set(formula, work(formula));
    return known.get(formula) as Result;
  };
}

/** The steps that it takes to work out, at most. */
export const sizeOf: (formula: Formula) => number = remembered((formula) =>
  argsOf(formula).reduce((size, part) => size + sizeOf(part), 1),
);

export const keyOfRead = ({ who, what, name }: Read): string => JSON.stringify([who, what, name]);

/** Each distinct thing that it reads. */
export const readsOf: (formula: Formula) => readonly Read[] = remembered((formula) =>
  formula.op === "read"
    ? [formula]
    : [
        ...new Map(
          argsOf(formula)
            .flatMap(readsOf)
            .map((read) => [keyOfRead(read), read]),
        ).values(),
      ],
);

/** Whether any part of it draws a random number. */
export const hasDraw: (formula: Formula) => boolean = remembered(
  (formula) => isDraw(formula) || argsOf(formula).some(hasDraw),
);

/** Whether it changes between events. */
export const movesWithTime: (formula: Formula) => boolean = remembered(
  (formula) => formula.op === "now" || formula.op === "nextChange" || argsOf(formula).some(movesWithTime),
);
