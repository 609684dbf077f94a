import { parseNumber } from "../../tables/cells.js";
import { sexWord } from "../../tables/meaning/words/labels.js";
import { suggest } from "../../tables/nearest.js";
import { type Findings, InputError, type Place } from "../../tables/problems.js";
import { fileRequest } from "../../tables/read-file.js";
import { readTable } from "../../tables/read-table.js";
import { column, placeOfRow, placeOfTable, type Row, type Table } from "../../tables/table.js";
import { parseCell, splitRatio } from "../cell-names.js";
import type { JobResult } from "../job.js";
import { checkCells, checkMeasure, type Measure, parseMeasure } from "../measures.js";
import type { Trial } from "../runner.js";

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

/** A cell of a declared table needs no year. */
const isOfCells = (indicator: string): boolean => splitRatio(indicator).every((part) => parseCell(part));

/** The labels in a cell's brackets may hold any mark. */
const withoutLabels = (part: string): string => part.replace(/\[.*\]/s, "");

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
  const indicator = cell("indicator");
  const needsYear = year !== "" || !(isOfCells(indicator) || indicator.includes("["));
  if (needsYear && !/^\d+(-\d+)?$/.test(year))
    refuse(`"${year}" is not a year or a range of years`, "Write 2008, or 1990-2010.");
  const sex = sexWord(cell("sex") || "all") ?? refuse(`"${cell("sex")}" is not a sex`, "Use female, male or all.");
  const use =
    (["fit", "hold-out"] as const).find((word) => word === (cell("use").toLowerCase() || "fit")) ??
    refuse(`\`use\` is "${cell("use")}"`, "Write fit or hold-out.");
  const bare = splitRatio(indicator).map(withoutLabels);
  if (bare.join().includes("@")) refuse(`"${indicator}" has years in it`, "Put them in the column `year`.");
  if (sex !== "all" && bare.every((part) => part.includes(":"))) {
    refuse("the sex is given twice", "Give it in `indicator` or in `sex`.");
  }
  if (findings.errors.length > before || value === undefined || !sex || !use) return undefined;

  const parts = splitRatio(indicator).map(
    (part, at) => part.trim() + (sex === "all" || bare[at].includes(":") ? "" : `:${sex}`),
  );
  const measure = atRow(place, findings, () => parseMeasure(parts.join("/") + (year && `@${year}`)));
  return measure && { place, indicator, year, sex, measure, value, tolerance, use, source: cell("source") };
}

/** Throws an InputError with every fault of the table. */
export function readTargets(table: Table, findings: Findings): Target[] {
  const refuse = (cause: string, fix: string): number => findings.errors.push({ ...placeOfTable(table), cause, fix });
  // A misspelt `use` would otherwise have held-out targets fitted in silence.
  for (const name of table.columns.filter((name) => !TARGET_COLUMNS.includes(name))) {
    refuse(`unknown column "${name}"`, suggest(name, TARGET_COLUMNS));
  }
  const needsYears = !table.rows.map(column(table, "indicator")).every(isOfCells);
  for (const name of NEEDED.filter((name) => !table.columns.includes(name) && (name !== "year" || needsYears))) {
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

/** Throws an InputError if the scenario does not declare a target's cell. */
export function checkTargetCells(targets: readonly Target[], scenario: Trial["scenario"], findings: Findings): void {
  for (const { place, measure } of targets) atRow(place, findings, () => checkCells(measure, scenario));
  findings.throwErrors();
}

/** Throws an InputError if the run lacks a target's indicator, sex or years. */
export function checkTargets(targets: readonly Target[], result: JobResult, findings: Findings): void {
  for (const { place, measure } of targets) atRow(place, findings, () => checkMeasure(measure, result));
  findings.throwErrors();
}
