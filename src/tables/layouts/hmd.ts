import type { RawFile } from "../files/raw-file.js";
import { deathRates, fromProbabilities, warnOfSkippedYears } from "./death-rates.js";
import { type Figure, figureIn, type Reading, sexIn, tidy, type Whose } from "./figures.js";
import { baseName, Grid, hasScaledTitle, opening, spacedRecords } from "./grid.js";
import { PLACE } from "./places.js";
import type { Publication } from "./publication.js";
import type { ReadContext } from "./read-context.js";

const OPEN_AGE = "110";

const isLifeTable = (grid: Grid): boolean => grid.has("Age", "qx", "ax", "lx", "ex");
const isHeader = (grid: Grid): boolean =>
  grid.has("Year") && !grid.has("Sex") && (isLifeTable(grid) || grid.has("Female", "Male", "Total"));

/** Its tables of rates, deaths, exposures and people have one header, so the title or the name must tell. */
const SUBJECTS: readonly (readonly [subject: string, title: RegExp, name: RegExp])[] = [
  ["death rates", /Death rates/i, /(^|[._])c?Mx_\d/],
  ["population", /Population size/i, /(^|[._])Population5?\.txt/],
  ["life expectancy", /Life expectancy/i, /(^|[._])E0(per|coh)/],
  ["deaths", /\bDeaths/i, /(^|[._])Deaths_/],
  ["exposures", /Exposure/i, /(^|[._])c?Exposures_/],
  ["births", /Births/i, /(^|[._])Births\.txt/],
];
const SEX_IN_NAME: Readonly<Record<string, Whose>> = { f: "female", m: "male", b: "both sexes" };

const titledSubject = ({ title }: Grid): string | undefined => SUBJECTS.find(([, words]) => words.test(title))?.[0];
const namedSubject = (name: string): string | undefined => SUBJECTS.find(([, , file]) => file.test(name))?.[0];

function isCohortTable({ title }: Grid, name: string, context: ReadContext): boolean {
  const titled = /\((period|cohort)/i.exec(title)?.[1].toLowerCase();
  return context.ownWord("its kind", titled, /ltcoh|E0coh|cMx_/.test(name) ? "cohort" : undefined) === "cohort";
}

function lifeTableSex({ title }: Grid, name: string, context: ReadContext): Record<string, string> {
  // In "France, Total Population", the total is of civilians and soldiers.
  const titled = sexIn(title) ?? (/\bTotal\b(?!\s+Population)/i.test(title) ? "both sexes" : undefined);
  const sex = context.ownWord("the sex", titled, SEX_IN_NAME[/([fmb])ltper/.exec(name)?.[1] ?? ""]);
  if (sex === "female" || sex === "male") return { sex };
  if (!context.query.sex) {
    if (!sex) context.refuse("nothing says whose life table this is", "Add `sex: female` or `sex: male` (--sex).");
    context.note("the life table is for both sexes together");
  }
  return {};
}

function read(raw: RawFile, context: ReadContext): Reading {
  const grid = Grid.find(spacedRecords(raw.text ?? ""), isHeader) as Grid;
  const name = baseName(context.file);
  const holds = isLifeTable(grid)
    ? "life table"
    : context.ownWord("its subject", titledSubject(grid), namedSubject(name));
  if (isCohortTable(grid, name, context)) {
    context.refuse("this HMD table is by year of birth", "Download the period table, such as Mx_1x1.");
  }
  if (holds === "deaths" || holds === "exposures" || holds === "births") {
    context.refuse(
      `this HMD file counts ${holds}`,
      "Download Mx_1x1 or a life table for rates, or Population for people.",
    );
  }
  const [year, age, place] = ["Year", "Age", "PopName"].map((heading) => grid.cell(heading));
  const country = /^([^,\n]+),/.exec(grid.title)?.[1] ?? "";
  const code = /^([A-Z_]{3,7})\./.exec(name)?.[1] ?? "";
  const all = context.choose(PLACE, grid.rows, (row) => (grid.has("PopName") ? [place(row)] : [country, code]));
  const short = all.find(({ cells }) => cells.length !== grid.headings.length);
  if (short) context.refuse("this row does not fit the header", "Download the file again.", short.line);
  // At a change of borders, 1959- is the old territory and 1959+ the new one.
  const rows = all.filter((row) => !year(row).endsWith("-"));
  if (rows.length < all.length)
    context.note("where borders changed, the year's count is that of the new territory (+)");
  const figures = (heading: string, sex: Record<string, string>): Figure[] => {
    const cell = grid.cell(heading);
    return rows.map((row) => ({
      line: row.line,
      of: {
        year: year(row).replace(/\+$/, ""),
        ...sex,
        ...(grid.has("Age") && { age: age(row) === OPEN_AGE ? `${OPEN_AGE}+` : age(row) }),
      },
      value: figureIn(cell(row), row.line, context),
    }));
  };
  const bySex = (): Figure[] => [...figures("Female", { sex: "female" }), ...figures("Male", { sex: "male" })];

  if (holds === "life expectancy") return tidy("e0", bySex(), context);
  if (holds === "population") {
    context.note("populations are those of 1 January");
    return tidy("population", bySex(), context);
  }
  let rates: Figure[];
  if (holds === "life table") {
    const sex = lifeTableSex(grid, name, context);
    if (grid.has("mx")) context.note("the rates are the life table's mx");
    rates = grid.has("mx") ? figures("mx", sex) : fromProbabilities(figures("qx", sex), context);
  } else rates = bySex();
  const reading = deathRates(rates, context);
  warnOfSkippedYears(reading, context);
  return reading;
}

/** The Human Mortality Database's text files. */
export const hmd: Publication = {
  name: "Human Mortality Database",
  recognises(raw) {
    const grid = Grid.find(spacedRecords(opening(raw.text ?? "")), isHeader);
    if (grid === undefined || hasScaledTitle(grid)) return false;
    const isTitled = /Last modified|\((period|cohort)/i.test(grid.title) && titledSubject(grid) !== undefined;
    return isLifeTable(grid) || isTitled || namedSubject(baseName(raw.file)) !== undefined;
  },
  read,
};
