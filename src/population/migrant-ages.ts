import { sumOf } from "../engine/collections.js";
import type { Span } from "../engine/time.js";
import type { EntrantGroup } from "./entrants.js";

/** A cohort's band of the Lexis diagram is laid out as this many rectangles. */
const STEPS = 10;

/** `count` is people a year, and `ageAt` says when in the period they have `age`. */
export interface MigrantRow extends Pick<EntrantGroup, "count" | "sex" | "states" | "age" | "attributes"> {
  readonly period: Span;
  readonly ageAt: "move" | "start" | "end";
}

/** The row's parts by age at the move, each with its own people a year. */
function byAgeAtMove(row: MigrantRow): MigrantRow[] {
  const { period, ageAt, age } = row;
  if (ageAt === "move") return [row];
  const cut = (step: number): number =>
    step === STEPS ? period.high : period.low + ((period.high - period.low) * step) / STEPS;
  const steps = Array.from({ length: STEPS }, (_, step) => {
    const shift = cut(step + 0.5) - (ageAt === "start" ? period.low : period.high);
    const [low, high] = [Math.max(0, age.low + shift), age.high + shift];
    // Those born in the period can move only once they are born, so more of them move late in it.
    const born = age.high === Infinity ? 1 : Math.max(0, high - low) / (age.high - age.low);
    return { born, age: { low, high }, period: { low: cut(step), high: cut(step + 1) } };
  });
  const total = sumOf(steps, ({ born }) => born);
  // A group so young that it is born only within the last step moves within that step.
  if (total === 0) return [{ ...row, period: steps[STEPS - 1].period, count: row.count * STEPS }];
  return steps.map(({ born, age, period }) => ({ ...row, age, period, count: (row.count * STEPS * born) / total }));
}

/** Those of a row who move during the run, by age at the move. */
export function migrantsDuring(run: Span, row: MigrantRow): EntrantGroup[] {
  return byAgeAtMove(row).flatMap(({ count, sex, states, age, attributes, period }) => {
    const time = { low: Math.max(period.low, run.low), high: Math.min(period.high, run.high) };
    return count !== 0 && time.high > time.low
      ? [{ count: count * (time.high - time.low), sex, states, age, time, ...(attributes && { attributes }) }]
      : [];
  });
}
