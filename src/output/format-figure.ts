/** A figure of any size and sign for a table: at least `digits` significant digits, and every whole one. */
export function formatFigure(value: number, digits = 4): string {
  const isLarge = Math.abs(value) >= 10 ** (digits - 1);
  return (value + 0).toLocaleString(
    "en",
    isLarge ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits },
  );
}
