import type { Display } from "./number-format.js";

/** Dates are days since the start of 1900 or 1904. Excel, unlike LibreOffice, counts a 29 February 1900. */
export type DateSystem = "1900" | "1900 without leap day" | "1904";

const DAY_MILLISECONDS = 86_400_000;

function dateText(serial: number, system: DateSystem): string | undefined {
  let day = Math.floor(Math.round(serial * DAY_MILLISECONDS) / DAY_MILLISECONDS);
  if (system === "1900" && day >= 0 && day <= 60) {
    // Excel shows these two, which are no dates, and a later stage refuses them.
    if (day === 0 || day === 60) return day === 0 ? "1900-01-00" : "1900-02-29";
    day++;
  }
  const origin = system === "1904" ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  return new Date(origin + day * DAY_MILLISECONDS).toJSON()?.split("T")[0];
}

function timeText(days: number): string {
  const seconds = Math.round(Math.abs(days) * 86_400);
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
  return (days < 0 ? "-" : "") + parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
}

/** A fourth decimal shows that this point is a decimal point, whatever the cells of text beside it hold. */
function withClearPoint(number: string): string {
  return number.at(-4) === "." && /^-?[1-9]\d{0,2}\.\d{3}$/.test(number) ? `${number}0` : number;
}

/** The value times a power of ten. The point is moved in the text, because 0.07 × 100 is not 7 in binary. */
function shifted(value: number, places: number): string {
  if (value === 0) return "0";
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const point = Number(exponent) + 1 + places;
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, "0") : "0";
  const fraction = point > 0 ? digits.slice(point) : "0".repeat(-point) + digits;
  return (value < 0 ? "-" : "") + whole + (fraction === "" ? "" : `.${fraction}`);
}

/** A stored number as a cell's text: a date, a time, a padded code, or the number at full precision. */
export function numberText(value: number, { kind, padding }: Display, system: DateSystem): string {
  if (kind === "elapsed" || (kind === "time" && value < 1)) return timeText(value);
  if (kind !== "number") return dateText(value, system) ?? "########";
  if (padding > 0 && Number.isSafeInteger(value) && value >= 0) return String(value).padStart(padding, "0");
  return withClearPoint(String(value));
}

/** The number with the unit that its format shows, if it shows one. */
export function shownText(value: number, { shift, unit }: Display): string | undefined {
  return unit === "" ? undefined : withClearPoint(shifted(value, shift)) + unit;
}
