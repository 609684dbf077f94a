import { matchName } from "../../../tables/meaning/words/labels.js";
import type { InputReader } from "../../../tables/read-source.js";
import type { Given } from "../../model.js";
import type { Location } from "../inputs.js";
import { nameEnding } from "../parameters.js";
import { type CheckedRow, readRows } from "./rows.js";

const EARTH_RADIUS_MILES = 3958.8;
const COUNTRIES = ["origin", "abroad"];
/** The work grows with the square of the places. */
const MAX_ROWS = 500;
const POSITION = ["latitude", "longitude"];

export interface Position {
  readonly latitude: number;
  readonly longitude: number;
}

/** The haversine formula. */
export function greatCircleMiles(a: Position, b: Position): number {
  const radians = Math.PI / 180;
  const haversine = (degrees: number): number => Math.sin((degrees * radians) / 2) ** 2;
  const across = Math.cos(a.latitude * radians) * Math.cos(b.latitude * radians) * haversine(b.longitude - a.longitude);
  return 2 * EARTH_RADIUS_MILES * Math.asin(Math.min(1, Math.sqrt(haversine(b.latitude - a.latitude) + across)));
}

/** Names that differ only in case or punctuation count as the same, since they would share a parameter. */
function namedPosition(row: CheckedRow, heading: string, at: number): Position & { name: string } {
  const name = row.text(heading).replace(/\s+/g, " ");
  if (nameEnding(name) === "") row.refuse(`"${name}" has no letter or digit`, `Give the ${heading} a name.`);
  else row.once(nameEnding(name), `the ${heading} "${name}"`);
  if (at === MAX_ROWS) row.refuse(`there are more than ${MAX_ROWS} ${heading}s`, "Merge some.");
  return { name, latitude: row.number("latitude", -90, 90), longitude: row.number("longitude", -180, 180) };
}

/** Reads the places. Those of the country of origin come first, and otherwise they keep the table's order. */
export async function readPlaces(
  given: Given,
  reader: InputReader,
): Promise<{ places: (Location & Position)[]; origins: number } | undefined> {
  const optional = ["population", "railway", "wage_effect"];
  const headings = { columns: ["place", "country", ...POSITION], optional, numeric: [...POSITION, ...optional] };
  const table = await readRows(given, "places", headings, reader);
  if (!table) return undefined;
  const byCountry: (Location & Position)[][] = [[], []];
  for (const [at, row] of table.rows.entries()) {
    const place = {
      ...namedPosition(row, "place", at),
      ...(row.text("population") !== "" && { population: row.number("population", 0, 1e12) }),
      railway: row.number("railway", 0, 1e6),
      wageEffect: row.number("wage_effect", -1e12, 1e12),
    };
    const country = matchName(row.text("country"), COUNTRIES);
    if (country) byCountry[COUNTRIES.indexOf(country)].push(place);
    else row.refuse(`\`country\` is "${row.text("country")}"`, "Write origin or abroad.");
  }
  const empty = COUNTRIES.find((_, at) => byCountry[at].length === 0);
  if (empty && table.isSound()) table.refuse(`no place has the country "${empty}"`, "Give each country a place.");
  return table.isSound() ? { places: byCountry.flat(), origins: byCountry[0].length } : undefined;
}

export async function readCrossings(
  given: Given,
  reader: InputReader,
): Promise<(Position & { name: string })[] | undefined> {
  const table = await readRows(given, "crossings", { columns: ["crossing", ...POSITION], numeric: POSITION }, reader);
  const crossings = table?.rows.map((row, at) => namedPosition(row, "crossing", at));
  return table?.isSound() ? crossings : undefined;
}
