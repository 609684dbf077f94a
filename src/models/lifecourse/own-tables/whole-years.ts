// Finds the sums that depend only on whole years of age and of time, and on traits that have few values. A tally of
// Lexis triangles gives those at a fixed cost an event, however many cells a spell crosses.

import { HOME } from "../../../engine/dimensions.js";
import { apply, lookUp } from "../../../engine/formulas/build.js";
import { nextBreakOf, slopeOf } from "../../../engine/formulas/calculus.js";
import {
  argsOf,
  type Formula,
  isNumber,
  type Lookup,
  movesWithTime,
  number,
  type Read,
  readsOf,
} from "../../../engine/formulas/formula.js";
import { bind, Constant } from "../../../engine/formulas/terms.js";
import type { StateSpace } from "../../../engine/states.js";
import type { Span } from "../../../engine/time.js";
import { SELF } from "../../../formulas/names.js";
import { EVENT } from "../../../processes/event-words.js";
import { areAlike, isAge, placingOf, readsFrom, type Sheet, type Sum } from "./declared.js";
import { isAlwaysFinite } from "./finite.js";

/** Whose readings the traits are, in a rewritten formula. */
export const TRAIT = "trait";
/** The fastest discount, or growth, that a tally can follow. */
const FASTEST_GROWTH = 0.25;
/** Times the kinds of event, it must stay a small whole number. */
const MAX_CLASSES = 2 ** 14;
const TESTS = ["less", "atMost", "equal"];

/** Something about a person that changes only at events, and is a whole number below `count`. */
export interface Trait {
  readonly formula: Formula;
  readonly count: number;
  /** Set if it is one of the person's own states. */
  readonly dimension?: number;
}

/** A sum whose formulas need only the traits, and the middle of a year of age and of time. */
export interface WholeYearSum {
  readonly sum: Sum;
  readonly traits: readonly Trait[];
  /** Its `x` grows by this rate within each year. */
  readonly growth: number;
  /** The sheet's keys and `where`, and the sum's `x`, as they read the traits. */
  readonly rewritten: ReadonlyMap<Formula, Formula>;
}

/** What the rewriting needs to know of the run. */
export interface Bounds {
  readonly space: StateSpace;
  readonly run: Span;
  /** Nobody is born earlier. */
  readonly firstBirth: number;
}

class Unfit extends Error {}

const isWhole = (formula: Formula): boolean => formula.op === "number" && Number.isInteger(formula.value);
const isOwnState = ({ who, what }: Read): boolean => who === SELF && what === "state";
const isBorn = (formula: Formula): boolean => formula.op === "read" && formula.who === SELF && formula.what === "born";

/** Whether it changes only at events, and cannot be worked out from the person's states and the event's words. */
const needsTrait = (formula: Formula): boolean =>
  !movesWithTime(formula) && !readsFrom(formula, EVENT) && !readsOf(formula).every(isOwnState);

/** Age, the year, or the time since a whole year. */
function isClock(formula: Formula): boolean {
  const [a, b] = argsOf(formula);
  return formula.op === "now" || isAge(formula) || (formula.op === "subtract" && a.op === "now" && isWhole(b));
}

/** What a formula counts in whole widths, if it is such a count. */
function cutByWidth(formula: Formula): Formula | undefined {
  if (formula.op !== "floor") return undefined;
  const [inner] = formula.args;
  const [value, width] = argsOf(inner);
  return inner.op === "divide" && isWhole(width) && (width as { value: number }).value > 0 ? value : inner;
}

/** The rate of an exponential in time alone, such as a discount. */
function rateOfDiscount(formula: Formula): number | undefined {
  if (formula.op !== "exp" || readsOf(formula).length > 0 || !isNumber(nextBreakOf(formula), Infinity))
    return undefined;
  const slope = slopeOf(formula.args[0]);
  return slope?.op === "number" ? slope.value : undefined;
}

/** The same formula, with each discount at the largest value that it has during the run. */
function atLargestDiscounts(formula: Formula, run: Span): Formula {
  if (!("args" in formula)) return formula;
  if (rateOfDiscount(formula) === undefined) {
    return { ...formula, args: formula.args.map((part) => atLargestDiscounts(part, run)) };
  }
  const term = bind(formula);
  return number(Math.max(term.at(0, run.low - 1), term.at(0, run.high + 1)));
}

/** Each method throws `Unfit` where a formula needs more than whole years and traits. */
class Rewriter {
  readonly traits: Trait[] = [];

  constructor(
    private readonly bounds: Bounds,
    private readonly over: Sum["over"],
  ) {}

  steps(formula: Formula): Formula {
    if (formula.op === "number" || (this.over === "people" && readsOf(formula).length === 0)) return formula;
    if (formula.op === "read") return this.read(formula);
    if (formula.op === "now" || formula.op === "nextChange") throw new Unfit();
    if (formula.op === "lookup") return this.lookup(formula);
    const cut = cutByWidth(formula);
    if (this.isTestOfClock(formula) || (cut && isClock(cut))) return formula;
    if (cut && isBorn(cut)) return this.cohort(formula);
    if (TESTS.includes(formula.op) && needsTrait(formula)) {
      return this.forEveryCohort(formula) ?? this.trait({ formula, count: 2 });
    }
    return { op: formula.op, args: formula.args.map((part) => this.steps(part)) };
  }

