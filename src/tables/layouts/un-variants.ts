import type { Row } from "../table.js";
import type { Choice, ReadContext } from "./read-context.js";

export const VARIANT: Choice = { key: "variant", plural: "variants", synonyms: ["VarID"] };

/** A long table is split over sheets, whose variants are then "Medium 2015-2050" and "Medium 2050-2100". */
const YEARS = /[\s,]+\(?\d{4}\s?[-–]\s?\d{4}\)?$/;

const isEstimates = (name: string): boolean => /^estimates?$/i.test(name.replace(YEARS, ""));

/** The estimates, with the one projection that is asked for. Where two parts have a year, the earlier stands. */
export function chooseVariant<Item extends Row>(
  rows: readonly Item[],
  labels: (row: Item) => readonly string[],
  year: (row: Item) => string,
  context: ReadContext,
): Item[] {
  const asked = context.keysFor(VARIANT).flatMap((key) => context.query.where[key]);
  const isOnePart = asked.some((name) => YEARS.test(name));
  const named = (row: Item): string[] =>
    labels(row).map((label) => (isOnePart ? label : label.replace(YEARS, "").replace(/ variant$/i, "")));
  const long = (own: readonly string[]): string =>
    asked.some((name) => / variant$/i.test(name)) ? `${own[0]} variant` : "";
  const estimates = rows.filter((row) => isEstimates(labels(row)[0]));
  const projections = rows.filter((row) => !isEstimates(labels(row)[0]));
  const chosen =
    projections.length === 0 || asked.some(isEstimates)
      ? context.choose(VARIANT, rows, named)
      : [...estimates, ...context.choose(VARIANT, projections, named, long)];

  const firstPart = new Map<string, string>();
  return chosen.filter((row) => {
    const [part] = labels(row);
    if (!firstPart.has(year(row))) firstPart.set(year(row), part);
    return firstPart.get(year(row)) === part;
  });
}
