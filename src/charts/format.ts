import { isoDate } from "../engine/time.js";

/** A count of people or events, in millions or billions where it is that large. */
export function formatCount(count: number): string {
  if (count >= 999.95e6) return `${(count / 1e9).toFixed(2)} billion`;
  if (count >= 999_999.5) return `${(count / 1e6).toFixed(count < 1e7 ? 2 : 1)} million`;
  return count.toLocaleString("en", count < 10 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });
}

/** A whole year as it is, and any other time as a date. */
export function formatTime(time: number): string {
  return Number.isInteger(time) ? String(time) : isoDate(time);
}

/** A figure of any size and sign for a table: at least `digits` significant digits, and every whole one. */
export function formatFigure(value: number, digits = 4): string {
  const isLarge = Math.abs(value) >= 10 ** (digits - 1);
  return (value + 0).toLocaleString(
    "en",
    isLarge ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits },
  );
}
