import { COUNTRY, type Dimension, HOME, SEX } from "../engine/dimensions.js";
import type { Span } from "../engine/time.js";
import { findDimension, unknownState } from "../rates/levels.js";
import { parseBound } from "../tables/bounds.js";
import { brief, headcount } from "../tables/cells.js";
import type { Findings, Place, Problem } from "../tables/problems.js";
import type { SourceRules } from "../tables/read-source.js";
import { column, type Row, type Table } from "../tables/table.js";
import type { EntrantGroup } from "./entrants.js";
import { type AttributeColumn, attributeReader } from "./read-attributes.js";

/** Nobody is this old: it is a year in the column of ages, a date without its hyphens, or a code such as 999. */
export const OLDEST = 150;

export interface EntrantContext {
  readonly dimensions: readonly Dimension[];
  /** Those that the table may give. */
  readonly attributes?: readonly AttributeColumn[];
  readonly run: Span;
  readonly findings: Findings;
  /** Counts are arrivals less departures, and so may be negative. */
  readonly isNet?: boolean;
}

type Traits = Pick<EntrantContext, "dimensions" | "attributes">;

export function entrantSourceRules({ dimensions, attributes = [] }: Traits): SourceRules {
  const numbers = attributes.map(({ name }) => name);
  const means = (name: string, value: string): boolean => {
    if (name === "age" || name === "year") return parseBound(value, name) !== undefined;
    if (name === COUNTRY.name) return false;
    return (
      findDimension(name, dimensions)?.values.includes(value) ??
      ["born", "parity", "duration", ...numbers].includes(name)
    );
  };
  return { means, rates: false, attributes: numbers };
}

/** The columns that say what kind of person a row is about. */
export function traitColumns({ dimensions, attributes = [] }: Traits): string[] {
  return [SEX.name, COUNTRY.name, ...[...dimensions, ...attributes].map(({ name }) => name)];
}

/** Reads a row's sex, states and attributes, and adds what is wrong with them to `problems`. */
export function traitReader(
  table: Table,
  { dimensions, attributes = [] }: Traits,
): (row: Row, problems: Problem[]) => Pick<EntrantGroup, "sex" | "states" | "attributes"> {
  const [sex, ...states] = [SEX, ...dimensions].map((dimension) => {
    const cell = column(table, dimension.name);
    return (row: Row, problems: Problem[]): number => {
      const level = dimension.values.indexOf(cell(row));
      if (level < 0 && cell(row) !== "") problems.push(unknownState(cell(row), dimension));
      return level;
    };
  });
  const [sexCell, country] = [column(table, SEX.name), column(table, COUNTRY.name)];
  const values = attributeReader(table, attributes);
  return (row, problems) => {
    if (sexCell(row) === "" && table.columns.includes(SEX.name)) {
      problems.push({ cause: "`sex` is empty", fix: "Write female or male, and remove any rows of totals." });
    }
    if (country(row) !== "" && country(row) !== COUNTRY.values[HOME]) {
      problems.push({
        cause: `everyone enters at home, and this row has country "${country(row)}"`,
        fix: "Choose one country's rows, as in `where: { country: home }`. `migration.abroad` places founders abroad.",
      });
    }
    return { sex: sex(row, problems), states: states.map((state) => state(row, problems)), ...values(row, problems) };
  };
}

/** Leaves out those who would enter at or over `maxAge`. An open group that begins below it stays whole. */
export function belowMaxAge(
  groups: readonly EntrantGroup[],
  maxAge: number,
  place: Place,
  findings: Findings,
): EntrantGroup[] {
  let lost = 0;
  const kept = groups.flatMap((group) => {
    const { low, high } = group.age;
    if (low < maxAge && (high <= maxAge || high === Infinity)) return [group];
    const count = low >= maxAge ? 0 : (group.count * (maxAge - low)) / (high - low);
    lost += Math.abs(group.count - count);
    return count !== 0 ? [{ ...group, count, age: { low, high: maxAge } }] : [];
  });
  if (lost > 0) {
    findings.warnings.push({
      ...place,
      cause: `people at or over maxAge (${brief(maxAge)}) are left out: ${headcount(lost)} in all`,
      fix: "Raise or remove `maxAge` to keep them.",
    });
  }
  return kept;
}
