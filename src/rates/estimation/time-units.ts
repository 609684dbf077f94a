/** `cmc` is the century-month code, which is 1 in January 1900. */
export const TIME_UNITS = ["years", "dates", "cmc", "months", "days"] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

export function inYears(value: number, unit: TimeUnit): number {
  if (unit === "cmc") return 1900 + (value - 1) / 12;
  return unit === "months" ? value / 12 : unit === "days" ? value / 365.25 : value;
}
