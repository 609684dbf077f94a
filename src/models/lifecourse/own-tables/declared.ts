// The tables that a scenario declares, once they are checked. All of it is plain data.

import { exactJson } from "../../../engine/exact-json.js";
import { apply } from "../../../engine/formulas/build.js";
import { argsOf, type Formula, type Read, readsOf } from "../../../engine/formulas/formula.js";
import { AGE, SELF } from "../../../formulas/names.js";
import type { WrittenFormula } from "../../../formulas/scope.js";
import type { NamedEvents } from "../../../processes/event-words.js";
import type { Place } from "../../../tables/problems.js";
import type { TableOutline } from "../../user-tables.js";

/** Whose readings only tables have: the counts of kin, and the figures that a measure is made of. */
export const KIN = "kin";
export const FIGURE = "figure";

/** An item of `by`. */
export interface Grouping {
  readonly name: string;
  readonly isNumber: boolean;
  /** What is cut. */
  readonly value: WrittenFormula;
  /** A number that is constant within a group, and rises with the groups. */
  readonly key: Formula;
  /** By key. Without these, a group's label is its key times `width`. */
  readonly labels?: readonly (string | number)[];
  readonly width?: number;
}

export const SUMS = ["people", "households", "years", "events", "entrants"] as const;

export interface Sum {
  readonly over: (typeof SUMS)[number];
  readonly events?: NamedEvents;
  readonly x: WrittenFormula;
  /** Whether each cell keeps it by single year of age, as a period measure needs. */
  readonly isByAge: boolean;
}

/** What a measure reads of a cell. Its numbers are positions in the table's `sums`, except for `age`. */
export type Figure =
  | { readonly is: "sum"; readonly sum: number }
  | { readonly is: "tfr"; readonly events: number; readonly exposure: number }
  | {
      readonly is: "expectancy";
      readonly events: number;
      readonly exposure: number;
      readonly age: number;
      readonly counted?: number;
    };

export interface Measure {
  readonly name: string;
  readonly empty: number | null;
  /** It reads only figures. */
  readonly formula: Formula;
}

export interface DeclaredTable extends TableOutline {
  readonly place: Place;
  readonly by: readonly Grouping[];
  readonly where?: WrittenFormula;
  readonly totals: boolean;
  readonly sums: readonly Sum[];
  readonly figures: readonly Figure[];
  readonly measures: readonly Measure[];
}

/** The sums of a table that share their cells. A table has up to two: those by single year of age, and the others. */
export interface Sheet {
  readonly table: DeclaredTable;
  readonly isByAge: boolean;
  /** Those of `by`, and then the completed age if the sheet is by age. */
  readonly keys: readonly Formula[];
  /** A sum's position here is its column in the cells. */
  readonly sums: readonly Sum[];
}

export function sheetsOf(table: DeclaredTable): Sheet[] {
  return [false, true]
    .map((isByAge) => ({
      table,
      isByAge,
      keys: [...table.by.map(({ key }) => key), ...(isByAge ? [apply("floor", AGE)] : [])],
      sums: table.sums.filter((sum) => sum.isByAge === isByAge),
    }))
    .filter(({ sums }) => sums.length > 0);
}

export const figureRead = (position: number): Read => ({ op: "read", who: FIGURE, what: String(position) });

/** The formulas that say which cell someone is in, if any. */
export const placingOf = ({ keys, table }: Sheet): Formula[] => [
  ...keys,
  ...(table.where ? [table.where.formula] : []),
];

export const readsFrom = (formula: Formula, who: string): boolean => readsOf(formula).some((one) => one.who === who);

/** Whether it is the person's own age. */
export function isAge(formula: Formula): boolean {
  const [a, b] = argsOf(formula);
  return formula.op === "subtract" && a.op === "now" && b.op === "read" && b.what === "born" && b.who === SELF;
}

export const readsAge = (formula: Formula): boolean => isAge(formula) || argsOf(formula).some(readsAge);

/** Whether two pieces of plain data are alike. */
export function areAlike(a: unknown, b: unknown): boolean {
  return exactJson(a) === exactJson(b);
}

/** Whether it is taken at the start and on each 1 January. */
export const isStock = ({ over }: Sum): boolean => over === "people" || over === "households";
