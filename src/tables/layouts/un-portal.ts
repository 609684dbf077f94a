import type { RawFile } from "../files/raw-file.js";
import type { Row } from "../table.js";
import { type Figure, figureIn, headcountIn, type Reading, sexIn } from "./figures.js";
import { Grid } from "./grid.js";
import { PLACE } from "./places.js";
import type { Publication } from "./publication.js";
import type { ReadContext } from "./read-context.js";
import { INDICATOR, type Measure, unReading } from "./un-figures.js";
import { VARIANT } from "./un-variants.js";

/** The indicators that can be read, by their names, and the kind of table that each serves. */
const INDICATORS: readonly (readonly [name: RegExp, measure: Measure, kind?: string])[] = [
  [/^population by (\d|single|five)\S*(.year)? age/i, "population", "population"],
  [/^age.specific (mortality|death) rates?\b|\bm\(x,\s?[n1]\)/i, "mx", "death"],
  [/^(age.specific )?probabilit\w+ of (dying|death)\b(?! between)|\bq\(x,\s?[n1]\)/i, "qx", "death"],
  [/^(age.specific fertility rates?|fertility rates? by age)/i, "asfr", "birth"],
  [/^total fertility/i, "tfr", "tfr"],
  [/^life expectancy at birth/i, "e0"],
  [/^sex ratio at birth/i, "sexRatio", "sexRatio"],
  [/^(total )?net.migration$|^net number of migrants/i, "migration", "netMigration"],
];
const BY_AGE: readonly Measure[] = ["population", "mx", "qx", "asfr"];
const BY_SEX: readonly Measure[] = ["population", "mx", "qx", "e0", "migration"];

/** The site's downloads and the API's CSV head these columns differently. */
const NAME = ["IndicatorName", "Indicator"];
const YEAR = ["Time", "TimeLabel"];
const AGE = ["Age", "AgeLabel"];

const isHeader = (grid: Grid): boolean =>
  grid.has("Location", "Variant", "Value") && grid.find(...NAME) >= 0 && grid.find(...YEAR) >= 0;
const gridOf = (raw: RawFile): Grid | undefined => Grid.find(raw.sheets[0]?.records ?? [], isHeader);

function indicatorOf(name: string): (typeof INDICATORS)[number] | undefined {
  return /percent|%|proportion/i.test(name) ? undefined : INDICATORS.find(([words]) => words.test(name));
}

/** The rows of one place, indicator, source and variant. */
function chooseRows(grid: Grid, context: ReadContext): Row[] {
  const labels = (...columns: (string | string[])[]): ((row: Row) => string[]) => {
    const cells = columns.map((headings) => grid.cell(...[headings].flat()));
    return (row) => cells.map((cell) => cell(row));
  };
  const [name, variant] = [grid.cell(...NAME), grid.cell("Variant")];
  let rows = context.choose(PLACE, grid.rows, labels("Location", "LocationId", "Iso3", "Iso2"));
  const suited = rows.filter((row) => indicatorOf(name(row))?.[2] === context.query.kind);
  rows = context.choose(INDICATOR, suited.length > 0 ? suited : rows, labels(NAME, "IndicatorId"));
  rows = context.choose({ key: "revision", plural: "revisions" }, rows, labels(["SourceYear", "Revision"]));
  rows = context.choose({ key: "category", plural: "categories" }, rows, labels("Category", "CategoryId"));

  // The portal files the estimates under the median, which is the medium variant of the other layouts.
  const isMedian = (row: Row): boolean => /^medi(an|um)$/i.test(variant(row));
  const medians = rows.filter(isMedian);
  if (context.keysFor(VARIANT).length > 0 || medians.length === 0) {
    const named = labels("Variant", "VariantId");
    return context.choose(VARIANT, rows, (row) => (isMedian(row) ? ["Median", "Medium", named(row)[1]] : named(row)));
  }
  if (medians.length < rows.length) context.note("the median is read; `where: { variant: … }` chooses another");
  return medians;
}

/** Downloads can repeat a row, as for a year that is both estimated and projected. */
function withoutRepeats(figures: readonly Figure[], context: ReadContext): Figure[] {
  const kept = new Map<string, Figure>();
  for (const figure of figures) {
    const key = JSON.stringify(figure.of);
    const earlier = kept.get(key) ?? figure;
    if (!Object.is(earlier.value, figure.value)) {
      context.refuse(`line ${earlier.line} has another number for this year, sex and age`, "Remove one.", figure.line);
    }
    kept.set(key, earlier);
  }
  // The portal's rows come in any order, and a life table is read upwards.
  const numbers = ({ of }: Figure): number[] => [of.year, of.age ?? "0"].map(Number.parseFloat);
  return [...kept.values()].sort((a, b) => numbers(a)[0] - numbers(b)[0] || numbers(a)[1] - numbers(b)[1]);
}

function read(raw: RawFile, context: ReadContext): Reading {
  const grid = gridOf(raw) as Grid;
  const chosen = chooseRows(grid, context);
  const name = grid.cell(...NAME)(chosen[0]);
  const [, measure] =
    indicatorOf(name) ??
    context.refuse(
      `the UN's indicator "${name}" is not one that can be read`,
      "Download the population by 1-year or 5-year age groups, the mortality rates m(x,n), or the fertility rates by age.",
    );
  const [year, age, sexCell, value] = [YEAR, AGE, ["Sex"], ["Value"]].map((headings) => grid.cell(...headings));
  const sexOf = (row: Row): Record<string, string> => {
    const sex = BY_SEX.includes(measure) ? sexIn(sexCell(row)) : undefined;
    return sex === "female" || sex === "male" ? { sex } : {};
  };
  const bySex = chosen.filter((row) => "sex" in sexOf(row));
  if (bySex.length === 0 && measure === "population") {
    context.refuse("this population is not by sex", "Download it again, with Female and Male chosen under Sex.");
  }
  if (bySex.length === 0 && BY_SEX.includes(measure)) context.note("the numbers are for both sexes together");
  const hasAges = BY_AGE.includes(measure) && grid.find(...AGE) >= 0;
  const rows = (bySex.length > 0 ? bySex : chosen).filter((row) => !hasAges || !/^(total|all)/i.test(age(row)));
  const isCount = measure === "population" || measure === "migration";
  const figures = rows.map(
    (row): Figure => ({
      line: row.line,
      of: { year: year(row), ...sexOf(row), ...(hasAges && { age: age(row) }) },
      value: (isCount ? headcountIn : figureIn)(value(row).replace(/^null$/, ""), row.line, context),
    }),
  );
  if (isCount) context.note("the portal counts people, and not thousands");
  return unReading(measure, withoutRepeats(figures, context), "1 July", context, 1);
}

/** The UN Population Division's data portal, with a row a value. */
export const unPortal: Publication = {
  name: "UN World Population Prospects (data portal)",
  recognises: (raw) => gridOf(raw) !== undefined,
  read,
};
