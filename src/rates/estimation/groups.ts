import type { Span } from "../../engine/time.js";

/** How a clock is cut: at every multiple of a width, or at breaks of which the last may be Infinity. */
export type Groups = { readonly width: number } | { readonly breaks: readonly number[] };

/** The narrowest group, in years. It keeps the number of a clock's groups within what a cell's key can hold. */
export const NARROWEST = 0.01;
export const MAX_GROUPS = 2 ** 14;

/** `5`, `15,20,50` or `0,1,5,85+`. */
export function parseGroups(text: string): Groups | undefined {
  const open = text.trim().endsWith("+");
  const parts = text.replace(/\+\s*$/, "").split(",");
  if (!parts.every((part) => /^\s*(\d{1,15}(\.\d+)?|\.\d+)\s*$/.test(part))) return undefined;
  const numbers = parts.map(Number);
  if (numbers.length === 1 && !open) return numbers[0] >= NARROWEST ? { width: numbers[0] } : undefined;
  const breaks = open ? [...numbers, Infinity] : numbers;
  const rising = breaks.every((value, at) => at === 0 || value > breaks[at - 1]);
  return rising && breaks.length < MAX_GROUPS ? { breaks } : undefined;
}

/** Where group `index` begins. Before a list of breaks lies group -1, and after it one more; both are left out. */
export function edge(groups: Groups, index: number): number {
  if ("width" in groups) return index * groups.width;
  return index < 0 ? -Infinity : (groups.breaks[index] ?? Infinity);
}

export function indexAt(groups: Groups, value: number): number {
  return "width" in groups ? Math.floor(value / groups.width) : groups.breaks.findLastIndex((low) => low <= value);
}

export function isListed(groups: Groups, index: number): boolean {
  return "width" in groups || (index >= 0 && index < groups.breaks.length - 1);
}

export function spanOf(groups: Groups, index: number): Span {
  const tidy = (value: number): number => Number(value.toPrecision(12));
  return { low: tidy(edge(groups, index)), high: tidy(edge(groups, index + 1)) };
}

/**
 * A group as a rate table writes it. A plain number runs on to the next one, so it is used only where `followed` says
 * that the next group has a row too.
 */
export function groupLabel({ low, high }: Span, followed: boolean): string | number {
  if (high === Infinity) return `${low}+`;
  if (!Number.isInteger(low) || !Number.isInteger(high)) return followed ? low : `[${low},${high})`;
  return followed && high === low + 1 ? low : `${low}-${high - 1}`;
}
