import { sumOf } from "../../engine/collections.js";
import { parseNumber } from "../cells.js";
import type { RawFile } from "../files/raw-file.js";
import type { Row } from "../table.js";
import { type Figure, figureIn, type Reading } from "./figures.js";
import { baseName, Grid } from "./grid.js";
import { PLACE } from "./places.js";
import type { Publication } from "./publication.js";
import type { ReadContext } from "./read-context.js";
import { INDICATOR, type Measure, unReading } from "./un-figures.js";
import { type CountedOn, DOWNLOAD_COUNTS } from "./un-population.js";
import { chooseVariant } from "./un-variants.js";

interface Indicator {
  readonly name: string;
  readonly measure: Measure;
  /** One column, or the women's and the men's. */
  readonly columns: readonly string[];
  /** The kind of table that it serves. */
  readonly kind?: string;
}

const INDICATORS: readonly Indicator[] = [
  { name: "mx", measure: "mx", columns: ["mx"], kind: "death" },
  { name: "qx", measure: "qx", columns: ["qx"], kind: "death" },
  { name: "ASFR", measure: "asfr", columns: ["ASFR"], kind: "birth" },
  { name: "population", measure: "population", columns: ["PopFemale", "PopMale"], kind: "population" },
  { name: "TFR", measure: "tfr", columns: ["TFR"], kind: "tfr" },
  { name: "LEx", measure: "e0", columns: ["LExFemale", "LExMale"] },
  { name: "NetMigrations", measure: "migration", columns: ["NetMigrations"] },
  { name: "SRB", measure: "sexRatio", columns: ["SRB"], kind: "sexRatio" },
];

function indicatorsOf(grid: Grid): Indicator[] {
  return INDICATORS.filter(({ name, columns }) => grid.has(...columns) && !(name === "qx" && grid.has("mx")));
}

const isHeader = (grid: Grid): boolean =>
  grid.has("Location", "Time") && grid.find("Variant", "LocID", "AgeGrp") >= 0 && indicatorsOf(grid).length > 0;
const gridOf = (raw: RawFile): Grid | undefined => Grid.find(raw.sheets[0]?.records ?? [], isHeader);

/** The UN's files of percentages and of person-years have the same columns as its counts. */
function checkCounts(grid: Grid, rows: readonly Row[], context: ReadContext): void {
  const name = baseName(context.file);
  if (/exposure/i.test(name)) context.refuse("this UN file counts person-years", DOWNLOAD_COUNTS);
  const [women, men, both] = ["PopFemale", "PopMale", "PopTotal"].map((heading) => {
    const cell = grid.cell(heading);
    return sumOf(rows, (row) => figureIn(cell(row), row.line, context));
  });
  // The percentage for both sexes lies between the women's and the men's, where a count is their sum.
  if (/percent/i.test(name) || both < 0.6 * (women + men)) {
    context.refuse("this UN file holds percentages, and not people", DOWNLOAD_COUNTS);
  }
  if (grid.find("Variant", "VarID", "LocID") < 0 && !/WPP/i.test(name)) {
    context.warn(
      "only the headings PopFemale and PopMale say that this is the UN's file, whose counts are in thousands",
      "If they count single people, rename them in the file to `female` and `male`.",
    );
  }
}

/** `MidPeriod` is 2020 for a count of 1 January 2020, and 2020.5 for one of 1 July. */
function countedOn(grid: Grid, row: Row, context: ReadContext): CountedOn {
  const name = baseName(context.file);
  const [year, moment] = ["Time", "MidPeriod"].map((heading) => parseNumber(grid.cell(heading)(row).replace(",", ".")));
  const dated =
    year === undefined ? undefined : moment === year ? "1 January" : moment === year + 0.5 ? "1 July" : undefined;
  const named = /1Jan/i.test(name) ? "1 January" : /WPP\d{4}_PopulationBy/.test(name) ? "1 July" : undefined;
  const on = context.ownWord<CountedOn>("the day of the count", dated, named);
  // From the 2022 revision on, rates are by calendar year. Its files are the ones with these columns.
  const isAnnual = grid.find("SortOrder", "ISO3_code", "LocTypeID") >= 0 || /WPP202\d/.test(name);
  if (on === undefined && isAnnual) {
    const fix = "Keep the file's `MidPeriod` column, or the name that the UN gave it.";
    context.warn("nothing says whether these are counts of 1 January or of 1 July, so 1 July is assumed", fix);
  }
  return on === "1 January" ? on : isAnnual ? "1 July" : "legacy";
}

function read(raw: RawFile, context: ReadContext): Reading {
  const grid = gridOf(raw) as Grid;
  const cells = (...headings: string[]): ReturnType<Grid["cell"]>[] => headings.map((heading) => grid.cell(heading));
  const [year, sex] = cells("Time", "Sex");
  const age = grid.cell("AgeGrp", "AgeGrpStart");
  const places = cells("Location", "LocID", "ISO3_code", "ISO2_code");
  const variants = cells("Variant", "VarID");
  const ofPlace = context.choose(PLACE, grid.rows, (row) => places.map((cell) => cell(row)));
  let rows = chooseVariant(ofPlace, (row) => variants.map((cell) => cell(row)), year, context);
  const hasSexes = rows.some((row) => /^(fe)?male$/i.test(sex(row)));
  if (hasSexes) rows = rows.filter((row) => /^(fe)?male$/i.test(sex(row)));

  const present = indicatorsOf(grid);
  const suited = present.filter(({ kind }) => kind !== undefined && kind === context.query.kind);
  const [{ measure, columns }] = context.choose(INDICATOR, suited.length > 0 ? suited : present, ({ name }) => [name]);
  if (measure === "population") checkCounts(grid, rows, context);
  const figures = cells(...columns).flatMap((cell, index) =>
    rows.map((row): Figure => {
      const whose = columns.length > 1 ? ["female", "male"][index] : hasSexes && measure !== "asfr" && sex(row);
      const of = { year: year(row), ...(whose && { sex: whose.toLowerCase() }), ...(age(row) && { age: age(row) }) };
      return { line: row.line, of, value: figureIn(cell(row), row.line, context) };
    }),
  );
  return unReading(measure, figures, measure === "population" ? countedOn(grid, rows[0], context) : "legacy", context);
}

/** The CSV files of World Population Prospects, with a row a place, variant, year and age. */
export const unBulk: Publication = {
  name: "UN World Population Prospects (bulk CSV)",
  recognises: (raw) => gridOf(raw) !== undefined,
  read,
};
