import { rangeBehindDate } from "../meaning/dates.js";
import { clockLabel, isClockLabel, isTotal, matchName, sexWord } from "../meaning/labels.js";
import type { Findings } from "../problems.js";
import type { TableRequest } from "../request.js";
import { column, placeOfTable, type Table } from "../table.js";

/** Headings that are values of one more column. */
export interface Across {
  readonly headings: readonly string[];
  readonly into: string;
  readonly label: (heading: string) => string;
}

/** R makes X15.19 of the heading 15-19, and X85. of 85+. */
function headingLabel(heading: string): string {
  const [, low, point, high] = /^[xy](\d+)(\.)?(\d*)$/i.exec(heading) ?? [];
  return clockLabel(low === undefined ? heading : high ? `${low}-${high}` : point ? `${low}+` : low);
}

const isClock = (heading: string): boolean =>
  isClockLabel(headingLabel(heading)) || rangeBehindDate(heading) !== undefined;
const isYear = (label: string): boolean => /^\D?\d{4}(\D|$)/.test(label);

/** A header with nothing in its corner, and only ages, years or sexes after that. */
export function isMatrix([corner, ...others]: readonly string[]): boolean {
  return corner === "" && others.length > 0 && others.every((name) => name === "" || isClock(name) || sexWord(name));
}

/** What stands across the columns of a table that has no column of values, if anything does. */
export function findAcross(table: Table, request: TableRequest, findings: Findings): Across | undefined {
  const { columns } = table;
  const own = request.dimensions.map(({ name }) => name);
  const free = columns.filter((name) => !own.includes(name));
  const clocks = free.filter(isClock);
  if (clocks.length > 0) {
    const dated = clocks.filter((name) => /^\d{4}-\d\d-\d\d$/.test(name));
    const years = clocks.filter((name) => isYear(headingLabel(name)));
    const shown = years.length === clocks.length ? "year" : years.length === dated.length ? "age" : undefined;
    const into = request.options.across ?? shown;
    if (into === undefined || columns.includes(into)) {
      return void findings.errors.push({
        ...placeOfTable(table),
        cause: `it is not clear what the headings ${clocks.slice(0, 3).join(", ")} are`,
        fix: "Say so with `across`: age, year, duration or parity. The table cannot have a column of that name too.",
      });
    }
    return { headings: [...clocks, ...free.filter(isTotal)], into, label: headingLabel };
  }
  const candidates = [
    { name: "sex", headings: free.filter((name) => /male/.test(sexWord(name) ?? "")) },
    ...request.dimensions.map(({ name, values }) => ({
      name: name === request.drives ? "to" : name,
      headings: free.filter((heading) => matchName(heading, values) !== undefined),
    })),
  ].filter(({ name, headings }) => headings.length > 0 && !columns.includes(name));
  const most = Math.max(...candidates.map(({ headings }) => headings.length));
  const [best, rival] = candidates.filter(({ headings }) => headings.length === most);
  if (rival) {
    const cause = `the headings ${best.headings.join(", ")} can be values of ${best.name} or of ${rival.name}`;
    const fix = "Spell the sexes out, as in `columns: { M: male }`, or give each value a row of its own.";
    return void findings.errors.push({ ...placeOfTable(table), cause, fix });
  }
  return best && { headings: [...best.headings, ...free.filter(isTotal)], into: best.name, label: (name) => name };
}

/** Names the first column of a matrix, by what it holds. */
export function nameCorner(table: Table, findings: Findings): Table | undefined {
  if (table.columns[0] !== "") return table;
  const cells = table.rows.map(column(table, ""));
  const name = cells.some(sexWord) && !cells.some(isClockLabel) ? "sex" : cells.some(isYear) ? "year" : "age";
  if (cells.every((cell, at) => Number(cell) === at + 1)) {
    const cause = "column 1 has no name, and can be ages or row numbers";
    return void findings.errors.push({ ...placeOfTable(table), cause, fix: "Name it in the header." });
  }
  findings.notes.push({ ...placeOfTable(table), cause: `the first column has no name, and is read as ${name}` });
  return { ...table, columns: table.columns.with(0, name) };
}
