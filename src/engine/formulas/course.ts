import { compilable } from "../compiler/compilable.js";
import { earlier, growthOf, isStepwise, nextBreakOf, nextZero, powerOf, slopeOf } from "./calculus.js";
import { type Formula, isNumber } from "./formula.js";
import { Quadrature } from "./quadrature.js";
import { bind, type Term } from "./terms.js";

/** In years: a thirtieth of a second. A piece is read this far past its start, where rounding cannot pick the one before. */
export const INSTANT = 1e-9;
/** In years: half a minute. */
const EDGE = 1e-6;
/** A curve with no closed form is summed over at most this many years at a time, so that no feature is stepped over. */
const LONGEST_CURVED_PIECE = 10;

/** A power's straight line, and its exponent. */
interface PowerTerms {
  readonly base: Term;
  readonly slope: Term;
  readonly exponent: Term;
}

/**
 * A formula's course through time, for a person to whom nothing happens. It falls into pieces, and is smooth on each.
 * Steps, exponentials and powers are integrated and inverted in closed form, and other curves by quadrature.
 */
export class Course {
  static readonly varying = ["faultTime", "first"];
  static readonly inlined = ["pieceEnd", "integral", "justAfter"];
  readonly term: Term;
  readonly isStepwise: boolean;
  /** Whether `timeToReach` can be used. */
  readonly isInvertible: boolean;
  /** A time at which the last integral met a value that is not finite, or is below `lowest`. Else Infinity. */
  faultTime = Infinity;
  /** The value at the start of the last integral. */
  private first = Number.NaN;
  private readonly nextBreak: Term | undefined;
  private readonly growth: Term | undefined;
  private readonly power: PowerTerms | undefined;
  private readonly quadrature: Quadrature | undefined;

  /** `termOf` binds the formula and those derived from it, usually in a snapshot. */
  constructor(
    formula: Formula,
    termOf: (formula: Formula) => Term = bind,
    private readonly lowest = -Number.MAX_VALUE,
  ) {
    this.term = termOf(formula);
    this.isStepwise = isStepwise(formula);
    const growth = this.isStepwise ? undefined : growthOf(formula);
    const power = this.isStepwise || growth ? undefined : powerOf(formula);
    const breaks = power ? earlier(nextBreakOf(formula), nextZero(power.base) as Formula) : nextBreakOf(formula);
    this.nextBreak = isNumber(breaks, Infinity) ? undefined : termOf(breaks);
    this.growth = growth && termOf(growth);
    this.power = power && {
      base: termOf(power.base),
      slope: termOf(slopeOf(power.base) as Formula),
      exponent: termOf(power.exponent),
    };
    this.isInvertible = this.isStepwise || growth !== undefined || power !== undefined;
    this.quadrature = this.isInvertible ? undefined : new Quadrature(this.term, lowest);
  }

  /** Its value as the piece that starts at `time` begins. */
  justAfter(person: number, time: number): number {
    return this.term.at(person, time + INSTANT);
  }

  isAllowed(value: number): boolean {
    return value >= this.lowest && value < Infinity;
  }

  /** The end of the piece that starts at `time`. It may be Infinity. */
  pieceEnd(person: number, time: number): number {
    const longest = this.quadrature === undefined ? Infinity : time + LONGEST_CURVED_PIECE;
    if (this.nextBreak === undefined) return longest;
    return Math.min(longest, Math.max(time + INSTANT, this.nextBreak.at(person, time + INSTANT)));
  }

  /** Over a finite stretch of one piece. It means nothing if it sets `faultTime`. */
  integral(person: number, from: number, to: number): number {
    const { growth, power, quadrature } = this;
    if (quadrature !== undefined) {
      // A stretch that only rounding has made would be read on the wrong side of a break.
      const sum = to - from > INSTANT ? quadrature.integral(person, from, to) : 0;
      this.faultTime = to - from > INSTANT ? quadrature.faultTime : Infinity;
      return sum;
    }
    if (power !== undefined) return this.powerIntegral(power, person, from, to);
    const first = this.justAfter(person, from);
    this.first = first;
    this.faultTime = this.isAllowed(first) ? Infinity : from;
    if (growth === undefined) return first * (to - from);
    if (first === 0) this.checkUnderflow(person, from, to);
    const rate = growth.at(person, from + INSTANT);
    return rate === 0 || first === 0 ? first * (to - from) : (first * Math.expm1(rate * (to - from))) / rate;
  }

  /** When the integral that was last taken, with the same arguments, reaches `amount`. It must do so by `to`. */
  timeToReach(person: number, from: number, to: number, amount: number): number {
    const { growth, power } = this;
    if (power !== undefined) return this.powerTime(power, person, from, to, amount);
    const wait = amount / this.first;
    const rate = growth === undefined ? 0 : growth.at(person, from + INSTANT);
    return from + (rate === 0 ? wait : Math.log1p(rate * wait) / rate);
  }

  /** A curve that is too small to hold where it is read would be taken for 0 throughout. */
  private checkUnderflow(person: number, from: number, to: number): void {
    if (to - from > 2 * EDGE && Math.abs(this.term.at(person, to - EDGE)) > 0) this.faultTime = from;
  }

  /** The formula is read at a point inside the stretch, since it may be 0 or infinite at either end. */
  private powerIntegral(power: PowerTerms, person: number, from: number, to: number): number {
    const point = from + Math.max(INSTANT, Math.min(1, (to - from) / 2));
    const value = this.term.at(person, point);
    this.faultTime = this.isAllowed(value) ? Infinity : from;
    if (value === 0) this.checkUnderflow(person, from, to);
    const pace = power.slope.at(person, point) / power.base.at(person, point);
    if (value === 0 || isFlat(pace, to - from)) return value * (to - from);
    const order = power.exponent.at(person, point) + 1;
    const start = powerPrimitive(pace * (from - point), order);
    if (!Number.isFinite(start)) this.faultTime = from;
    return (value * (powerPrimitive(pace * (to - point), order) - start)) / pace;
  }

  private powerTime(power: PowerTerms, person: number, from: number, to: number, amount: number): number {
    const point = from + Math.max(INSTANT, Math.min(1, (to - from) / 2));
    const value = this.term.at(person, point);
    const pace = power.slope.at(person, point) / power.base.at(person, point);
    if (isFlat(pace, to - from)) return from + amount / value;
    const order = power.exponent.at(person, point) + 1;
    const target = powerPrimitive(pace * (from - point), order) + (amount * pace) / value;
    return point + Math.expm1(order === 0 ? target : Math.log1p(Math.max(-1, order * target)) / order) / pace;
  }
}

/** Whether a line that changes by the share `pace` a year stays the same for `years`. A line at 0 has no pace. */
function isFlat(pace: number, years: number): boolean {
  return !(Math.abs(pace * years) > Number.EPSILON && Number.isFinite(pace));
}

/** The integral of `(1 + x) ^ (order - 1)` from 0 to `end`. An end within rounding of -1 is taken for -1. */
function powerPrimitive(end: number, order: number): number {
  const logarithm = end < INSTANT - 1 ? -Infinity : Math.log1p(end);
  return order === 0 ? logarithm : Math.expm1(order * logarithm) / order;
}

compilable({ code: () => [Course, isFlat, powerPrimitive], uses: () => [EDGE, INSTANT, LONGEST_CURVED_PIECE] });
