import type { RawFile } from "../files/raw-file.js";
import { type Figure, figureIn, type Reading } from "./figures.js";
import { baseName, Grid } from "./grid.js";
import { PLACE } from "./places.js";
import type { Publication } from "./publication.js";
import type { ReadContext } from "./read-context.js";
import { type CountedOn, chooseVariant, INDICATOR, type Measure, unReading } from "./un-figures.js";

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
  if (measure === "population" && /exposure/i.test(baseName(context.file))) {
    context.refuse("this UN file counts person-years", "Download PopulationByAge5GroupSex for people.");
  }
  const figures = cells(...columns).flatMap((cell, index) =>
    rows.map((row): Figure => {
      const whose = columns.length > 1 ? ["female", "male"][index] : hasSexes && measure !== "asfr" && sex(row);
      const of = { year: year(row), ...(whose && { sex: whose.toLowerCase() }), ...(age(row) && { age: age(row) }) };
      return { line: row.line, of, value: figureIn(cell(row), row.line, context) };
    }),
  );
  // From the 2022 revision on, rates are by calendar year. Its files are the ones with these columns.
  const isAnnual = grid.find("SortOrder", "ISO3_code", "LocTypeID") >= 0 || /WPP202\d/.test(baseName(context.file));
  const on: CountedOn = /1Jan/i.test(baseName(context.file)) ? "1 January" : isAnnual ? "1 July" : "legacy";
  return unReading(measure, figures, on, context);
}

/** The CSV files of World Population Prospects, with a row a place, variant, year and age. */
export const unBulk: Publication = {
  name: "UN World Population Prospects (bulk CSV)",
  recognises: (raw) => gridOf(raw) !== undefined,
  read,
};
