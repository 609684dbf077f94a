import { type Dimension, MALE } from "../engine/dimensions.js";
import type { Span } from "../engine/time.js";
import type { WrittenFormula } from "../formulas/scope.js";
import { BOUND_FORMS, type Bound, CLOCKS, type Clock, parseBound } from "../tables/bounds.js";
import { parseNumber } from "../tables/cells.js";
import type { Findings, Place, Problem } from "../tables/problems.js";
import type { Source, SourceRules, SourceTable } from "../tables/read-source.js";
import { checkColumns, column, FORMULA_UNIT, placeOfRow, placeOfTable } from "../tables/table.js";
import { CAUSE, takesCauses, withCauses } from "./deaths/causes.js";
import { estimatedRates, isEstimated, ratesAreRatios } from "./estimation/as-rates.js";
import { covariateNames, findDimension, parseLevels } from "./levels.js";
import { checkUnit } from "./rate-checks.js";
import type { RateRow, RateRows } from "./rate-rows.js";

export type { RateRow };

/** What an estimated table has beside `rate`. */
const ESTIMATES = ["occurrences", "exposure", "low", "high"];

/** Emigration follows the entry into no state, and return has `yearsAbroad`. */
export function hasDuration(name: string): boolean {
  return name !== "emigration" && name !== "return";
}

export function insteadOfDuration(name: string): string {
  return name === "return"
    ? "Use `yearsAbroad`, as in 0-4 or 5+."
    : "Remove it: duration counts only for births, deaths and dimensions.";
}

export function rateSourceRules(name: string, dimensions: readonly Dimension[]): SourceRules {
  const driven = dimensions.find((dimension) => dimension.name === name);
  const means = (heading: string, value: string): boolean => {
    if (heading === "from" || heading === "to") return driven?.values.includes(value) ?? false;
    const clock = CLOCKS.find((clock) => clock === heading);
    // Choosing one duration of a select life table gives death rates that hold at any duration.
    if (clock === "duration" && name === "death") return false;
    if (clock) return parseBound(value, clock) !== undefined && (clock !== "duration" || hasDuration(name));
    if (heading === name || !covariateNames(dimensions).includes(heading)) return false;
    return "low" in parseLevels(value, heading, findDimension(heading, dimensions));
  };
  return { means, rates: true, takesCauses: takesCauses(name, dimensions) };
}

function checkRateColumns(
  table: SourceTable,
  name: string,
  dimensions: readonly Dimension[],
  findings: Findings,
): boolean {
  const drives = dimensions.some((dimension) => dimension.name === name);
  const misplaced = new Map<string, string>();
  if (!hasDuration(name)) misplaced.set("duration", insteadOfDuration(name));
  if (drives) misplaced.set(name, "Name the state that is left `from`.");
  else {
    const fix =
      "Remove it, or choose its rows with `where`. A rate that depends on a state takes the dimension's name.";
    misplaced.set("from", fix).set("to", fix);
    const instead = "Only a dimension's moves take `after`. A rate of 1e6, from some age or duration on, acts at once.";
    if (!findDimension("after", dimensions)) misplaced.set("after", instead);
  }
  const columns = table.columns.filter((heading) => !misplaced.has(heading));
  for (const heading of table.columns.filter((heading) => misplaced.has(heading))) {
    const cause = `${name} rates cannot have a column \`${heading}\``;
    findings.errors.push({ ...placeOfTable(table), cause, fix: misplaced.get(heading) });
  }
  const known = ["rate", "from", "to", ...CLOCKS, ...covariateNames(dimensions)].filter((key) => !misplaced.has(key));
  if (takesCauses(name, dimensions)) known.push(CAUSE);
  if (drives) known.push("after");
  const read = { ...table, columns: columns.filter((heading) => !ESTIMATES.includes(heading)) };
  return (
    checkColumns(read, known, drives ? [["rate"], ["to"]] : [["rate"]], findings) &&
    columns.length === table.columns.length
  );
}

function parseRate(text: string): number | Problem {
  const rate = parseNumber(text);
  if (rate !== undefined && rate >= 0) return rate;
  const fix = "Give events a person-year, as a number that is 0 or more.";
  if (text === "") return { cause: "the rate is missing", fix };
  return {
    cause: rate === undefined ? `the rate "${text}" is not a finite number` : `the rate ${text} is negative`,
    fix,
  };
}

/** Checks a formula. Undefined once its fault has been reported. */
export type ReadFormula = (text: string, place: Place) => WrittenFormula | undefined;

/** A formula's row has only its unit for a rate. A formula that is just a number becomes a plain rate. */
function formulaRate(
  unit: number,
  written: WrittenFormula | undefined,
  findings: Findings,
): Pick<RateRow, "rate" | "factors"> {
  const rate = Number((unit / Number(FORMULA_UNIT)).toPrecision(14));
  if (written === undefined) return { rate: Number.NaN };
  if (written.formula.op !== "number") return { rate, factors: [written] };
  const { value } = written.formula;
  if (value >= 0) return { rate: rate * value };
  const cause = `the formula \`${written.text}\` gives the negative rate ${value}`;
  findings.errors.push({ ...written.place, cause, fix: "Check its numbers and parameters." });
  return { rate: Number.NaN };
}

