import type { RawFile } from "../files/raw-file.js";
import type { Row } from "../table.js";
import { type Figure, figureIn, type Reading, sexIn } from "./figures.js";
import { baseName, Grid } from "./grid.js";
import { PLACE } from "./places.js";
import type { Publication } from "./publication.js";
import type { ReadContext } from "./read-context.js";
import { type Measure, unReading } from "./un-figures.js";
import type { CountedOn } from "./un-population.js";
import { chooseVariant } from "./un-variants.js";

const PLACES = ["Region, subregion, country or area", "Major area, region, country or area"];
const YEARS = ["Year", "Period", "Reference date (as of 1 July)"];
const [MX, QX] = ["Central death rate m(x,n)", "Probability of dying q(x,n)"];
const AGE = /^\d{1,3}(-\d{1,3}|\+)?$/;
const PERIOD = /^\d{4}(-\d{4})?$/;

/** What the banner's title says of the numbers. The first that fits counts. */
const TITLES: readonly (readonly [RegExp, Measure | undefined])[] = [
  [/percent|dependency|median|density|growth|migration rate|\bdeaths\b|\bbirths by\b|exact age/i, undefined],
  [
    /proportion|\bshare\b|distribution|\bratios?\b(?! at birth)|exposure|person-years|(broad|select\w*) age/i,
    undefined,
  ],
  [/population\b.*\b(change|increase)|migrant stock/i, undefined],
  [/age-specific fertility|fertility rates? by/i, "asfr"],
  [/total fertility/i, "tfr"],
  [/life expectancy at birth/i, "e0"],
  [/sex ratio at birth/i, "sexRatio"],
  [/net (number of migrants|migration)/i, "migration"],
  [/population\b.* by .*\bage\b/i, "population"],
];

const isHeader = (grid: Grid): boolean => grid.find(...PLACES) >= 0 && grid.find("Variant", "Index") >= 0;
const gridsOf = (raw: RawFile): Grid[] => raw.sheets.flatMap(({ records }) => Grid.find(records, isHeader) ?? []);

/** The banner's line on the file, without the lines that every banner has. */
function titleOf(grid: Grid): string {
  const lines = grid.title.split("\n");
  const own = lines.filter((line) => !/United Nations|Population Division|World Population Prospects/.test(line));
  return lines.find((line) => /^File\b/.test(line)) ?? own.join(" ");
}

function measureOf(grid: Grid, context: ReadContext): Measure {
  if (grid.find(MX, QX) >= 0) return grid.has(MX) ? "mx" : "qx";
  const title = titleOf(grid);
  const titled = TITLES.find(([words]) => words.test(title));
  const byKind = ({ birth: "asfr", population: "population" } as Record<string, Measure>)[context.query.kind];
  if (title.trim() === "" && byKind) {
    const taken = byKind === "asfr" ? "births per 1,000 women" : "people in thousands";
    context.warn(`this UN sheet has lost its banner, and is taken for ${taken}`, "Keep the rows above the header.");
  }
  return (
    (titled || title.trim() !== "" ? titled?.[1] : byKind) ??
    context.refuse(
      title.trim() === ""
        ? "this UN sheet has lost the banner that says what it holds"
        : `this UN sheet is not one that can be read: ${title}`,
      "Use a life table, fertility rates by age or a population by age and sex, with its banner rows.",
    )
  );
}

function sexOf(grid: Grid, measure: Measure, context: ReadContext): Record<string, string> {
  if (!["mx", "qx", "population", "e0"].includes(measure)) return {};
  const title = titleOf(grid);
  const titled = sexIn(title) ?? (/total population/i.test(title) ? "both sexes" : undefined);
  const said = context.ownWord("the sex", titled, sexIn(baseName(context.file)));
  if (said === "female" || said === "male") return { sex: said };
  if (measure === "population" && (said || !context.query.sex)) {
    context.refuse("this population is not by sex", "Name the UN's female file and its male file, as a list of two.");
  }
  if (!context.query.sex) context.note("the numbers are for both sexes together");
  return {};
}

function read(raw: RawFile, context: ReadContext): Reading {
  const grids = gridsOf(raw);
  const measure = measureOf(grids[0], context);
  if (grids.some((grid) => measureOf(grid, context) !== measure)) {
    context.refuse("the sheets of this workbook hold different things", "Choose one with `sheet` (--sheet).");
  }
  const all = grids.flatMap((grid) => {
    const sex = sexOf(grid, measure, context);
    const places = [PLACES, ["Country code", "Location code"], ["ISO3 Alpha-code"], ["ISO2 Alpha-code"]].map((names) =>
      grid.cell(...names),
    );
    const [variant, type, year] = [grid.cell("Variant"), grid.cell("Type"), grid.cell(...YEARS)];
    return grid.rows
      .filter((row) => places[0](row) !== "" && !/label|separator/i.test(type(row)))
      .map((row) => ({
        ...row,
        grid,
        sex,
        place: places.map((cell) => cell(row)),
        variant: variant(row),
        year: year(row),
      }));
  });
  const ofPlace = context.choose(PLACE, all, ({ place }) => place);
  // Where the periods run across the columns, each sheet has its own.
  const rows = chooseVariant(
    ofPlace,
    ({ variant }) => [variant],
    (row) => `${row.sex.sex} ${row.year || row.variant}`,
    context,
  );

  const figures = rows.flatMap(({ grid, sex, year, ...row }): Figure[] => {
    const figure = (of: Figure["of"], text: string): Figure => ({
      line: row.line,
      of,
      value: figureIn(text, row.line, context),
    });
    const across = (pattern: RegExp, of: (heading: string) => Figure["of"]): Figure[] =>
      grid.headings.flatMap((heading, index) =>
        pattern.test(heading) ? [figure(of(heading), row.cells[index] ?? "")] : [],
      );
    const cell = (...headings: string[]): string => grid.cell(...headings)(row as Row);
    if (measure === "mx" || measure === "qx") return [figure({ year, ...sex, age: cell("Age (x)") }, cell(MX, QX))];
    if (year === "") return across(PERIOD, (period) => ({ year: period, ...sex }));
    // Older revisions have both 80+ and the groups above 80, and fill in one or the other.
    const ages = across(AGE, (age) => ({ year, ...sex, age }));
    const open = ages.findIndex(({ of, value }) => of.age.endsWith("+") && !Number.isNaN(value));
    return ages.filter(({ of }, at) => (of.age.endsWith("+") ? at === open : open < 0 || at < open));
  });
  const isAnnual = grids[0].has("Year");
  const on: CountedOn = /1 January/i.test(grids[0].title) ? "1 January" : isAnnual ? "1 July" : "legacy";
  return unReading(measure, figures, on, context);
}

/** The spreadsheets of World Population Prospects, whole or with one sheet saved as CSV. */
export const unWorkbook: Publication = {
  name: "UN World Population Prospects (spreadsheet)",
  recognises: (raw) => gridsOf(raw).length > 0,
  read,
};
