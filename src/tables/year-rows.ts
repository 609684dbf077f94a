import { plainDates } from "./meaning/cells/dates.js";
import { columnNamer } from "./meaning/words/headings.js";
import type { Findings } from "./problems.js";
import { mapLabels, unpivot } from "./reshape.js";
import { column, placeOfTable, type Table } from "./table.js";

/** R makes X1980 of the heading 1980. */
const YEAR_HEADING = /^[xy]?(\d{4})$/i;

function withYearColumn(table: Table, findings: Findings): Table {
  const { columns, rows } = table;
  if (columns.includes("year")) return table;
  const note = (cause: string): unknown => findings.notes.push({ ...placeOfTable(table), cause });
  const namer = columnNamer({ kind: "population", dimensions: [] });
  // "Time" and "Period" can as well count from 1.
  const [named, rival] = columns.filter(
    (name) => namer(name) === "year" && rows.map(column(table, name)).every((cell) => /\d{4}/.test(cell)),
  );
  if (named !== undefined && rival === undefined) {
    note(`the column "${named}" is read as \`year\``);
    return { ...table, columns: columns.with(columns.indexOf(named), "year") };
  }
  const years = columns.filter((name) => YEAR_HEADING.test(name));
  if (years.length === 0 || columns.includes("value")) return table;
  note(`the headings from "${years[0]}" on are read as year`);
  return unpivot(table, years, "year", "value", (heading) => heading.replace(YEAR_HEADING, "$1"));
}

/**
 * A series with its years in a column `year`, though they had another heading, stood across, or were dated 1 January.
 * Undefined once it has reported a date that cannot be read.
 */
export function yearRows(table: Table, findings: Findings): Table | undefined {
  const dated = plainDates(withYearColumn(table, findings), ["year"], { options: {} }, findings);
  return dated && mapLabels(dated, "year", (cell) => cell.replace(/^(\d{4})-01-01$/, "$1"));
}
