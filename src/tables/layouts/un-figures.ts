import { parseNumber } from "../cells.js";
import type { Row } from "../table.js";
import { deathRates, fromProbabilities } from "./death-rates.js";
import { type Figure, type Reading, schedules, tidy } from "./figures.js";
import type { Choice, ReadContext } from "./read-context.js";

export type Measure = "mx" | "qx" | "asfr" | "pattern" | "population" | "migration" | "tfr" | "e0" | "sexRatio";

/** The day of its year on which a population was counted. "Legacy" is 1 July, beside periods that begin then too. */
export type CountedOn = "1 January" | "1 July" | "31 December" | "legacy";

export const VARIANT: Choice = { key: "variant", plural: "variants", synonyms: ["VarID"] };
export const INDICATOR: Choice = { key: "indicator", plural: "indicators" };

/** The estimates, with the one projection that is asked for. Where both have a year, the estimate stands. */
export function chooseVariant<Item extends Row>(
  rows: readonly Item[],
  labels: (row: Item) => readonly string[],
  year: (row: Item) => string,
  context: ReadContext,
): Item[] {
  const isEstimate = (row: Item): boolean => /^estimates?$/i.test(labels(row)[0]);
  const estimates = rows.filter(isEstimate);
  const asked = context.keysFor(VARIANT).flatMap((key) => context.query.where[key]);
  const all = estimates.length === rows.length || asked.some((name) => /^estimates?$/i.test(name));
  const named = (row: Item): string[] => labels(row).map((label) => label.replace(/ variant$/i, ""));
  const long = (own: readonly string[]): string =>
    asked.some((name) => / variant$/i.test(name)) ? `${own[0]} variant` : "";
  if (all) return context.choose(VARIANT, rows, named);
  const projected = context.choose(
    VARIANT,
    rows.filter((row) => !isEstimate(row)),
    named,
    long,
  );
  const estimated = new Set(estimates.map(year));
  return [...estimates, ...projected.filter((row) => !estimated.has(year(row)))];
}

function yearsIn(period: string): number {
  const [first, next] = period.split("-").map(Number);
  return next === undefined ? 1 : next - first;
}

/** Years of age in a group. The UN's fertility has no open group. */
function widthOf(age: string): number {
  const [first, last = first] = age.split("-").map(Number);
  return last - first + 1;
}

function scaled(figures: readonly Figure[], factor: (of: Figure["of"]) => number): Figure[] {
  return figures.map((figure) => ({ ...figure, value: figure.value * factor(figure.of) }));
}

function population(figures: readonly Figure[], on: CountedOn, context: ReadContext): Reading {
  const shift = { "1 January": 0, legacy: 0, "1 July": 0.5, "31 December": 1 }[on];
  context.note("populations are in thousands, and are multiplied by 1,000");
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
    scaled(dated, () => 1000),
    context,
  );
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
    const total = schedule.reduce((sum, { value }) => sum + value, 0);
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

/** Applies the UN's units and dates, which its three layouts share. */
export function unReading(measure: Measure, given: readonly Figure[], on: CountedOn, context: ReadContext): Reading {
  if (given.length === 0) context.refuse("the chosen rows have no numbers", "Choose others with `where`.");
  const byAge = given[0].of.age !== undefined;
  if (!byAge && !["migration", "tfr", "e0", "sexRatio"].includes(measure)) {
    context.refuse("this UN file has totals, and no ages", "Download the one that is by age and sex.");
  }
  const figures = given.map((figure) =>
    figure.of.age === "100" ? { ...figure, of: { ...figure.of, age: "100+" } } : figure,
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
      context.note("birth rates are per 1,000 women, and are divided by 1,000");
      return tidy(
        "birth",
        scaled(figures, () => 1 / 1000),
        context,
      );
    case "pattern":
      return context.query.tfr ? timesTfr(figures, context.query.tfr, context) : tidy("pattern", figures, context);
    case "population":
      return population(figures, on, context);
    case "migration":
      context.note("net migration is in thousands over each period, and is turned into people a year");
      return tidy(
        byAge ? "netMigration" : "totalMigration",
        scaled(figures, ({ year }) => 1000 / yearsIn(year)),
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
