import type { IndicatorMeaning } from "../engine/indicators.js";
import { INDICATORS as circular } from "./circular/indicators.js";
import { INDICATORS as dynamicChoice } from "./dynamic-choice/indicators.js";
import { INDICATORS as lifecourse } from "./lifecourse/indicators.js";
import { INDICATORS as remittances } from "./remittances/indicators.js";

/** One line for each model. */
const BY_MODEL: readonly Readonly<Record<string, IndicatorMeaning>>[] = [
  lifecourse, // The default model's charts come first.
  circular,
  remittances,
  dynamicChoice,
];

/** Every model's indicators. An experiment's results are bare numbers, so what they mean is looked up here. */
export const MEANINGS: ReadonlyMap<string, IndicatorMeaning> = new Map(BY_MODEL.flatMap(Object.entries));

/** The indicators that a sweep shows if it is asked for none: one at the end, and the others as means. */
export const USUAL_MEASURES = {
  final: "population",
  means: ["births", "deaths", "tfr", "e0", "marriages", "migrants", "migrations"],
} as const;

/** The indicators that a comparison charts, whether or not they differ. */
export const ALWAYS_CHARTED = ["population", "births", "deaths", "migrants", "migrations"];

/** A flow and a stock whose years stand for those of a count that a run lacks. */
export const YEARS_LIKE = { flow: "deaths", stock: "population" } as const;

type Kind = IndicatorMeaning["kind"];

/** The kinds of the indicators that a user's processes add. They come with a run's result, and hold only for it. */
export type IndicatorKinds = Readonly<Record<string, Kind>>;

function isOfKind(indicator: string, added: IndicatorKinds | undefined, ...kinds: Kind[]): boolean {
  const actual = added && Object.hasOwn(added, indicator) ? added[indicator] : MEANINGS.get(indicator)?.kind;
  return kinds.some((kind) => kind === actual);
}

export function isListed(indicator: string): boolean {
  return MEANINGS.has(indicator);
}

/** How an indicator's years make one figure. The mean suits any indicator, and so also one that is not listed. */
export function overTheRun(indicator: string, added?: IndicatorKinds): "total" | "final" | "mean" {
  if (isOfKind(indicator, added, "events", "flow")) return "total";
  return isOfKind(indicator, added, "stock", "stage", "wholeRun") ? "final" : "mean";
}

/** Whether the indicator is dated at a moment, and not over a year. */
export function isStock(indicator: string, added?: IndicatorKinds): boolean {
  return isOfKind(indicator, added, "stock", "stage", "meanOfStock", "wholeRun");
}

export function isWholeRun(indicator: string, added?: IndicatorKinds): boolean {
  return isOfKind(indicator, added, "wholeRun");
}

/** Without migration nobody migrates; but without a budget, wages are unknown, not nil. */
export function isZeroIfAbsent(indicator: string, added?: IndicatorKinds): boolean {
  return isOfKind(indicator, added, "events", "stage");
}
