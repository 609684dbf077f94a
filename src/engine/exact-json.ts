/** Plain data as a text to compare or look up by. JSON alone would write NaN and every infinity as null. */
export function exactJson(data: unknown): string {
  return JSON.stringify(data, (_, value) => (typeof value === "number" ? String(value) : value));
}
