import type { Span } from "../engine/time.js";
import { isMoment, parseTime } from "./cells.js";
import { clockLabel } from "./meaning/words/labels.js";

export const CLOCKS = ["age", "year", "duration"] as const;
export type Clock = (typeof CLOCKS)[number];

/** A cell of a clock's column. Where it ends may depend on its neighbours. */
export interface Bound {
  readonly text: string;
  readonly low: number;
  /** `20` is plain and `20-24` a range; `[20,25)`, `85+` and `<1` are exact. */
  readonly form: "plain" | "range" | "exact";
  /** A range's second number, or where an exact bound stops. */
  readonly end: number;
}

/** Like a plain bound, it is below 10,000. A larger one is a slip, such as a date typed as 20200101. */
const NUMBER = String.raw`(0*\d{1,4}(?:\.\d+)?|\.\d+)`;
const RANGE = new RegExp(String.raw`^${NUMBER}\s*[-–—]\s*${NUMBER}$`);
const OPEN = new RegExp(String.raw`^${NUMBER}\s*\+$`);
const HALF_OPEN = new RegExp(String.raw`^\[${NUMBER},${NUMBER}\)$`);
const UNDER = new RegExp(String.raw`^<\s*${NUMBER}$`);

export const BOUND_FORMS: Readonly<Record<Clock, string>> = {
  age: "Write 20, 20-24, [20,25), 85+ or <1.",
  year: "Write 2020, 2020-2024, 2020+ or 2020-07-01.",
  duration: "Write 2, 2-4, 5+ or <1.",
};

export function parseBound(given: string, clock: Clock): Bound | undefined {
  const bound = parseLabel(given, clock) ?? parseLabel(clockLabel(given), clock);
  return bound && { ...bound, text: given };
}

function parseLabel(text: string, clock: Clock): Bound | undefined {
  const plain = parseTime(text);
  if (plain !== undefined) {
    if (!isMoment(plain)) return undefined;
    if (clock !== "year" && (plain < 0 || /^\d+-/.test(text))) return undefined;
    return { text, low: plain, form: "plain", end: plain };
  }
  const range = RANGE.exec(text);
  if (range) {
    const [low, end] = [Number(range[1]), Number(range[2])];
    // "Whole years" means nothing for a range such as 0-0.5, which stops where it says.
    if (Number.isInteger(end)) return end >= low ? { text, low, form: "range", end } : undefined;
    return end > low ? { text, low, form: "exact", end } : undefined;
  }
  const [, from, upTo] = (HALF_OPEN.exec(text) ?? []).map(Number);
  if (upTo > from) return { text, low: from, form: "exact", end: upTo };
  const open = OPEN.exec(text);
  if (open) return { text, low: Number(open[1]), form: "exact", end: Infinity };
  const end = Number(UNDER.exec(text)?.[1]);
  return end > 0 ? { text, low: clock === "year" ? -Infinity : 0, form: "exact", end } : undefined;
}

interface ResolvedBounds {
  /** By a bound's text. A last plain bound is open here. */
  readonly spans: Map<string, Span>;
  /** Ranges whose neighbours do not settle where they end. */
  readonly unsettled: readonly Bound[];
  /** The last plain bounds, and the width of the group before them if there is one. */
  readonly last: readonly Bound[];
  readonly widthBefore?: number;
}

/** Where each of the bounds given for one case ends. */
export function resolveBounds(given: Iterable<Bound>): ResolvedBounds {
  const distinct = new Map<string, Bound>();
  for (const bound of given) distinct.set(bound.text, bound);
  const bounds = [...distinct.values()].sort((a, b) => a.low - b.low);
  const lows = [...new Set(bounds.map((bound) => bound.low))];
  const position = new Map(lows.map((low, index) => [low, index]));

  /** What to add to a range's end, where the next group's start shows it. */
  const shown = ({ low, end }: Bound): number | undefined =>
    end > low && position.has(end) ? 0 : position.has(end + 1) ? 1 : undefined;
  // An abridged life table opens with 0-1 and 1-4, which says nothing about its other ranges.
  const abridged = bounds.some(({ low, end }) => low === 1 && end === 4);
  const witness = (bound: Bound): number | undefined =>
    bound.form !== "range" || (abridged && bound.end === 1) ? undefined : shown(bound);

  let convention = bounds.map(witness).find((added) => added !== undefined);
  const spans = new Map<string, Span>();
  const unsettled: Bound[] = [];
  const last: Bound[] = [];
  for (const bound of bounds) {
    const { text, low, form, end } = bound;
    let high = end;
    if (form === "plain") {
      high = lows[(position.get(low) as number) + 1] ?? Infinity;
      if (high === Infinity) last.push(bound);
    } else if (form === "range") {
      convention = witness(bound) ?? convention;
      const added = end === low ? 1 : (shown(bound) ?? convention);
      if (added === undefined) unsettled.push(bound);
      high = end + (added ?? 1);
    }
    spans.set(text, { low, high });
  }
  const before = bounds.findLast((bound) => bound.low === lows.at(-2));
  const span = before && spans.get(before.text);
  const width = span && span.high - span.low;
  return { spans, unsettled, last, widthBefore: Number.isFinite(width) ? width : undefined };
}
