// Gives each column our name for it: the one that `columns` gives, a synonym's, or the one that its cells show.
import { UNNAMED } from "../../frame/unnamed-columns.js";
import { withoutColumns } from "../../reshape.js";
import { column, type Table, yamlWord } from "../../table.js";
import { isDate } from "../cells/dates.js";
import type { TableReading } from "../table-reading.js";
import { headingKey } from "../words/headings.js";
import { hintsIn } from "../words/hints.js";
import { clockLabel, isClockLabel, isTotal, isYearLabel, matchState, sexWord } from "../words/labels.js";
import { isAnyValue } from "../words/measure-names.js";
import { chosenColumns } from "./chosen-rows.js";

export const distinctCells = (table: Table, name: string): string[] => [
  ...new Set(table.rows.map(column(table, name))),
];

/** Whether each cell of the column `by` always has the same cell of the column `name` beside it. */
export function follows(table: Table, name: string, by: readonly string[]): boolean {
  const [own, others] = [column(table, name), by.map((other) => column(table, other))];
  const seen = new Map<string, string>();
  return table.rows.every((row) => {
    const key = others.map((other) => other(row)).join("\n");
    if (!seen.has(key)) seen.set(key, own(row));
    return seen.get(key) === own(row);
  });
}

export function refuseTwins(first: string, second: string, name: string, reading: TableReading): never {
  const fix = `Leave one out, as in \`columns: { ${yamlWord(second)}: ignore }\`.`;
  return reading.refuse(`two columns, "${first}" and "${second}", both mean \`${name}\``, fix);
}

/** What a column with no heading of its own holds, by its cells. */
function nameByCells(table: Table, heading: string, reading: TableReading): string | undefined {
  const cells = distinctCells(table, heading).filter((cell) => cell !== "" && !isTotal(cell));
  const all = (test: (cell: string) => unknown): boolean => cells.length > 0 && cells.every(test);
  const { dimensions, drives, options } = reading.request;
  const side = reading.across.find((key) => key === "from" || key === "to");
  const states = reading.statesOf("from") ?? (side ? distinctCells(table, side) : []);
  if (side && cells.some((cell) => matchState(cell, states))) {
    if (options.across === side || reading.frame.levels) return side === "to" ? "from" : "to";
    const fix = "Add `across: to` if each row is the state that is left, or `across: from` if each column is.";
    reading.refuse("nothing says whether the rows of this matrix are origins or destinations", fix);
  }
  const owners = dimensions.filter(({ values }) => all((cell) => matchState(cell, values)));
  if (owners.length === 1 && !all(isClockLabel)) return owners[0].name === drives ? "from" : owners[0].name;
  if (all(sexWord)) return "sex";
  if (all((cell) => isYearLabel(cell) || isDate(cell))) return "year";
  const ages = cells.filter((cell) => isClockLabel(cell.replace(/^\./, "")));
  if (ages.length * 2 <= cells.length || (!UNNAMED.test(heading) && !ages.some((cell) => /\p{L}/u.test(cell))))
    return undefined;
  if (all((cell) => /^\d+$/.test(cell)) && cells.every((cell, at) => Number(cell) === at + 1)) {
    const fix = `If they are ages, add \`columns: { ${heading}: age }\`. Otherwise name it in the header.`;
    reading.refuse(`${heading} has no name, and can be ages or row numbers`, fix);
  }
  return "age";
}

/** How well a column's cells read as `name`: 0 if some do not, and 2 if they are labels and not bare numbers. */
function legibility(table: Table, heading: string, name: string, reading: TableReading): number {
  const cells = distinctCells(table, heading).filter((cell) => cell !== "" && !isTotal(cell));
  const states = reading.statesOf(name);
  const reads = (cell: string): boolean => {
    if (states) return matchState(cell, states) !== undefined;
    if (name === "sex") return sexWord(cell) !== undefined;
    return name === "year" ? isYearLabel(cell) || isDate(cell) : isClockLabel(cell);
  };
  const share = cells.filter(reads).length / cells.length;
  if (!(share > 0.7)) return /^(from|to|country)$/.test(name) && cells.some((cell) => /\p{Ll}{3}/u.test(cell)) ? 1 : 0;
  return cells.some((cell) => /\D/.test(cell)) ? 2 : 1;
}

