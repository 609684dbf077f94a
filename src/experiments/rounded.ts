/** A figure for reading, to some significant digits, or to the unit if it has more than those. */
export function rounded(value: number | null, digits = 4): string {
  if (value === null || !Number.isFinite(value)) return "none";
  const precision =
    Math.abs(value) >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
  return Math.abs(value) < 1e-6 && value !== 0 ? value.toExponential(1) : (value + 0).toLocaleString("en", precision);
}
