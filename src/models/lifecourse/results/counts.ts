import type { Calendar } from "../../../engine/indicators.js";
import type { EventKind } from "../../../engine/journal.js";
import type { StateSpace } from "../../../engine/states.js";
import type { TallyVisitor } from "../../../engine/tally.js";

/** Stocks, person-years and events by year and age, however they were come by. */
export interface Counts {
  readonly calendar: Calendar;
  readonly space: StateSpace;
  readonly kinds: readonly EventKind[];
  readonly weight: number;
  /** False for expected values. */
  readonly isSample: boolean;
  visit(visitor: TallyVisitor): void;
}
