import { sumOf } from "../../engine/collections.js";
import { deathRates, fromProbabilities } from "./death-rates.js";
import { type Figure, type Reading, scaled, schedules, tidy } from "./figures.js";
import type { Choice, ReadContext } from "./read-context.js";
import { type CountedOn, population } from "./un-population.js";

export type Measure = "mx" | "qx" | "asfr" | "pattern" | "population" | "migration" | "tfr" | "e0" | "sexRatio";

export const INDICATOR: Choice = { key: "indicator", plural: "indicators" };

function yearsIn(period: string): number {
  const [first, next] = period.split("-").map(Number);
  return next === undefined ? 1 : next - first;
}

/** Years of age in a group. The UN's fertility has no open group. */
function widthOf(age: string): number {
  const [first, last = first] = age.split("-").map(Number);
  return last - first + 1;
}

function timesTfr(pattern: readonly Figure[], tfr: ReadonlyMap<string, number>, context: ReadContext): Reading {
  context.tookTfr = true;
  const chosen = context.inChosenYears(pattern);
  const covered = chosen.filter(({ of }) => tfr.has(of.year));
  if (covered.length === 0) {
    context.refuse(
      "the TFR has none of the age pattern's years",
      "Name files that are both annual, or both by five years.",
    );
  }
  for (const schedule of schedules(covered)) {
    const total = sumOf(schedule, ({ value }) => value);
    if (Math.abs(total - 100) > 0.5) {
      const cause = `the age pattern of ${schedule[0].of.year} adds up to ${total.toFixed(1)}, and not to 100`;
      context.refuse(cause, "Give every age, in percent.", schedule[0].line);
    }
  }
  const lacking = [...new Set(chosen.map(({ of }) => of.year))].filter((year) => !tfr.has(year));
  if (lacking.length > 0) {
    context.warn(
      `the TFR lacks ${lacking.length} of the age pattern's periods (${lacking[0]} to ${lacking.at(-1)}), which are left out`,
      "Name both the estimates and the projection, as in `tfr: [tfr.txt, tfrprojMed.txt]`.",
    );
  }
  context.note("a birth rate is TFR × percent / 100 / the years in the age group");
  return tidy(
    "birth",
    scaled(covered, ({ year, age }) => (tfr.get(year) as number) / 100 / widthOf(age)),
    context,
  );
}

/** Birth rates are per 1,000 women, unless someone has divided them already. */
function birthRates(figures: readonly Figure[], context: ReadContext): Reading {
  const prime = figures.filter(({ of, value }) => value > 0 && /^(2\d|3[0-4])(-|$)/.test(of.age));
  if (prime.length > 0 && prime.every(({ value }) => value < 1)) {
    context.warn(
      "the UN's birth rates are per 1,000 women, but these are below 1 at ages 20 to 34, and are read as per woman",
    );
    return tidy("birth", figures, context);
  }
  context.note("birth rates are per 1,000 women, and are divided by 1,000");
  return tidy(
    "birth",
    scaled(figures, () => 1 / 1000),
    context,
  );
}

/** Applies the UN's units and dates, which its layouts share. A count of 1 stands for `unit` people. */
export function unReading(
  measure: Measure,
  given: readonly Figure[],
  on: CountedOn,
  context: ReadContext,
  unit = 1000,
): Reading {
  if (given.length === 0) context.refuse("the chosen rows have no numbers", "Choose others with `where`.");
  const byAge = given[0].of.age !== undefined;
  if (!byAge && !["migration", "tfr", "e0", "sexRatio"].includes(measure)) {
    context.refuse("this UN file has totals, and no ages", "Download the one that is by age and sex.");
  }
  const endsAt100 = !given.some(({ of }) => Number.parseFloat(of.age) > 100);
  const figures = given.map((figure) =>
    endsAt100 && figure.of.age === "100" ? { ...figure, of: { ...figure.of, age: "100+" } } : figure,
  );
  if (figures[0].of.year.includes("-")) {
    context.note("the UN's periods run from 1 July to 1 July; 2020-2025 is read as from 2020 up to 2025");
  }
  switch (measure) {
    case "mx":
      return deathRates(figures, context);
    case "qx":
      return deathRates(fromProbabilities(figures, context), context);
    case "asfr":
      return birthRates(figures, context);
    case "pattern":
      return context.query.tfr ? timesTfr(figures, context.query.tfr, context) : tidy("pattern", figures, context);
    case "population":
      return population(figures, on, unit, context);
    case "migration":
      if (unit === 1000)
        context.note("net migration is in thousands over each period, and is turned into people a year");
      return tidy(
        byAge ? "netMigration" : "totalMigration",
        scaled(figures, ({ year }) => unit / yearsIn(year)),
        context,
      );
    case "sexRatio":
      // The spreadsheets have boys per 100 girls, and the R packages boys per girl.
      if (!figures.some(({ value }) => value > 10)) return tidy("sexRatio", figures, context);
      context.note("the sex ratio is per 100 girls, and is divided by 100");
      return tidy(
        "sexRatio",
        scaled(figures, () => 1 / 100),
        context,
      );
    default:
      return tidy(measure, figures, context);
  }
}
