// Reads the rows of a parameter's tables. They are keyed as rates are, and their values are taken as they stand.
import type { Span } from "../../../../engine/time.js";
import { covariateNames, findDimension, parseLevels } from "../../../../rates/levels.js";
import { rateSourceRules } from "../../../../rates/read-rate-rows.js";
import type { RateContext } from "../../../../rates/read-rates.js";
import { BOUND_FORMS, type Bound, parseBound } from "../../../../tables/bounds.js";
import { COMPUTABLE, isComputable, parseNumber } from "../../../../tables/cells.js";
import type { Place, Problem } from "../../../../tables/problems.js";
import { readKeyedTables, VALUE } from "../../../../tables/read-keyed.js";
import { column, placeOfRow, type Table } from "../../../../tables/table.js";
import type { LoadContext } from "../population.js";

export type ParameterContext = LoadContext & Pick<RateContext, "occurs">;

const CLOCKS = ["age", "year"] as const;

export interface ParameterRow {
  readonly place: Place;
  /** The levels that it names, by covariate. Any other covariate may have any level. */
  readonly when: Readonly<Record<string, Span>>;
  readonly age?: Bound;
  readonly year?: Bound;
  readonly value: number;
}

function valueProblem(text: string): Problem | undefined {
  const value = parseNumber(text);
  if (value !== undefined) {
    return isComputable(value) ? undefined : { cause: `the value ${text} cannot be computed with`, fix: COMPUTABLE };
  }
  const cause = text === "" ? "the value is missing" : `the value "${text}" is not a finite number`;
  return { cause, fix: "Give a plain number, such as 0.5, with no unit or formula." };
}

function rowsOf(table: Table, { dimensions, reader }: ParameterContext): ParameterRow[] {
  const covariates = covariateNames(dimensions)
    .filter((name) => name !== VALUE && table.columns.includes(name))
    .map((name) => ({ name, cell: column(table, name), dimension: findDimension(name, dimensions) }));
  const clocks = CLOCKS.map((clock) => ({ clock, cell: column(table, clock) }));
  const value = column(table, VALUE);
  return table.rows.map((row) => {
    const place = placeOfRow(table, row);
    const refuse = (problem: Problem): unknown => reader.findings.errors.push({ ...place, ...problem });
    const when: Record<string, Span> = {};
    for (const { name, cell, dimension } of covariates.filter(({ cell }) => cell(row) !== "")) {
      const levels = parseLevels(cell(row), name, dimension);
      if ("low" in levels) when[name] = levels;
      else refuse(levels);
    }
    const bounds: { age?: Bound; year?: Bound } = {};
    for (const { clock, cell } of clocks.filter(({ cell }) => cell(row) !== "")) {
      bounds[clock] = parseBound(cell(row), clock);
      if (!bounds[clock]) refuse({ cause: `cannot read ${clock} "${cell(row)}"`, fix: BOUND_FORMS[clock] });
    }
    const problem = valueProblem(value(row));
    if (problem) refuse(problem);
    return { place, when, ...bounds, value: Number(value(row)) };
  });
}

/** Undefined once the schema or this has reported why they cannot all be read. */
export async function readParameterRows(
  given: unknown,
  name: string,
  context: ParameterContext,
): Promise<ParameterRow[] | undefined> {
  const { dimensions, refused, reader } = context;
  const { errors } = reader.findings;
  const before = errors.length;
  const keys = [...covariateNames(dimensions), ...CLOCKS].filter((key) => key !== VALUE);
  const rules = rateSourceRules("emigration", dimensions);
  const tables = await readKeyedTables(given, ["parameters", name], { keys, refused, dimensions, rules }, reader);
  const rows = tables?.flatMap((table) => rowsOf(table, context));
  if (rows?.length === 0) {
    errors.push({ ...reader.place(["parameters", name]), cause: `the table of ${name} has no rows`, fix: "Add some." });
  }
  return errors.length === before ? rows : undefined;
}
