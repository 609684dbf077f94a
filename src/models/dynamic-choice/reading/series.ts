import { sumOf } from "../../../engine/collections.js";
import { byYear, type Series } from "../../../engine/series.js";
import { matchName } from "../../../tables/meaning/words/labels.js";
import { suggest } from "../../../tables/nearest.js";
import type { InputReader } from "../../../tables/read-source.js";
import type { Given } from "../../model.js";
import type { OriginWages } from "../inputs.js";
import { nameEnding } from "../parameters.js";
import { readRows } from "./rows.js";

type Yearly = Record<string, number>;

export async function readOriginWages(
  given: Given,
  groups: readonly string[],
  reader: InputReader,
): Promise<OriginWages | undefined> {
  const terms = ["constant", "age", "age_squared", "male", ...groups.map((group) => `education_${nameEnding(group)}`)];
  const columns = ["year", ...terms];
  const table = await readRows(given, "originWages", { columns, numeric: columns }, reader);
  if (!table) return undefined;
  const series = terms.map((): Yearly => ({}));
  for (const row of table.rows) {
    const year = row.year();
    row.once(`${year}`, `${year}`);
    for (const [at, term] of terms.entries()) series[at][year] = row.number(term, -1e12, 1e12);
  }
  const [constant, age, ageSquared, male, ...education] = series;
  return table.isSound() ? { constant, age, ageSquared, male, education } : undefined;
}

/** Reads a series of enforcement for each crossing. */
export async function readEnforcement(
  given: Given,
  crossings: readonly string[],
  reader: InputReader,
): Promise<Yearly[] | undefined> {
  const numeric = ["year", "value"];
  const table = await readRows(given, "enforcement", { columns: ["crossing", ...numeric], numeric }, reader);
  if (!table) return undefined;
  const series = crossings.map((): Yearly => ({}));
  for (const row of table.rows) {
    const [written, year, value] = [row.text("crossing"), row.year(), row.number("value", 0, 1e12)];
    const name = matchName(written, crossings);
    if (name === undefined) row.refuse(`"${written}" is not in \`crossings\``, suggest(written, crossings));
    else {
      row.once(`${year} ${name}`, `${name} in ${year}`);
      series[crossings.indexOf(name)][year] = value;
    }
  }
  const bare = crossings.filter((_, at) => Object.keys(series[at]).length === 0);
  if (bare.length > 0 && table.isSound()) {
    table.refuse(`there is no enforcement for ${bare.join(", ")}`, "Give each crossing a row, with 0 if it has none.");
  }
  return table.isSound() ? series : undefined;
}

/**
 * Lessem (2017), section 6.2: the fitted values of one least-squares line, through every crossing and year, of
 * enforcement on its level `lag` years before. Where no line can be drawn, the levels stand as they are.
 */
export function predictedEnforcement(levels: readonly Yearly[], lag: number): readonly Series[] {
  const given = [...new Set(levels.flatMap(Object.keys))].map(Number);
  const [first, last] = [Math.min(...given), Math.max(...given)];
  const years = Array.from({ length: last - first + 1 }, (_, at) => first + at);
  const curves = levels.map(byYear);
  const pairs = curves.flatMap((level) => years.slice(lag).map((year) => [level(year - lag), level(year)]));
  if (lag === 0 || pairs.every(([before]) => before === pairs[0][0])) return levels;
  const mean = (of: (pair: number[]) => number): number => sumOf(pairs, (pair) => of(pair)) / pairs.length;
  const [x, y] = [mean(([before]) => before), mean(([, now]) => now)];
  const slope = mean(([before, now]) => (before - x) * (now - y)) / mean(([before]) => (before - x) ** 2);
  return curves.map((level) =>
    Object.fromEntries(years.map((year) => [year, Math.max(0, y + slope * (level(year - lag) - x))])),
  );
}
