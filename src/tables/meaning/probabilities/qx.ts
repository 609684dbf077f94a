// Probabilities of an event (a life table's qx) become rates here, for publishers' files and users' own tables alike.
import type { Span } from "../../../engine/time.js";
import { type AgeRate, openGroupRate } from "./open-age.js";

/** The constant rate under which an event has this probability within `years`. */
export const rateOfProbability = (probability: number, years: number): number => -Math.log1p(-probability) / years;

/** Turns one schedule of qx into rates. Its age groups must be given from the youngest on. */
export class QxSchedule {
  private readonly closed: AgeRate[] = [];

  /** The oldest closed group so far. */
  get last(): AgeRate | undefined {
    return this.closed.at(-1);
  }

  /** The rate of a closed age group. `years` is the time that `qx` is over, where that is not the group's width. */
  closedRate({ low, high }: Span, qx: number, years = high - low): number {
    const rate = rateOfProbability(qx, years);
    this.closed.push({ low, high, rate });
    return rate;
  }

  /** The rate of the open group from `age` on, whose qx of 1 gives none. Undefined without a positive rate before it. */
  openRate(age: number): ReturnType<typeof openGroupRate> {
    return openGroupRate(this.closed, age);
  }
}
