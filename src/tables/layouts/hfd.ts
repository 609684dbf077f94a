import type { RawFile } from "../files/raw-file.js";
import { warnOfSkippedYears } from "./death-rates.js";
import { type Figure, figureIn, type Reading, tidy } from "./figures.js";
import { baseName, Grid, hasScaledTitle, opening, spacedRecords } from "./grid.js";
import { PLACE } from "./places.js";
import type { Publication } from "./publication.js";
import type { ReadContext } from "./read-context.js";

const isHeader = (grid: Grid): boolean =>
  (grid.has("Year") || grid.has("Cohort")) && (grid.has("ASFR") || grid.has("TFR")) && grid.headings.length < 12;

function read(raw: RawFile, context: ReadContext): Reading {
  const grid = Grid.find(spacedRecords(raw.text ?? ""), isHeader) as Grid;
  const isRates = grid.has("ASFR");
  if (grid.has("Cohort") || (isRates && !grid.has("Age"))) {
    context.refuse("these HFD rates are by year of birth", "Download asfrRR, which is by calendar year and age.");
  }
  const [year, age, place] = ["Year", "Age", "Code"].map((heading) => grid.cell(heading));
  const cell = grid.cell("ASFR", "TFR");
  const country = /^([^,\n]+),/.exec(grid.title)?.[1] ?? "";
  const code = /^([A-Z_]{3,7})(asfr|tfr)/.exec(baseName(context.file))?.[1] ?? "";
  const rows = context.choose(PLACE, grid.rows, (row) => (grid.has("Code") ? [place(row)] : [country, code]));
  const figures = rows.map((row): Figure => {
    if (row.cells.length !== grid.headings.length) {
      context.refuse("this row does not fit the header", "Download the file again.", row.line);
    }
    const of = { year: year(row), ...(isRates && { age: age(row).replace(/[-+]$/, "") }) };
    return { line: row.line, of, value: figureIn(cell(row), row.line, context) };
  });
  if (!isRates) return tidy("tfr", figures, context);
  context.note("the first and last ages (12- and 55+) are one year each");
  if (grid.has("ASFR1")) context.note("the rates by birth order are left out: they are per woman of any parity");
  const reading = tidy("birth", figures, context);
  warnOfSkippedYears(reading, context);
  return reading;
}

/** The Human Fertility Database's text files. */
export const hfd: Publication = {
  name: "Human Fertility Database",
  recognises(raw) {
    const grid = Grid.find(spacedRecords(opening(raw.text ?? "")), isHeader);
    return (
      grid !== undefined &&
      !hasScaledTitle(grid) &&
      (/Last modified/i.test(grid.title) || /(asfr|tfr)(RR|TR|VH|VV)/.test(baseName(raw.file)))
    );
  },
  read,
};
