import { groupBy, sumOf } from "../../engine/collections.js";
import { parseNumber } from "../cells.js";
import { type Figure, type Reading, scaled, schedules, tidy } from "./figures.js";
import type { ReadContext } from "./read-context.js";

/** The day of its year on which a population was counted. "Legacy" is 1 July, beside periods that begin then too. */
export type CountedOn = "1 January" | "1 July" | "31 December" | "legacy";

export const DOWNLOAD_COUNTS = "Download the UN's numbers of people by age and sex, such as PopulationByAge5GroupSex.";
/** Assumed: how far rounding takes a sum of percentages from 100. */
const ROUNDING = 0.1;
/** Assumed: more people of one sex than the world has in any variant. */
const MAX_PEOPLE = 2e10;

/** Refuses percentages, which add up to 100 in every year: for each sex, or for the two together. */
function checkNotPercentages(figures: readonly Figure[], context: ReadContext): void {
  const known = figures.filter(({ value }) => !Number.isNaN(value));
  const years = [...groupBy(known, ({ of }) => of.year).values()];
  const bySex = schedules(known);
  const addUp = (parts: readonly (readonly Figure[])[]): boolean =>
    parts.every((part) => part.length > 1 && Math.abs(sumOf(part, ({ value }) => value) - 100) < ROUNDING);
  const parts = known.length === 0 ? undefined : [bySex, years].find(addUp);
  if (parts === undefined) return;
  const proof = parts.length === 1 ? " If these are 100,000 people, keep a second year in the file." : "";
  context.refuse("these numbers add up to 100, so they are percentages, and not people", DOWNLOAD_COUNTS + proof);
}

/** People at exact dates, from counts in which 1 stands for `unit` people. */
export function population(figures: readonly Figure[], on: CountedOn, unit: number, context: ReadContext): Reading {
  checkNotPercentages(figures, context);
  if (unit === 1000) {
    if (schedules(figures).some((ages) => unit * sumOf(ages, ({ value }) => value) > MAX_PEOPLE)) {
      const cause = "the UN's counts are in thousands, and these would be more people than the world has";
      context.refuse(
        cause,
        "Use the file as it was downloaded, or write it with the columns year, sex, age and count.",
      );
    }
    context.note("populations are in thousands, and are multiplied by 1,000");
  }
  const shift = { "1 January": 0, legacy: 0, "1 July": 0.5, "31 December": 1 }[on];
  context.note(
    on === "legacy"
      ? "populations are those of 1 July, and 1 July 2020 is read as 2020, as in the UN's five-year periods"
      : `populations are those of ${on}, so the file's 2020 is read as ${2020 + shift}`,
  );
  const dated = figures.map((figure) => {
    const { line, of } = figure;
    const year =
      parseNumber(of.year) ?? context.refuse(`cannot read year "${of.year}"`, "Write one year, as in 2020.", line);
    return { ...figure, of: { ...of, year: `${year + shift}` } };
  });
  return tidy(
    "population",
    scaled(dated, () => unit),
    context,
  );
}