  /** As `steps`, but the formula may be a product with discounts. Zero has any growth, and so has none here. */
  discounted(formula: Formula): { formula: Formula; growth?: number } {
    const rate = rateOfDiscount(formula);
    if (rate !== undefined) return { formula, growth: rate };
    if (isNumber(formula, 0)) return { formula };
    const { op } = formula;
    const isJoint = op === "multiply" || op === "divide" || op === "add" || op === "subtract" || op === "if";
    if (!isJoint || !movesWithTime(formula)) return { formula: this.steps(formula), growth: 0 };
    const test = op === "if" ? [this.steps(formula.args[0])] : [];
    const [a, b] = formula.args.slice(-2).map((part) => this.discounted(part));
    const whole = { op, args: [...test, a.formula, b.formula] };
    if (op === "multiply" || op === "divide") {
      return { formula: whole, growth: (a.growth ?? 0) + (op === "divide" ? -1 : 1) * (b.growth ?? 0) };
    }
    if ((a.growth ?? b.growth) !== (b.growth ?? a.growth)) throw new Unfit();
    return { formula: whole, growth: a.growth ?? b.growth };
  }

  /** A census or an event can fall on a birthday, so there a whole number must go with the ages above it. */
  private isTestOfClock(formula: Formula): boolean {
    if (formula.op !== "less" && formula.op !== "atMost") return false;
    const [clock, point] = formula.op === "less" ? formula.args : formula.args.toReversed();
    return (isClock(clock) && isWhole(point)) || (this.over === "years" && isClock(point) && isWhole(clock));
  }

  private read(read: Read): Formula {
    const { space } = this.bounds;
    if (read.who === EVENT) return read;
    if (["known", "alive", "observed"].includes(read.what)) return this.trait({ formula: read, count: 2 });
    if (read.what !== "state") throw new Unfit();
    const dimension = space.indexOf(read.name as string);
    if (dimension < 0) return number(HOME);
    const count = space.dimensions[dimension].values.length;
    return this.trait({ formula: read, count, ...(isOwnState(read) && { dimension }) });
  }

  private lookup(lookup: Lookup): Formula {
    const parts = lookup.args.map((part, at): [Formula, readonly number[]] => {
      const cuts = lookup.cuts[at];
      if (isClock(part) && cuts.every(Number.isInteger)) return [part, cuts];
      if (!needsTrait(part)) return [this.steps(part), cuts];
      const groups = [0, ...cuts.map((_, group) => group + 1)];
      return [this.trait({ formula: lookUp([part], [cuts], groups), count: groups.length }), groups.slice(1)];
    });
    return { ...lookup, args: parts.map(([part]) => part), cuts: parts.map(([, cuts]) => cuts) };
  }

  /** The answer to a test of the date of birth against a number, if it is the same for all who can be born. */
  private forEveryCohort(test: Formula): Formula | undefined {
    const parts = argsOf(test);
    if (test.op === "equal" || !parts.some(isBorn) || !parts.some(({ op }) => op === "number")) return undefined;
    const [first, last] = this.forOldestAndYoungest(test);
    return first === last ? number(first) : undefined;
  }

  private forOldestAndYoungest(formula: Formula): number[] {
    const { firstBirth, run } = this.bounds;
    return [firstBirth, run.high].map((born) => bind(formula, { read: () => new Constant(born) }).at(0, 0));
  }

  private cohort(formula: Formula): Formula {
    const [first, last] = this.forOldestAndYoungest(formula);
    const trait = this.trait({ formula: apply("subtract", formula, number(first)), count: last - first + 1 });
    return apply("add", trait, number(first));
  }

  private trait(trait: Trait): Formula {
    const known = this.traits.findIndex((other) => areAlike(other, trait));
    return { op: "read", who: TRAIT, what: String(known >= 0 ? known : this.traits.push(trait) - 1) };
  }
}

export const classesOf = (traits: readonly Trait[]): number => traits.reduce((all, { count }) => all * count, 1);

/** Undefined unless a tally can give the sum. A tally knows no person to blame, so the sum must be surely finite. */
export function inWholeYears(sheet: Sheet, sum: Sum, bounds: Bounds): WholeYearSum | undefined {
  const { formula: x } = sum.x;
  const isSafe = [atLargestDiscounts(x, bounds.run), ...sheet.table.by.map(({ value }) => value.formula)].every(
    isAlwaysFinite,
  );
  if (sum.over === "entrants" || sum.over === "households" || !isSafe) return undefined;
  const rewriter = new Rewriter(bounds, sum.over);
  try {
    const rewritten = new Map(placingOf(sheet).map((formula) => [formula, rewriter.steps(formula)]));
    const { formula, growth = 0 } = sum.over === "years" ? rewriter.discounted(x) : { formula: rewriter.steps(x) };
    const { traits } = rewriter;
    const fits = Math.abs(growth) <= FASTEST_GROWTH && classesOf(traits) <= MAX_CLASSES;
    return fits ? { sum, traits, growth, rewritten: rewritten.set(x, formula) } : undefined;
  } catch (error) {
    if (error instanceof Unfit) return undefined;
    throw error;
  }
}
