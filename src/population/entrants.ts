import { sumOf } from "../engine/collections.js";
import type { Span } from "../engine/time.js";

/** Like people who enter observation: a row of a population, of a list of people or of an immigration table. */
export interface EntrantGroup {
  /** Real people, over the whole of `time`. */
  readonly count: number;
  readonly sex: number;
  /** A position in each of the scenario's dimensions, or -1 where the rates must imply it. */
  readonly states: readonly number[];
  /** Age on entry, spread evenly. Equal ends are an exact age; an infinite end is an open group. */
  readonly age: Span;
  /** When they enter, spread evenly. Founders have both ends at the start. */
  readonly time: Span;
  /** Births so far, where the input gives them. */
  readonly parity?: number;
  /** Years since the given states were entered, where the input gives them. */
  readonly duration?: number;
  /** A value for each of the scenario's attributes, or NaN where `start` must give it. Missing if the input has none. */
  readonly attributes?: readonly number[];
}

export function totalCount(groups: readonly EntrantGroup[]): number {
  return sumOf(groups, ({ count }) => count);
}
