// A formula as objects that work it out. They are ordinary compilable classes, so a formula is compiled with its run.
import { Axis } from "../axis.js";
import { compilable } from "../compiler/compilable.js";
import { Draw, type Draws } from "./draws.js";
import { BINARY, DISTRIBUTIONS, type Distribution, type Formula, isDraw, type Read, UNARY } from "./formula.js";

/** A formula's value for a person at a time. True is 1, and false is 0. */
export interface Term {
  at(person: number, time: number): number;
}

/** What a formula's leaves stand for. */
export interface Binding {
  read(read: Read): Term;
  /** Only where a value is set. */
  readonly draws?: Draws;
  /** A term to use in place of a branch, if there is one. */
  replace?(formula: Formula): Term | undefined;
}

const [ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, MIN, MAX, LESS, AT_MOST] = BINARY.keys();
const [NEGATE, EXP, LOG, SQRT, ABS] = UNARY.keys();

/** One search looks this many times. */
const SCAN_STEPS = 13;
const SCAN_PRECISION = 1e-10;

export class Constant implements Term {
  /** As a setting, the number stays out of compiled code, and one program serves a whole sweep. */
  private readonly setting: { readonly value: number };

  constructor(value: number) {
    this.setting = { value };
  }

  at(): number {
    return this.setting.value;
  }
}

class Now implements Term {
  at(_person: number, time: number): number {
    return time;
  }
}

class Binary implements Term {
  static readonly inlined = ["at"];

  constructor(
    private readonly operator: number,
    private readonly left: Term,
    private readonly right: Term,
  ) {}

  at(person: number, time: number): number {
    const { operator } = this;
    const a = this.left.at(person, time);
    const b = this.right.at(person, time);
    if (operator === ADD) return a + b;
    if (operator === SUBTRACT) return a - b;
    if (operator === MULTIPLY) return a * b;
    if (operator === DIVIDE) return a / b;
    if (operator === POWER) return a ** b;
    if (operator === MIN) return Math.min(a, b);
    if (operator === MAX) return Math.max(a, b);
    if (operator === LESS) return +(a < b);
    if (operator === AT_MOST) return +(a <= b);
    return +(a === b);
  }
}

class Unary implements Term {
  static readonly inlined = ["at"];

  constructor(
    private readonly operator: number,
    private readonly operand: Term,
  ) {}

  at(person: number, time: number): number {
    const { operator } = this;
    const x = this.operand.at(person, time);
    if (operator === NEGATE) return -x;
    if (operator === EXP) return Math.exp(x);
    if (operator === LOG) return Math.log(x);
    if (operator === SQRT) return Math.sqrt(x);
    if (operator === ABS) return Math.abs(x);
    return Math.floor(x);
  }
}

class Choice implements Term {
  static readonly inlined = ["at"];

  constructor(
    private readonly test: Term,
    private readonly yes: Term,
    private readonly no: Term,
  ) {}

  at(person: number, time: number): number {
    return this.test.at(person, time) === 0 ? this.no.at(person, time) : this.yes.at(person, time);
  }
}

class TableLookup implements Term {
  static readonly inlined = ["at"];
  private readonly keys: { readonly term: Term; readonly axis: Axis }[];
  private readonly values: Float64Array;

  constructor(terms: readonly Term[], cuts: readonly (readonly number[])[], values: readonly number[]) {
    const axisOf = (points: readonly number[]): Axis =>
      new Axis(
        -Infinity,
        points.map((point) => ({ low: point, high: point })),
      );
    this.keys = terms.map((term, at) => ({ term, axis: axisOf(cuts[at]) })).reverse();
    this.values = Float64Array.from(values);
  }

  at(person: number, time: number): number {
    let cell = 0;
    for (const { term, axis } of this.keys) cell = cell * axis.length + axis.indexOf(term.at(person, time));
    return this.values[cell];
  }
}

/** Searches for the time at which a step function next changes. It stops after some looks, and gives that time. */
class NextChange implements Term {
  constructor(
    private readonly steps: Term,
    private readonly width: Term,
  ) {}

  at(person: number, time: number): number {
    const first = this.steps.at(person, time);
    const width = this.width.at(person, time);
    let low = time;
    for (let step = 0; step < SCAN_STEPS; step++) {
      if (this.differs(person, low + width, first)) return this.narrow(person, low, low + width, first);
      low += width;
    }
    return low;
  }

  private narrow(person: number, from: number, to: number, first: number): number {
    let low = from;
    let high = to;
    while (high - low > SCAN_PRECISION) {
      const middle = (low + high) / 2;
      if (this.differs(person, middle, first)) high = middle;
      else low = middle;
    }
    return high;
  }

  private differs(person: number, time: number, first: number): boolean {
    return isDifferent(this.steps.at(person, time), first);
  }
}

/** As `!==`, except that NaN is the same as NaN. */
export function isDifferent(a: number, b: number): boolean {
  return a !== b && !(Number.isNaN(a) && Number.isNaN(b));
}

const NO_READS: Binding = {
  read({ what }) {
    throw new Error(`A formula that reads ${what} needs a person`);
  },
};

/** Makes the objects that work a formula out. */
export function bind(whole: Formula, binding = NO_READS): Term {
  const made = new Map<Formula, Term>();
  function termOf(formula: Formula): Term {
    const term = made.get(formula) ?? binding.replace?.(formula) ?? make(formula);
    made.set(formula, term);
    return term;
  }
  function make(formula: Formula): Term {
    if (formula.op === "number") return new Constant(formula.value);
    if (formula.op === "now") return new Now();
    if (formula.op === "read") return binding.read(formula);
    const args = formula.args.map(termOf);
    if (formula.op === "lookup") return new TableLookup(args, formula.cuts, formula.values);
    if (formula.op === "if") return new Choice(args[0], args[1], args[2]);
    if (formula.op === "nextChange") return new NextChange(args[0], args[1]);
    if (isDraw(formula)) {
      if (binding.draws === undefined) throw new Error(`${formula.op}() needs random numbers`);
      return new Draw(binding.draws, DISTRIBUTIONS.indexOf(formula.op as Distribution), args[0], args[1]);
    }
    const operator = (args.length === 1 ? UNARY : (BINARY as readonly string[])).indexOf(formula.op as never);
    return args.length === 1 ? new Unary(operator, args[0]) : new Binary(operator, args[0], args[1]);
  }
  return termOf(whole);
}

compilable({
  code: () => [Constant, Now, Binary, Unary, Choice, TableLookup, NextChange, isDifferent],
  uses: () => [
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POWER,
    MIN,
    MAX,
    LESS,
    AT_MOST,
    NEGATE,
    EXP,
    LOG,
    SQRT,
    ABS,
    SCAN_STEPS,
    SCAN_PRECISION,
  ],
});
