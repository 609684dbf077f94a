import type { Span } from "../engine/time.js";
import type { Clock } from "../tables/bounds.js";
import { brief } from "../tables/cells.js";

/** All ages, or all durations. */
export const FROM_ZERO: Span = { low: 0, high: Infinity };

/** States how a bound was read. */
export function reading(clock: Clock, text: string, { low, high }: Span): string {
  const extent =
    high === Infinity ? `${brief(low)} and over` : `from ${brief(low)} up to, but not including, ${brief(high)}`;
  return `${clock} "${text}" is read as ${extent}`;
}

export interface Segment<Item> extends Span {
  readonly items: Item[];
}

/** Cuts the line at every end of the items' spans. Each piece lists the items that cover it, which may be none. */
export function segments<Item>(items: readonly Item[], spanOf: (item: Item) => Span): Segment<Item>[] {
  const spans = items.map(spanOf);
  const ends = new Set<number>();
  for (const { low, high } of spans) ends.add(low).add(high);
  const cuts = [...ends].sort((a, b) => a - b);
  const position = new Map(cuts.map((cut, index) => [cut, index]));
  const pieces = cuts.slice(1).map((high, index): Segment<Item> => ({ low: cuts[index], high, items: [] }));
  for (const [index, { low, high }] of spans.entries()) {
    for (let at = position.get(low) as number; cuts[at] < high; at++) pieces[at].items.push(items[index]);
  }
  return pieces;
}

/** The same extent as disjoint spans in order, with those that touch joined. */
export function union(spans: readonly Span[]): Span[] {
  const joined: { low: number; high: number }[] = [];
  for (const { low, high } of spans.toSorted((a, b) => a.low - b.low)) {
    const last = joined.at(-1);
    if (last && low <= last.high) last.high = Math.max(last.high, high);
    else joined.push({ low, high });
  }
  return joined;
}