function readRows(
  table: SourceTable,
  name: string,
  dimensions: readonly Dimension[],
  findings: Findings,
  hasMarket: boolean,
  readFormula?: ReadFormula,
): RateRows {
  let whole = checkRateColumns(table, name, dimensions, findings);
  const driven = dimensions.find((dimension) => dimension.name === name);
  // Without a column that was not understood, rows that differ only there would seem to overlap.
  const usable = whole;
  const covariates = covariateNames(dimensions)
    .map((covariate) => ({ covariate, heading: covariate === name ? "from" : covariate }))
    .filter(({ heading }) => table.columns.includes(heading))
    .map(({ covariate, heading }) => ({
      covariate,
      cell: column(table, heading),
      of: findDimension(covariate, dimensions),
    }));
  const clocks = CLOCKS.map((clock) => ({ clock, cell: column(table, clock), known: new Map<string, Bound>() }));
  const [rateCell, toCell] = [column(table, "rate"), column(table, "to")];
  const estimated = isEstimated(table);
  const causeCell = takesCauses(name, dimensions) && table.columns.includes(CAUSE) ? column(table, CAUSE) : undefined;

  const rows: RateRow[] = [];
  for (const row of table.rows) {
    const place = placeOfRow(table, row);
    const problems: Problem[] = [];
    const when: Record<string, Span> = {};
    for (const { covariate, cell, of } of covariates) {
      if (cell(row) === "") continue;
      const levels = parseLevels(cell(row), covariate, of);
      if ("low" in levels) when[covariate] = levels;
      else problems.push(levels);
    }
    const bounds: Partial<Record<Clock, Bound>> = {};
    for (const { clock, cell, known } of clocks) {
      const text = cell(row);
      if (text === "") continue;
      const bound = known.get(text) ?? parseBound(text, clock);
      if (bound) known.set(text, bound);
      else problems.push({ cause: `cannot read ${clock} "${text}"`, fix: BOUND_FORMS[clock] });
      bounds[clock] = bound;
    }
    let to = 0;
    if (driven && table.columns.includes("to")) {
      const levels = parseLevels(toCell(row), name, driven);
      if (toCell(row) === "") problems.push({ cause: "`to` is empty", fix: `Name the ${name} state that is entered.` });
      else if ("low" in levels) to = levels.low;
      else problems.push(levels);
      if ("low" in levels && when[name]?.low === to) {
        const cause = `\`from\` and \`to\` are both "${driven.values[to]}"`;
        if (estimated) {
          findings.warnings.push({ file: table.file, cause: `rows where ${cause} change no state, and are left out` });
          continue;
        }
        const isWedding = driven.values[to] === "M";
        const polygyny = " For polygyny, give it `sex: male`, and set `marriageMarket.maxWives`.";
        const isPolygyny = isWedding && (hasMarket || name === "marital") && when.sex?.low === MALE;
        if (isPolygyny && !hasMarket) {
          const unused = "men's rates from M to M are unused, because only `marriageMarket` gives men further wives";
          findings.warnings.push({ file: table.file, cause: unused });
          continue;
        }
        if (!isPolygyny) {
          problems.push({
            cause,
            fix: `Remove the row: staying in a state needs no rate.${isWedding ? polygyny : ""}`,
          });
        }
      }
    }
    const given = table.columns.includes("rate") ? parseRate(rateCell(row)) : Number.NaN;
    if (typeof given !== "number") findings.errors.push({ ...place, ...given });
    const rate = typeof given === "number" ? given / (table.per ?? 1) : Number.NaN;
    if (name === "birth" && when.sex?.low === MALE) {
      if (rate === 0) continue;
      const fix = "Remove the men's rows, or choose the women's with `where: { sex: female }`.";
      problems.push({ cause: "birth rates apply to women, and this row is for men", fix });
    }
    for (const problem of problems) findings.errors.push({ ...place, ...problem });
    const written = row.formula !== undefined && formulaRate(rate, readFormula?.(row.formula, place), findings);
    if (problems.length === 0)
      rows.push({ place, when, to, rate, estimated, cause: causeCell?.(row), ...bounds, ...written });
    else whole = false;
  }
  if (table.per === undefined && !(estimated && ratesAreRatios(table)))
    checkUnit(
      name,
      rows.filter(({ factors }) => !factors),
      findings,
      table.statedPer,
    );
  return { name, rows: usable ? rows : [], whole };
}

/** Understands each cell of a rate source on its own. With a marriage market, married men can marry again. */
export function readRateRows(
  source: Source,
  name: string,
  dimensions: readonly Dimension[],
  findings: Findings,
  hasMarket = false,
  readFormula?: ReadFormula,
): RateRows {
  const parts = source.tables.map((given): RateRows => {
    const table = isEstimated(given) ? estimatedRates(given, name, dimensions, findings) : given;
    return table
      ? readRows(table, name, dimensions, findings, hasMarket, readFormula)
      : { name, rows: [], whole: false };
  });
  const whole = source.whole && parts.every(({ whole }) => whole);
  return withCauses({ name, rows: parts.flatMap(({ rows }) => rows), whole }, findings);
}
