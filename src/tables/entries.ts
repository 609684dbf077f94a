import { z } from "zod";
import { isMap } from "./source-schema.js";

/** A list of entries, or a map of them by name. Maps merge, so a scenario can add to the entries that it extends. */
export function listedOrNamed<Entry extends z.ZodType>(
  entry: Entry,
): z.ZodUnion<[z.ZodArray<Entry>, z.ZodRecord<z.ZodString, Entry>]> {
  return z.union([z.array(entry), z.record(z.string(), entry)]);
}

/** Each entry with its position or name. A value of any other kind has none. */
export function entriesOf(value: unknown): [key: string | number, entry: unknown][] {
  if (Array.isArray(value)) return [...value.entries()];
  return isMap(value) ? Object.entries(value) : [];
}
