import { COUNT_COLUMNS, chosenCell, chosenColumn, RATE_COLUMNS, scaleColumns } from "../apply-options.js";
import { headcount } from "../cells.js";
import type { Frame } from "../frame/frame.js";
import { findAcross, nameCorner } from "../frame/wide.js";
import { heapProblem, MOST_ROWS } from "../limits.js";
import { suggest } from "../nearest.js";
import type { Findings } from "../problems.js";
import { holdsCounts, type TableRequest } from "../request.js";
import { unpivot, withoutColumn } from "../reshape.js";
import { texts } from "../source-schema.js";
import { column, placeOfTable, type Table } from "../table.js";
import { plainDates } from "./dates.js";
import { columnNamer, headingKey, statedPer, statedUnit } from "./headings.js";
import { isMissing, matchName } from "./labels.js";
import { plainNumbers } from "./numbers.js";
import { LIFE_TABLE_COLUMN, ratesFromProbabilities } from "./probabilities.js";
import { tidyCells } from "./tidy-cells.js";
import { withoutTotals } from "./totals.js";

const VALUES = ["rate", "qx", "probability", ...COUNT_COLUMNS];
const MEASURES = [...RATE_COLUMNS, ...COUNT_COLUMNS, "occurrences", "exposure", "weight"];
const REMARKS = /^(remarks?|(foot)?notes?|comments?)$/i;
const TIMES = ["year", "born", "start", "stop"];

/** Each heading's name: the one that `columns` gives, ours for it, or itself. */
function nameColumns(table: Table, request: TableRequest, findings: Findings): string[] | undefined {
  const { columns: headings } = table;
  const given = new Map<string, string>();
  for (const [key, name] of Object.entries(request.options.columns ?? {})) {
    const heading = matchName(key, headings);
    if (heading === undefined) {
      const cause = `${table.file} has no column "${key}"`;
      return void findings.errors.push({ ...request.place(["columns", key]), cause, fix: suggest(key, headings) });
    }
    given.set(heading, name);
  }
  const namer = columnNamer(request);
  const isRemarks = (heading: string): boolean =>
    request.kind !== "episodes" &&
    REMARKS.test(heading) &&
    !matchName(heading, Object.keys(request.options.where ?? {}));
  const claims = headings.map((heading) => {
    const name = given.get(heading) ?? namer(heading) ?? (isRemarks(heading) ? "ignore" : heading);
    // A heading that is the name itself leaves no room for a synonym.
    return { heading, name, rank: given.has(heading) ? 2 : headingKey(heading) === headingKey(name) ? 1 : 0 };
  });
  const holders = new Map<string, (typeof claims)[number]>();
  for (const claim of claims.toSorted((a, b) => b.rank - a.rank)) {
    const holder = holders.get(claim.name);
    if (holder === undefined || claim.name === "ignore") holders.set(claim.name, claim);
    else if (holder.rank > claim.rank && claim.heading !== claim.name) claim.name = claim.heading;
    else {
      const cause = `two columns, "${holder.heading}" and "${claim.heading}", both mean \`${claim.name}\``;
      const fix = `Leave one out, as in \`columns: { ${claim.heading}: ignore }\`.`;
      return void findings.errors.push({ ...placeOfTable(table), cause, fix });
    }
  }
  for (const { heading, name } of claims.filter(({ heading, name, rank }) => rank === 0 && heading !== name)) {
    const cell = column(table, heading);
    // "Time" and "Years" can as well be ages or durations.
    if (name === "year" && table.rows.some((row) => /^\D?\d{1,3}([.,]\d+)?(\+|[-–]\d{1,3})?$/.test(cell(row)))) {
      const fix = `Say what it is, as in \`columns: { ${heading}: duration }\`.`;
      return void findings.errors.push({
        ...placeOfTable(table),
        cause: `"${heading}" does not hold calendar years`,
        fix,
      });
    }
    const cause = `the column "${heading}" is ${name === "ignore" ? "left out" : `read as \`${name}\``}`;
    findings.notes.push({ ...placeOfTable(table), cause });
  }
  return claims.map(({ name }) => name);
}

/** Applies the unit that the values' heading states. One that only a title states has to be confirmed. */
function inOurUnits(
  table: Table,
  frame: Frame,
  heading: string,
  request: TableRequest,
  findings: Findings,
): Table | undefined {
  const counts = COUNT_COLUMNS.some((name) => table.columns.includes(name));
  const [key, stated, other] = counts
    ? (["unit", statedUnit, statedPer] as const)
    : (["per", statedPer, statedUnit] as const);
  const [given, headed] = [request.options[key], stated(heading)];
  const refuse = (line: number | undefined, cause: string, fix: string): undefined =>
    void findings.errors.push({ file: table.file, line, cause, fix });
  if (other(heading) !== undefined && headed === undefined) {
    return refuse(
      table.line,
      `"${heading}" is not in a unit of ${counts ? "people" : "rates"}`,
      "Convert the column, and rename it.",
    );
  }
  if (given !== undefined && headed !== undefined && given !== headed) {
    return refuse(
      table.line,
      `\`${key}\` is ${given}, and the heading is "${heading}"`,
      `Remove \`${key}\`, or mend the heading.`,
    );
  }
  const factor = given ?? headed;
  if (factor === undefined) {
    // A percentage in a note is as likely to be a sample's size or an interval's.
    const said = frame.remarks.map(({ line, cells }) => ({
      line,
      amount: stated(cells.join(" ").replaceAll("%", "")),
    }));
    const { line, amount } = said.find(({ amount }) => amount !== undefined) ?? {};
    if (amount === undefined) return table;
    const cause = `this line speaks of ${counts ? "units of" : "rates per"} ${headcount(amount)}`;
    return refuse(line, cause, `Add \`${key}: ${amount}\` if the table is so, or \`${key}: 1\` if it is not.`);
  }
  if (given === undefined) {
    findings.notes.push({ ...placeOfTable(table), cause: `the heading "${heading}" is read as \`${key}: ${factor}\`` });
  }
  request.used.add(key);
  return counts ? scaleColumns(table, COUNT_COLUMNS, factor) : scaleColumns(table, RATE_COLUMNS, 1 / factor);
}

