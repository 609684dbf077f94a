// Numbers to ASCII without making strings: a large run writes hundreds of millions of them.
// Each function returns the position after what it wrote, and may scribble on the three bytes that follow.

/** The most bytes that one number can take: the largest double has 309 digits. */
export const LONGEST_NUMBER = 320;

const MINUS = 0x2d;
const POINT = 0x2e;
const MILLION = 1_000_000;

/** `(born + 65) - born` can fall short of 65 by a few times 1e-13. That is a birthday, not the moment before one. */
const ARITHMETIC_NOISE = 1e-11;

/** The four digits of 0000 to 9999, first digit in the lowest byte. */
const FOUR_DIGITS = Int32Array.from({ length: 10_000 }, (_, n) => {
  const digit = (unit: number): number => 0x30 + (Math.floor(n / unit) % 10);
  return digit(1000) | (digit(100) << 8) | (digit(10) << 16) | (digit(1) << 24);
});

function putLeadingDigits(out: DataView, at: number, n: number): number {
  const width = n < 100 ? (n < 10 ? 1 : 2) : n < 1000 ? 3 : 4;
  out.setInt32(at, FOUR_DIGITS[n] >> (32 - 8 * width), true);
  return at + width;
}

/** Writes a whole number from 0 to 2³¹ − 1. */
export function putWhole(out: DataView, at: number, n: number): number {
  if (n < 10_000) return putLeadingDigits(out, at, n);
  const high = (n / 10_000) | 0;
  const next = high < 10_000 ? putLeadingDigits(out, at, high) : putWhole(out, at, high);
  out.setInt32(next, FOUR_DIGITS[n - high * 10_000], true);
  return next + 4;
}

function putHuge(out: DataView, at: number, whole: number): number {
  const digits = BigInt(whole).toString();
  for (let index = 0; index < digits.length; index++) out.setUint8(at + index, digits.charCodeAt(index));
  return at + digits.length;
}

function nearestMillionths(fraction: number): number {
  const shifted = fraction * MILLION + 0.5;
  const nearest = shifted | 0;
  const above = shifted - nearest;
  // The product was itself rounded, so next to a tie only exact decimal arithmetic can tell the side.
  return above > 1e-9 && above < 1 - 1e-9 ? nearest : Math.round(Number(fraction.toFixed(6)) * MILLION) | 0;
}

/**
 * The nearest millionths, from 0 to a million. The one exception is that a value is never rounded up into the next
 * year, so that a reader's `floor(age)` agrees with the completed age in the tallies.
 */
function millionthsOfYear(fraction: number, isNegative: boolean): number {
  const millionths = nearestMillionths(fraction);
  if (isNegative) return millionths === 0 && fraction > ARITHMETIC_NOISE ? 1 : millionths;
  return millionths === MILLION && 1 - fraction > ARITHMETIC_NOISE ? MILLION - 1 : millionths;
}

/** The number that a reader gets from what `putYears` writes. */
export function roundedYears(years: number): number {
  const size = Math.abs(years);
  const whole = Math.floor(size);
  const rounded = (whole * MILLION + millionthsOfYear(size - whole, years < 0)) / MILLION;
  return years < 0 && rounded > 0 ? -rounded : rounded;
}

/** Writes years to six decimals, or nothing if they are not finite. */
export function putYears(out: DataView, start: number, years: number): number {
  const size = Math.abs(years);
  if (!(size < Infinity)) return start;
  let at = start;
  let whole = Math.floor(size);
  let millionths = millionthsOfYear(size - whole, years < 0);
  if (years < 0 && (whole > 0 || millionths > 0)) out.setUint8(at++, MINUS);
  if (millionths === MILLION) {
    whole++;
    millionths = 0;
  }
  at = whole < 2 ** 31 ? putWhole(out, at, whole | 0) : putHuge(out, at, whole);
  const firstTwo = (millionths / 10_000) | 0;
  out.setInt32(at, ((FOUR_DIGITS[firstTwo] >> 16) << 8) | POINT, true);
  out.setInt32(at + 3, FOUR_DIGITS[millionths - firstTwo * 10_000], true);
  return at + 7;
}

/** The nearest number with six decimals. Unlike a time, it may be rounded up to a whole number. */
export const sixDecimals = (value: number): number => Number(value.toFixed(6)) + 0;
