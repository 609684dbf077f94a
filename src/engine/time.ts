// Time is a decimal year on the Gregorian calendar: 2000 is the start of 1 January 2000, and each year has length 1.

/** From `low` up to, but not including, `high`. Either end may be infinite. */
export interface Span {
  readonly low: number;
  readonly high: number;
}

export const ALWAYS: Span = { low: -Infinity, high: Infinity };

const COMMON_YEAR = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const LEAP_YEAR = COMMON_YEAR.map((days, month) => (month < 2 ? days : days + 1));

/** The days of `year` that have passed when 0, 1, … 12 of its months have. */
export function daysBeforeMonths(year: number): readonly number[] {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? LEAP_YEAR : COMMON_YEAR;
}

/** The start of a day (January is month 1), or undefined if there is no such day. */
export function decimalYear(year: number, month: number, day: number): number | undefined {
  const before = daysBeforeMonths(year);
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= before[month] - before[month - 1])) return undefined;
  return year + (before[month - 1] + day - 1) / before[12];
}

/** In days. A run's files give times to six decimals, which can put a midnight this far into the day before. */
const ROUNDING = 366 * 5e-7;

/** The whole days of its year that have passed at `time`. */
function daysPassed(time: number): number {
  const year = Math.floor(time);
  const length = daysBeforeMonths(year)[12];
  return Math.min(length - 1, Math.floor((time - year) * length + ROUNDING));
}

/** The day that holds `time`, as 2000-01-31. */
export function isoDate(time: number): string {
  const date = new Date(0);
  date.setUTCFullYear(Math.floor(time), 0, 1 + daysPassed(time));
  return date.toISOString().slice(0, -14);
}

const DAYS_BEFORE_MARCH = 59;

/**
 * The time `years` after the date `origin`. Adding whole years to a decimal year would miss the birthday by up to a
 * day, as leap years come and go. In a common year, 29 February's anniversary is 1 March.
 */
export function anniversary(origin: number, years: number): number {
  if (!Number.isFinite(years)) return years;
  const whole = Math.floor(years);
  if (whole < years) {
    const last = anniversary(origin, whole);
    return last + (years - whole) * (anniversary(origin, whole + 1) - last);
  }
  const year = Math.floor(origin);
  const length = daysBeforeMonths(year)[12];
  const laterLength = daysBeforeMonths(year + whole)[12];
  const day = (origin - year) * length;
  const pastFebruary = day + 1e-6 >= DAYS_BEFORE_MARCH + length - 365;
  return year + whole + (pastFebruary ? day + laterLength - length : day) / laterLength;
}
