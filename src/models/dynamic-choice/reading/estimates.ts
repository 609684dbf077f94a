import { matchName } from "../../../tables/meaning/words/labels.js";
import { suggest } from "../../../tables/nearest.js";
import type { Place } from "../../../tables/problems.js";
import type { InputReader } from "../../../tables/read-source.js";
import type { Given } from "../../model.js";
import { matchShares } from "../household.js";
import { MATCH_SHARES, type Parameters, parameterBounds } from "../parameters.js";
import { rangeFix, readRows } from "./rows.js";

const MAX_NAMED = 10;

/** The table of `estimates`, overlaid with the scenario's `parameters`. Together they must give each of `names`. */
export async function readParameters(
  given: Given,
  overrides: Parameters,
  names: readonly string[],
  reader: InputReader,
): Promise<Parameters | undefined> {
  const headings = { columns: ["parameter", "value"], numeric: ["value"], allowsOthers: true };
  const table = await readRows(given, "estimates", headings, reader);
  if (!table) return undefined;
  const { errors } = reader.findings;
  const inTable = table.rows.map((row) => matchName(row.text("parameter"), names));
  // After a crossing is renamed, the name that is wanted is one still lacking, however unlike the old one.
  const lacking = names.filter((name) => !inTable.includes(name) && !Object.hasOwn(overrides, name));
  const values: Record<string, number> = {};
  /** Where each match share was given, in order. */
  const sharesAt: Place[] = [];

  function take(written: string, name: string | undefined, value: number, place: Place): void {
    if (name === undefined) {
      errors.push({
        ...place,
        cause: `unknown parameter "${written}"`,
        fix: suggest(written, lacking.length > 0 ? lacking : names),
      });
      return;
    }
    const [least, most] = parameterBounds(name);
    if (!(value >= least && value <= most)) {
      errors.push({ ...place, cause: `\`${name}\` cannot be ${value}`, fix: rangeFix(least, most) });
    }
    values[name] = value;
    if (MATCH_SHARES.includes(name)) sharesAt.push(place);
  }

  for (const [at, row] of table.rows.entries()) {
    const name = inTable[at];
    if (name) row.once(name, `\`${name}\``);
    take(row.text("parameter"), name, Number(row.text("value")), row.place);
  }
  for (const [name, value] of Object.entries(overrides)) {
    take(name, names.includes(name) ? name : undefined, value, reader.place(["parameters", name]));
  }
  if (!table.isSound()) return undefined;

  if (lacking.length > 0) {
    const more = lacking.length > MAX_NAMED ? `, and ${lacking.length - MAX_NAMED} more` : "";
    const cause = `there is no value for ${lacking.slice(0, MAX_NAMED).join(", ")}${more}`;
    table.refuse(cause, "Add a row for each, with 0 for a term that is to have no effect.");
  } else if (matchShares(values).some((row) => row.some((share) => share < 0))) {
    errors.push({
      ...sharesAt.at(-1),
      cause: "the four `match_` shares leave a negative share for a pair with a high match",
      fix: "Keep each spouse's low and medium matches to a third at most, and the four together to a third at least.",
    });
  }
  return table.isSound() ? values : undefined;
}