/** Drops early the rows that `where` will not keep, so that nothing in them is blamed. */
function withoutUnwanted(whole: Table, request: TableRequest): Table {
  let table = whole;
  for (const [key, given] of Object.entries(request.options.where ?? {})) {
    const name = chosenColumn(key, table, request);
    if (name === undefined) continue;
    const cell = column(table, name);
    const present = [...new Set(table.rows.map(cell))];
    const cells = texts(given).map((value) => chosenCell(value, name, present, request));
    if (cells.includes(undefined)) continue;
    const wanted = new Set(cells.map((text) => text ?? ""));
    const kept = new Set(
      present.filter((text) => isMissing(text) || [...wanted].some((one) => chosenCell(one, name, [text], request))),
    );
    table = { ...table, rows: table.rows.filter((row) => kept.has(cell(row))) };
  }
  return table;
}

/** A table with a row for each value, and plain numbers. */
function lengthened(named: Table, impliesPoint: boolean, request: TableRequest, findings: Findings): Table | undefined {
  const { kind } = request;
  const before = findings.errors.length;
  const isLong = kind === "people" || kind === "episodes" || VALUES.some((name) => named.columns.includes(name));
  const across = isLong ? undefined : findAcross(named, request, findings);
  if (findings.errors.length > before) return undefined;
  const numeric = [...MEASURES, ...TIMES, "age", "duration", "ex"].filter((name) => named.columns.includes(name));
  if (across === undefined) return plainNumbers(named, numeric, request, findings, impliesPoint);

  const chosen = withoutUnwanted(named, request);
  const rows = chosen.rows.length * across.headings.length;
  if (rows > MOST_ROWS) {
    const cause = `the table has over ${headcount(MOST_ROWS)} values, which is the limit`;
    return void findings.errors.push({ ...placeOfTable(named), cause, fix: "Choose fewer rows with `where`." });
  }
  const tooLarge = heapProblem({ rows, cells: rows, characters: 0 });
  if (tooLarge) return void findings.errors.push({ ...placeOfTable(named), ...tooLarge });
  findings.notes.push({
    ...placeOfTable(named),
    cause: `the headings from "${across.headings[0]}" on are read as ${across.into}`,
  });
  const value = holdsCounts(kind) ? "count" : "rate";
  const long = unpivot(chosen, across.headings, across.into, value, across.label);
  return plainNumbers(long, [...numeric, value], request, findings, impliesPoint);
}

/** Gives a table that has no known layout our column names, units and labels. Undefined once it has said why not. */
export function tidyTable(
  frame: Frame,
  impliesPoint: boolean,
  request: TableRequest,
  findings: Findings,
): Table | undefined {
  const { kind, dimensions } = request;
  const { remarks: _, ...framed } = frame;
  const names = nameColumns(framed, request, findings);
  if (names === undefined) return undefined;
  let table: Table | undefined = { ...framed, columns: names };
  for (const name of names) if (name === "ignore") table = withoutColumn(table, name);
  const own = dimensions.map(({ name }) => name);
  const mortality = kind === "death" || kind === "unknown";
  if (mortality && names.includes("rate")) {
    for (const name of names.filter((name) => LIFE_TABLE_COLUMN.test(name) && !own.includes(name))) {
      findings.notes.push({
        ...placeOfTable(table),
        cause: `the column "${name}" follows from the rates, and is left out`,
      });
      table = withoutColumn(table, name);
    }
  }
  table = nameCorner(table, findings);
  table &&= lengthened(table, impliesPoint, request, findings);
  table &&= plainDates(table, TIMES, request, findings);
  table &&= tidyCells(withoutUnwanted(table, request), request, findings);
  if (table === undefined || kind === "people" || kind === "episodes") return table;

  const tidied = table;
  const keys = table.columns.filter(
    (name) => !MEASURES.includes(name) && (own.includes(name) || !LIFE_TABLE_COLUMN.test(name)),
  );
  const chosen = Object.keys(request.options.where ?? {}).map((key) => chosenColumn(key, tidied, request));
  const open = ["age", "sex", "year", "duration", "parity", "from", "to", ...own].filter(
    (name) => keys.includes(name) && !chosen.includes(name),
  );
  const value = VALUES.findLast((name) => tidied.columns.includes(name));
  table = withoutTotals(table, keys, open, request, findings);
  if (table === undefined || value === undefined) return table;
  table = inOurUnits(table, frame, frame.columns[names.indexOf(value)] ?? "", request, findings);
  const isProbability = mortality && (value === "qx" || value === "probability");
  return table && isProbability ? ratesFromProbabilities(table, value, findings) : table;
}

/** Tidies rows that were written in the scenario. */
export function tidyRows(table: Table, request: TableRequest, findings: Findings): Table | undefined {
  return tidyTable({ ...table, remarks: [] }, true, request, findings);
}
