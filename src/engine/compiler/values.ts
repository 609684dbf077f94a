// What the compiler knows of an expression's value, and the arithmetic that it can do on known ones.
import { varyingFieldsOf } from "./compilable.js";
import { isObject } from "./facts.js";

export interface Value {
  /**
   * `fixed` is known while compiling. `name` is a local that never changes, and `variable` one that does. An
   * `expression` may have effects, so its code must run once, and in its turn.
   */
  readonly kind: "fixed" | "name" | "variable" | "expression";
  readonly code: string;
  /** Only of a fixed value. */
  readonly value: unknown;
  /** The objects, all of one compilable class, of which it is one. */
  readonly among: readonly object[] | undefined;
}

export function unknown(kind: Exclude<Value["kind"], "fixed">, code: string, among?: readonly object[]): Value {
  return { kind, code, value: undefined, among };
}

export const expression = (code: string, among?: readonly object[]): Value => unknown("expression", code, among);

/** This is the only way by which data becomes code, so it takes no text. */
export function literal(value: unknown): Value {
  if (value !== undefined && value !== null && typeof value !== "number" && typeof value !== "boolean") {
    throw new TypeError(`Compiled code cannot hold a ${typeof value}`);
  }
  const code = Object.is(value, -0) ? "-0" : String(value);
  return { kind: "fixed", code: typeof value === "number" ? `(${code})` : code, value, among: undefined };
}

export const NOTHING = literal(undefined);

/** Whether its code can be repeated or put off. */
export const isSettled = ({ kind }: Value): boolean => kind === "fixed" || kind === "name";

/** The objects that a value can be, where they are known. */
export const optionsOf = ({ value, among }: Value): readonly object[] | undefined =>
  isObject(value) ? [value] : among;

/** The distinct objects, if all are of one compilable class. */
export function ofOneClass(objects: readonly unknown[] | undefined): readonly object[] | undefined {
  const first = objects?.[0];
  if (!isObject(first) || varyingFieldsOf(first) === undefined) return undefined;
  const prototype = Object.getPrototypeOf(first);
  const isAlike = objects?.every((object) => isObject(object) && Object.getPrototypeOf(object) === prototype);
  return isAlike ? [...new Set(objects as object[])] : undefined;
}

const BINARY: Readonly<Record<string, ((a: number, b: number) => unknown) | undefined>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "**": (a, b) => a ** b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
};

export function binary(operator: string, left: Value, right: Value): Value {
  if (left.kind === "fixed" && right.kind === "fixed") {
    if (operator === "===" || operator === "!==") return literal((left.value === right.value) === (operator === "==="));
    const work = BINARY[operator];
    if (work && typeof left.value === "number" && typeof right.value === "number") {
      return literal(work(left.value, right.value));
    }
  }
  return expression(`(${left.code} ${operator} ${right.code})`);
}

export function unary(operator: string, { kind, code, value }: Value): Value {
  if (kind === "fixed" && operator === "!") return literal(!value);
  if (kind === "fixed" && operator === "void") return NOTHING;
  if (typeof value === "number" && operator === "-") return literal(-value);
  return expression(`(${operator} ${code})`);
}
