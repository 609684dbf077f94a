import type { RawFile } from "../files/raw-file.js";
import type { Row } from "../table.js";
import { type Figure, figureIn, type Reading, SEXES, sexIn, type Whose } from "./figures.js";
import { baseName, Grid } from "./grid.js";
import { countryName, PLACE } from "./places.js";
import type { Publication } from "./publication.js";
import type { ReadContext } from "./read-context.js";
import { type Measure, unReading } from "./un-figures.js";
import { VARIANT } from "./un-variants.js";

/** The stems of the packages' data sets and columns. F, M or B after one is the sex. */
const STEMS: readonly (readonly [string, Measure])[] = [
  ["percentASFR", "pattern"],
  ["pasfr", "pattern"],
  ["sexRatio", "sexRatio"],
  ["srb", "sexRatio"],
  ["mx", "mx"],
  ["tfr", "tfr"],
  ["e0", "e0"],
  ["migration", "migration"],
  ["mig", "migration"],
  ["pop", "population"],
];
/** R turns the heading 1950-1955 into X1950.1955. */
const PERIOD = /^X?(\d{4})(?:[-.](\d{4}))?$/;

/** What may follow a letter for the sex. The M of mxMexico is none. */
const AFTER_SEX = "(?=proj|(?:em)?ales?(?![a-z])|oth(?![a-z])|[^a-z]|$)";

function named(name: string): { measure: Measure; sex?: Whose } | undefined {
  for (const [stem, measure] of STEMS) {
    const match = new RegExp(`(?:^|[^A-Za-z])${stem}(?:([FMB])${AFTER_SEX}|(?=proj|[^A-Za-z]|$))`).exec(name);
    if (match) return { measure, sex: match[1] === "B" ? "both sexes" : (SEXES[match[1]] as Whose | undefined) };
  }
  return undefined;
}

const isWide = (grid: Grid): boolean =>
  grid.find("name", "country") >= 0 && grid.headings.some((heading) => PERIOD.test(heading));
const stemOf = (grid: Grid): (typeof STEMS)[number] | undefined =>
  STEMS.find(([stem]) => grid.has(`${stem}F`, `${stem}M`) || (stem !== "mx" && stem !== "pop" && grid.has(stem)));
/** The UN's codes are numbers. Other publishers' tables with the same headings have letters. */
const hasUnCodes = (grid: Grid): boolean => !grid.rows[0] || !/[a-z]/i.test(grid.cell("country_code")(grid.rows[0]));
const isHeader = (grid: Grid): boolean =>
  grid.headings.includes("country_code") &&
  ((isWide(grid) && hasUnCodes(grid)) || (grid.has("year") && stemOf(grid) !== undefined));

const gridOf = (raw: RawFile): Grid | undefined => Grid.find(raw.sheets[0]?.records ?? [], isHeader);

type Found = { measure: Measure; figures: Figure[] };

/** Periods across the columns. Only the file's name says what the numbers are, and whose. */
function wide(grid: Grid, rows: readonly Row[], context: ReadContext): Found {
  const { kind, tfr } = context.query;
  const byKind: Readonly<Record<string, Measure>> = {
    death: "mx",
    population: "population",
    netMigration: "migration",
    sexRatio: "sexRatio",
    tfr: "tfr",
    ...(tfr && { birth: "pattern" }),
  };
  const known = named(baseName(context.file));
  const measure = known?.measure ?? byKind[kind];
  if (
    measure === undefined ||
    (!known && grid.has("age") && measure !== "pattern" && !context.query.sex && !grid.has("sex"))
  ) {
    context.refuse(
      "in the UN's R packages only a file's name says what it holds, and for which sex",
      "Give it the data set's name, such as mxF.txt, popM.txt or percentASFR.txt; or give `sex` (--kind and --sex).",
    );
  }
  if (!known && measure !== "pattern") {
    const cause = `the file's name does not say what it holds, so it is taken for the UN's ${measure}, in the UN's units`;
    context.warn(cause, "Give it back the name of its data set.");
  }
  if (known?.sex && !grid.has("sex")) context.note(`the file's name gives the sex: ${known.sex}`);
  if (known?.sex === "both sexes" && measure === "population") {
    context.refuse("this population is not by sex", "Name popF and popM, as a list of two.");
  }
  const sexCell = grid.cell("sex");
  const sexOf = (row: Row): Record<string, string> => {
    const text = sexCell(row);
    const own = text === "" ? undefined : ((SEXES[text.toUpperCase()] as Whose | undefined) ?? sexIn(text));
    if (text !== "" && !own) context.refuse(`cannot read the sex "${text}"`, "Write female or male.", row.line);
    const sex = context.ownWord("the sex", own, known?.sex);
    return sex === undefined || sex === "both sexes" ? {} : { sex };
  };
  const age = grid.cell("age");
  const figures = grid.headings.flatMap((heading, index) => {
    const period = PERIOD.exec(heading);
    if (!period) return [];
    const year = period[2] ? `${period[1]}-${period[2]}` : period[1];
    return rows.map((row) => ({
      line: row.line,
      of: { year, ...sexOf(row), ...(grid.has("age") && { age: age(row) }) },
      value: figureIn(row.cells[index] ?? "", row.line, context),
    }));
  });
  return { measure, figures };
}

