import { decimalYear } from "../engine/time.js";

/** A finite decimal number. Unlike `Number`, it takes neither an empty cell nor 0x10. */
export function parseNumber(text: string): number | undefined {
  if (!/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text)) return undefined;
  const value = Number(text);
  return Number.isFinite(value) ? value : undefined;
}

/** Far above any count or sum of money, and low enough that the product of several stays finite. */
export const LARGEST_NUMBER = 1e18;
export const COMPUTABLE = "Give 0, or a number whose size is from 1e-100 to 1e18.";

/** Whether squares, ratios and products of such numbers neither overflow nor vanish. */
export function isComputable(value: number): boolean {
  return value === 0 || (Math.abs(value) >= 1e-100 && Math.abs(value) <= LARGEST_NUMBER);
}

/** A decimal year, or an ISO date as one. */
export function parseTime(text: string): number | undefined {
  const date = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text);
  return date ? decimalYear(Number(date[1]), Number(date[2]), Number(date[3])) : parseNumber(text);
}

/** Whether a value is a time that a run can have. The limit catches a date typed as 20200101. */
export function isMoment(value: unknown): boolean {
  const time = typeof value === "number" || typeof value === "string" ? parseTime(String(value)) : undefined;
  return time !== undefined && Math.abs(time) < 10_000;
}

/** An age or a year for a message. */
export function brief(value: number): string {
  return String(Number(value.toFixed(4)));
}

/** A number of people for a message. */
export function headcount(value: number): string {
  return value.toLocaleString("en-US", { maximumFractionDigits: value < 100 ? 2 : 0 });
}

/** A count or an amount for a reader, without its fraction. */
export function whole(value: number): string {
  return (Math.round(value) + 0).toLocaleString("en-US");
}

export function percent(share: number, decimals = 1): string {
  return `${(100 * share).toFixed(decimals)}%`;
}
