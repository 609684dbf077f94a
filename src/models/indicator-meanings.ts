import type { IndicatorMeaning } from "../engine/indicators.js";
import { INDICATORS as circular } from "./circular/indicators.js";
import { INDICATORS as dynamicChoice } from "./dynamic-choice/indicators.js";
import { INDICATORS as lifecourse } from "./lifecourse/indicators.js";
import { INDICATORS as remittances } from "./remittances/indicators.js";

/** Every model's indicators. An experiment's results are bare numbers, so what they mean is looked up here. */
export const MEANINGS: ReadonlyMap<string, IndicatorMeaning> = new Map(
  [lifecourse, circular, remittances, dynamicChoice].flatMap(Object.entries),
);

const isOfKind = (indicator: string, ...kinds: IndicatorMeaning["kind"][]): boolean =>
  kinds.some((kind) => kind === MEANINGS.get(indicator)?.kind);

export function isListed(indicator: string): boolean {
  return MEANINGS.has(indicator);
}

/** How an indicator's years make one figure. The mean suits any indicator, and so also one that is not listed. */
export function overTheRun(indicator: string): "total" | "final" | "mean" {
  if (isOfKind(indicator, "events", "flow")) return "total";
  return isOfKind(indicator, "stock", "stage", "wholeRun") ? "final" : "mean";
}

/** Whether it is dated at a moment, and not over a year. */
export function isStock(indicator: string): boolean {
  return isOfKind(indicator, "stock", "stage", "meanOfStock", "wholeRun");
}

export function isWholeRun(indicator: string): boolean {
  return isOfKind(indicator, "wholeRun");
}

/** Without migration nobody migrates; but without a budget, wages are unknown, not nil. */
export function isZeroIfAbsent(indicator: string): boolean {
  return isOfKind(indicator, "events", "stage");
}