/** The five-year sets have a `period` of 2020-2025 beside a `year` of 2023, and people often keep only the year. */
function periodCell(grid: Grid, rows: readonly Row[], context: ReadContext): (row: Row) => string {
  const cell = grid.cell("period", "year");
  const years = [...new Set(rows.map(cell))].map(Number);
  const isByFive = years.length > 1 || /5dt/.test(baseName(context.file));
  if (!isByFive || /1dt/.test(baseName(context.file)) || !years.every((year) => year % 5 === 3)) return cell;
  context.warn(
    "the years are read as the middles of five-year periods: 2023 is 2020-2025",
    "Keep the `period` column.",
  );
  return (row) => `${Number(cell(row)) - 3}-${Number(cell(row)) + 2}`;
}

/** A row a year and age. Other variants than the median stand beside it, as `popF_low`. */
function long(grid: Grid, rows: readonly Row[], context: ReadContext): Found {
  const [stem, measure] = stemOf(grid) as (typeof STEMS)[number];
  const columns = grid.has(`${stem}F`, `${stem}M`) ? ["F", "M"] : [""];
  const suffixes = grid.headings.flatMap((heading) => heading.split(`${stem}${columns[0]}_`).slice(1));
  let suffix = "";
  if (context.keysFor(VARIANT).length > 0) {
    [suffix] = context.choose(VARIANT, ["", ...suffixes], (name) => (name === "" ? ["medium", "median"] : [name]));
  } else if (suffixes.length > 0) {
    context.note(`the median is read; \`where: { variant: ${suffixes[0]} }\` chooses among ${suffixes.join(", ")}`);
  }
  const [year, age] = [
    measure === "population" ? grid.cell("year") : periodCell(grid, rows, context),
    grid.cell("age"),
  ];
  const figures = columns.flatMap((letter) => {
    const cell = grid.cell(`${stem}${letter}${suffix}`);
    return rows.map((row) => ({
      line: row.line,
      of: { year: year(row), ...(letter && { sex: SEXES[letter] }), ...(grid.has("age") && { age: age(row) }) },
      value: figureIn(cell(row), row.line, context),
    }));
  });
  return { measure, figures };
}

function read(raw: RawFile, context: ReadContext): Reading {
  const grid = gridOf(raw) as Grid;
  const [name, code] = [grid.cell("name", "country"), grid.cell("country_code")];
  const rows = context.choose(
    PLACE,
    grid.rows,
    (row) => [name(row), code(row)],
    ([own, number]) => (own === "" ? countryName(number) : ""),
  );
  const { measure, figures } = (isWide(grid) ? wide : long)(grid, rows, context);
  const isAnnual = !figures.some(({ of }) => of.age?.includes("-"));
  return unReading(measure, figures, isAnnual ? "31 December" : "legacy", context);
}

/** World Population Prospects, as the R packages wpp2019 to wpp2024 hold it. */
export const unPackage: Publication = {
  name: "UN World Population Prospects (R package)",
  recognises: (raw) => gridOf(raw) !== undefined,
  read,
};
