import { compilable } from "./compiler/compilable.js";
import type { FormulaRate } from "./formula-rate.js";
import { INSTANT } from "./formulas/course.js";

/** A rate that breaks more often than this in one look ahead would keep a run from ending. */
const MAX_PIECES = 100_000;
/** Rounding leaves less hazard than this where a table has none. */
const TRACE = 1e-12;
const MAX_STEPS = 100;
/** In years: a third of a millisecond. */
const PRECISION = 1e-11;

/** Inverts the cumulative hazard of a sum of parts, piece by piece. */
export class RateSum {
  static readonly varying = ["unspent", "faultTime", "isRestless", "soonestEnd", "soonestFault", "spenders"];
  static readonly inlined = ["dueTime", "spend"];
  /** The hazard still to be lived through. Set it before `dueTime`, which takes from it. */
  unspent = Number.NaN;
  /** Where the last search met a rate that is negative or not finite, and stopped. Else Infinity. */
  faultTime = Infinity;
  /** Whether it stopped for too many breaks instead. */
  isRestless = false;
  private soonestEnd = Infinity;
  private soonestFault = Infinity;
  /** How many parts had any hazard in the last stretch. */
  private spenders = 0;

  constructor(private readonly parts: readonly FormulaRate[]) {}

  /** When `unspent` runs out, or Infinity if that is not before `limit`. */
  dueTime(person: number, from: number, limit: number): number {
    this.faultTime = Infinity;
    this.isRestless = false;
    let time = from;
    let stop = limit;
    for (let pieces = 0; time < stop; pieces++) {
      if (pieces === MAX_PIECES) {
        this.isRestless = true;
        return Infinity;
      }
      let end = stop;
      for (const part of this.parts) end = Math.min(end, part.pieceEnd(person, time));
      const spent = this.spend(person, time, end);
      // A fault matters only to someone who gets that far.
      if (this.soonestFault < end) {
        this.faultTime = this.soonestFault;
        stop = this.soonestFault;
      } else if (this.soonestEnd === Infinity && (spent < this.unspent || spent === 0)) {
        this.unspent -= spent;
        time = end;
      } else {
        this.faultTime = Infinity;
        const isAlone = this.spenders === 1 && this.soonestEnd < Infinity;
        const due = isAlone ? this.soonestEnd : this.solve(person, time, Math.min(end, this.soonestEnd));
        this.unspent = 0;
        return due;
      }
    }
    return Infinity;
  }

  /** Events a person-year. */
  at(person: number, time: number): number {
    let rate = 0;
    for (const part of this.parts) rate += part.at(person, time);
    return rate;
  }

  /** Which destination an event at `time` leads to, given a uniform draw. It is -1 if there is no rate then. */
  destination(person: number, time: number, draw: number): number {
    let left = draw * this.at(person, time);
    for (const part of this.parts) {
      const rate = part.at(person, time);
      if (rate > 0 && left <= rate) return part.destination(person, time, Math.min(left / rate, 1 - Number.EPSILON));
      left -= rate;
    }
    return -1;
  }

  private spend(person: number, from: number, to: number): number {
    let sum = 0;
    this.soonestEnd = Infinity;
    this.soonestFault = Infinity;
    this.spenders = 0;
    for (const part of this.parts) {
      const spent = part.spend(person, from, to, this.unspent);
      sum += spent;
      this.spenders += +(spent > TRACE || part.endTime < Infinity);
      this.soonestEnd = Math.min(this.soonestEnd, part.endTime);
      this.soonestFault = Math.min(this.soonestFault, part.faultTime);
    }
    return sum;
  }

  /** Newton's method, which halves its bracket wherever a step would leave it. */
  private solve(person: number, from: number, to: number): number {
    let low = from;
    let high = to;
    let time = to - INSTANT > from ? to - INSTANT : to;
    for (let step = 0; step < MAX_STEPS && high - low > PRECISION; step++) {
      const excess = this.spend(person, from, time) - this.unspent;
      if (excess < 0) low = time;
      else high = time;
      const next = time - excess / this.at(person, time);
      if (Math.abs(next - time) < PRECISION) return time;
      time = next > low && next < high ? next : (low + high) / 2;
    }
    return high;
  }
}

compilable({ code: () => [RateSum], uses: () => [INSTANT, MAX_PIECES, MAX_STEPS, PRECISION, TRACE] });
