import { KEEP_LESS, MAX_STREAMED_BYTES, megabytes } from "../limits.js";
import { nearest, suggest } from "../nearest.js";
import type { Findings } from "../problems.js";
import { texts } from "../source-schema.js";
import { refuse } from "./content.js";
import { isPlaceName, NotFilterable, type PlaceChoice, PlaceFilter } from "./place-filter.js";
import type { RawOptions } from "./raw-file.js";

/** What to do about a file that is too large, where no place has been chosen. It has no full stop. */
const CHOOSE_A_PLACE = `If the file has a column of places, choose one with \`where\`, as in \`where: { country: Mali }\` or --where country=Mali. Otherwise ${KEEP_LESS.toLowerCase()}`;

export function refuseEndless(file: string): never {
  const cause = `this unpacks to over ${megabytes(MAX_STREAMED_BYTES)}, which is the limit even for one place`;
  return refuse({ file, cause, fix: `${KEEP_LESS}.` });
}

/** All of a source's options that decide which rows of a large file are kept. Undefined if they choose no place. */
export function placeChoice({ where = {}, columns = {} }: RawOptions): PlaceChoice | undefined {
  const key = Object.keys(where).find(isPlaceName);
  if (key === undefined) return undefined;
  return {
    key,
    values: texts(where[key]),
    headings: [key, ...Object.keys(columns).filter((name) => columns[name] === key)],
  };
}

/**
 * Reads a large file for the places that `where` chooses, by way of `read`. Where that is not possible or not safe, the
 * file is to be read whole, and `cure` is the advice to give if it is too large for that.
 */
export async function readChosenPlaces<Part>(
  file: string,
  options: RawOptions,
  findings: Findings,
  read: (filter: PlaceFilter) => Promise<Part>,
): Promise<{ part: Part } | { cure: string }> {
  const choice = placeChoice(options);
  if (choice === undefined) return { cure: CHOOSE_A_PLACE };
  const { key, values } = choice;
  const filter = new PlaceFilter(choice);
  try {
    const part = await read(filter);
    for (const value of filter.unmatched) {
      const names = [...filter.names];
      const cause = `the file has no ${key} "${value}"`;
      if (filter.isUn || nearest(value, names)) refuse({ file, cause, fix: suggest(value, names) });
      // A layout may know the place by a name that the file does not spell.
      throw new NotFilterable(`no row has the ${key} "${value}"`);
    }
    const cause = `the file is large, so the rows of places other than ${values.join(", ")} are passed over`;
    findings.notes.push({ file, cause });
    return { part };
  } catch (error) {
    if (!(error instanceof NotFilterable)) throw error;
    return { cure: `\`where\` cannot make the file smaller, as ${error.message}. ${KEEP_LESS}` };
  }
}