/** Of a code and its label, the one that is not needed. Undefined if the two columns are not such a pair. */
function spareTwin(
  table: Table,
  pair: readonly [string, string],
  name: string,
  reading: TableReading,
): string | undefined {
  if (name === "count" || name === "population") {
    const shares = pair.filter((one) =>
      reading
        .wordsFor(one)
        .flatMap(hintsIn)
        .some(({ facet, value }) => facet === "per" && value === 100),
    );
    return shares.length === 1 ? shares[0] : undefined;
  }
  const isKey = /^(age|sex|year|from|to|country)$/.test(name) || reading.statesOf(name) !== undefined;
  if (!isKey || !follows(table, pair[0], [pair[1]]) || !follows(table, pair[1], [pair[0]])) return undefined;
  const [a, b] = pair.map((heading) => legibility(table, heading, name, reading));
  if (a !== b) return pair[a < b ? 0 : 1];
  const [first, second] = pair.map((heading) =>
    distinctCells(table, heading).map((cell) => sexWord(cell) ?? clockLabel(cell)),
  );
  return first.join("\n") === second.join("\n") ? pair[1] : undefined;
}

/** "Time" and "Years" can as well be ages or durations. */
function checkYears(table: Table, heading: string, reading: TableReading): void {
  if (!distinctCells(table, heading).some((cell) => /^\D?\d{1,3}([.,]\d+)?(\+|[-–]\d{1,3})?$/.test(cell))) return;
  reading.refuse(
    `"${heading}" does not hold calendar years`,
    `Say what it is, as in \`columns: { ${yamlWord(heading)}: duration }\`.`,
  );
}

export function withOurNames(table: Table, reading: TableReading): Table {
  const chosen = chosenColumns(table, reading);
  const known = table.columns.map((heading) => (reading.given.has(heading) ? heading : reading.nameOf(heading)));
  const claims = table.columns.map((heading, at) => {
    const isBare = UNNAMED.test(heading) || heading === "section" || /auspraegung_label|attribute_label/i.test(heading);
    const shown = known[at] === undefined && isBare ? nameByCells(table, heading, reading) : undefined;
    const name = known[at] ?? (shown !== undefined && !known.includes(shown) ? shown : heading);
    // A heading that is the name itself leaves no room for a synonym.
    return { heading, name, rank: reading.given.has(heading) ? 2 : headingKey(heading) === headingKey(name) ? 1 : 0 };
  });
  const spare = claims.filter(({ name }) => name === "derived").map(({ heading }) => heading);
  const holders = new Map<string, (typeof claims)[number]>();
  for (const claim of claims.filter(({ name }) => name !== "derived").sort((a, b) => b.rank - a.rank)) {
    const holder = holders.get(claim.name);
    const twin = holder && holder.rank < 2 && spareTwin(table, [holder.heading, claim.heading], claim.name, reading);
    if (holder === undefined) holders.set(claim.name, claim);
    else if (twin && !chosen.includes(claim.heading)) {
      spare.push(twin);
      holders.set(claim.name, twin === holder.heading ? claim : holder);
    } else if (holder.rank > claim.rank && claim.heading !== claim.name) claim.name = claim.heading;
    else refuseTwins(holder.heading, claim.heading, claim.name, reading);
  }
  for (const { heading, name, rank } of claims.filter(
    ({ heading, name }) => heading !== name || spare.includes(heading),
  )) {
    if (spare.includes(heading)) {
      reading.hasSeveralMeasures ||= name === "derived";
      reading.note(
        `the column "${heading}" ${name === "derived" ? "follows from the rates" : "repeats another"}, and is left out`,
      );
      continue;
    }
    if (name === "year" && rank === 0) checkYears(table, heading, reading);
    if (rank === 0 && !isAnyValue(heading)) reading.note(`the column "${heading}" is read as \`${name}\``);
    reading.headings.set(name, reading.wordsFor(heading));
  }
  const columns = claims.filter(({ heading }) => !spare.includes(heading)).map(({ name }) => name);
  return { ...withoutColumns(table, spare), columns };
}
