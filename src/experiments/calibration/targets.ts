import { parseNumber } from "../../tables/cells.js";
import { sexWord } from "../../tables/meaning/words/labels.js";
import { suggest } from "../../tables/nearest.js";
import { type Findings, InputError, type Place } from "../../tables/problems.js";
import { fileRequest } from "../../tables/read-file.js";
import { readTable } from "../../tables/read-table.js";
import { column, placeOfRow, placeOfTable, type Row, type Table } from "../../tables/table.js";
import type { JobResult } from "../job.js";
import { checkMeasure, type Measure, parseMeasure } from "../measures.js";

export interface Target {
  readonly place: Place;
  readonly indicator: string;
  readonly year: string;
  readonly sex: string;
  readonly measure: Measure;
  readonly value: number;
  readonly tolerance: number;
  readonly use: "fit" | "hold-out";
  readonly source: string;
}

const NEEDED = ["indicator", "year", "value", "tolerance"];
const TARGET_COLUMNS = [...NEEDED, "sex", "use", "source"];
export const TARGETS_TABLE = {
  kind: "unknown",
  headings: { columns: TARGET_COLUMNS, numeric: ["value", "tolerance"] },
} as const;

/** A measure's faults are the row's. */
function atRow<Result>(place: Place, findings: Findings, work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return void findings.errors.push(...error.problems.map((problem) => ({ ...problem, ...place })));
  }
}

function readTarget(table: Table, row: Row, findings: Findings): Target | undefined {
  const place = placeOfRow(table, row);
  const cell = (name: string): string => column(table, name)(row);
  const before = findings.errors.length;
  const refuse = (cause: string, fix: string): undefined => void findings.errors.push({ ...place, cause, fix });
  const value =
    parseNumber(cell("value")) ??
    refuse(`the value "${cell("value")}" is not a number`, "Give it in the indicator's units: a share as 0.34.");
  const tolerance = parseNumber(cell("tolerance")) ?? 0;
  if (tolerance <= 0) {
    refuse(
      `the tolerance "${cell("tolerance")}" is not a number above 0`,
      "Give the gap to accept, in the value's units.",
    );
  }
  const year = cell("year").replace(/\s*[-–]\s*/, "-");
  if (!/^\d+(-\d+)?$/.test(year)) refuse(`"${year}" is not a year or a range of years`, "Write 2008, or 1990-2010.");
  const sex = sexWord(cell("sex") || "all") ?? refuse(`"${cell("sex")}" is not a sex`, "Use female, male or all.");
  const use =
    (["fit", "hold-out"] as const).find((word) => word === (cell("use").toLowerCase() || "fit")) ??
    refuse(`\`use\` is "${cell("use")}"`, "Write fit or hold-out.");
  const indicator = cell("indicator");
  if (indicator.includes("@")) refuse(`"${indicator}" has years in it`, "Put them in the column `year`.");
  if (sex !== "all" && indicator.split("/").every((part) => part.includes(":"))) {
    refuse("the sex is given twice", "Give it in `indicator` or in `sex`.");
  }
  if (findings.errors.length > before || value === undefined || !sex || !use) return undefined;

  const parts = indicator
    .split("/")
    .map((part) => part.trim() + (sex === "all" || part.includes(":") ? "" : `:${sex}`));
  const measure = atRow(place, findings, () => parseMeasure(`${parts.join("/")}@${year}`));
  return measure && { place, indicator, year, sex, measure, value, tolerance, use, source: cell("source") };
}

/** Throws an InputError with every fault of the table. */
export function readTargets(table: Table, findings: Findings): Target[] {
  const refuse = (cause: string, fix: string): number => findings.errors.push({ ...placeOfTable(table), cause, fix });
  // A misspelt `use` would otherwise have held-out targets fitted in silence.
  for (const name of table.columns.filter((name) => !TARGET_COLUMNS.includes(name))) {
    refuse(`unknown column "${name}"`, suggest(name, TARGET_COLUMNS));
  }
  for (const name of NEEDED.filter((name) => !table.columns.includes(name))) {
    refuse(`the table has no column \`${name}\``, `Targets need ${NEEDED.join(", ")}.`);
  }
  findings.throwErrors();
  const targets = table.rows.flatMap((row) => readTarget(table, row, findings) ?? []);
  for (const target of targets) {
    const first = targets.find(({ measure }) => measure.name === target.measure.name);
    if (first === target) continue;
    const cause = `${target.measure.name} is also on line ${first?.place.line}`;
    findings.errors.push({ ...target.place, cause, fix: "Keep one of them." });
  }
  findings.throwErrors();
  if (!targets.some(({ use }) => use === "fit")) refuse("every target is held out", "Set `use` to fit for some.");
  findings.throwErrors();
  return targets;
}

/** Reads the targets in a file. Throws an InputError with every fault of it. */
export async function readTargetsFile(path: string, findings: Findings): Promise<Target[]> {
  const table = await readTable(fileRequest(path, TARGETS_TABLE, {}, findings), findings);
  if (!table) throw new InputError(findings.errors);
  return readTargets(table, findings);
}

/** Throws an InputError if the run lacks a target's indicator, sex or years. */
export function checkTargets(targets: readonly Target[], result: JobResult, findings: Findings): void {
  for (const { place, measure } of targets) atRow(place, findings, () => checkMeasure(measure, result));
  findings.throwErrors();
}
