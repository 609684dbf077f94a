// From a table as it was laid out to one in our own names, labels and units. Each step is a file of this folder.

import { chosenColumn } from "../apply-options.js";
import type { Frame } from "../frame/frame.js";
import { suggest } from "../nearest.js";
import { type Findings, InputError } from "../problems.js";
import type { TableRequest } from "../request.js";
import { withoutColumns } from "../reshape.js";
import type { Table } from "../table.js";
import { withAgesReached, withChildbearingAges, withPlainAges } from "./cells/ages.js";
import { withClocksInYears } from "./cells/clock-units.js";
import { plainDates } from "./cells/dates.js";
import { withoutDiagonal } from "./cells/diagonal.js";
import { withOldAgesCarried, withoutEmptyYears } from "./cells/missing-values.js";
import { plainNumbers } from "./cells/numbers.js";
import { tidyCells, withTitledSex } from "./cells/tidy-cells.js";
import { refuseBrokenCells, withBareNumbers, withFormulasAside } from "./cells/value-cells.js";
import { lengthened } from "./columns/across.js";
import { withChosenRows } from "./columns/chosen-rows.js";
import { filledDown } from "./columns/fill-down.js";
import { checkGivenNames, withGivenNames } from "./columns/given-names.js";
import { withOurNames } from "./columns/name-columns.js";
import { withoutSideColumns, withoutUnitHeadings } from "./columns/side-columns.js";
import { COMPANIONS } from "./schedules.js";
import { TableReading } from "./table-reading.js";
import { inOurUnits } from "./units/convert.js";
import { chooseMeasure, withRatioNames } from "./units/measures.js";
import { VALUE_COLUMNS } from "./words/measure-names.js";

const TIMES = ["year", "born"];

/** Until rows are chosen, a table may hold several measures, so a `where` that cannot work is reported first. */
function checkWhere(table: Table, { request }: TableReading): void {
  const problems = Object.keys(request.options.where ?? {})
    .filter((key) => chosenColumn(key, table, request) === undefined)
    .map((key) => ({
      ...request.place(["where", key]),
      cause: `${table.file} has no column "${key}" to choose rows by`,
      fix: suggest(key, table.columns),
    }));
  if (problems.length > 0) throw new InputError(problems);
}

/** Writes numbers, dates, sexes, ages and states as we do. */
function withPlainCells(whole: Table, reading: TableReading): Table {
  const { request, findings, frame } = reading;
  const present = (names: readonly string[]): string[] => names.filter((name) => whole.columns.includes(name));
  const measures = request.kind === "people" ? [] : present([...VALUE_COLUMNS, "events", "exposure"]);
  let table = measures.reduce((changed, name) => withBareNumbers(changed, name, reading), whole);
  if (request.kind !== "people") table = withPlainAges(table, reading);
  const numeric = present([
    ...VALUE_COLUMNS,
    ...COMPANIONS,
    ...TIMES,
    "age",
    "duration",
    ...(request.attributes ?? []),
  ]);
  table = plainNumbers(table, numeric, request, findings, frame.impliesPoint) ?? reading.stop();
  table = plainDates(table, TIMES, request, findings) ?? reading.stop();
  return withClocksInYears(withChosenRows(tidyCells(table, reading), reading), reading);
}

function holdsBirthRates(reading: TableReading): boolean {
  const words = [...reading.wordsFor("rate"), ...reading.titles.flatMap(({ cells }) => cells)].join(" ");
  const { kind } = reading.request;
  return kind === "birth" || (kind === "unknown" && /asfr|fertil|births|f[eé]cond|fecund|geburt/i.test(words));
}

/** Gives a table that has no known layout our column names, units and labels. Throws an InputError where it cannot. */
export function tidyTable(frame: Frame, request: TableRequest, findings: Findings): Table {
  const reading = new TableReading(frame, request, findings);
  const { file, line, columns, rows, partial } = frame;
  const isList = request.kind === "people" || columns.some((heading) => /^entered$/.test(heading));

  // Columns: one for each key and each measure, under our names.
  let table = withoutUnitHeadings(withGivenNames({ file, line, columns, rows, partial }, reading), reading);
  if (!isList) table = withGivenNames(lengthened(filledDown(table, reading), reading), reading);
  checkGivenNames(table, reading);
  table = withFormulasAside(withOurNames(table, reading), reading);
  checkWhere(table, reading);
  table = withRatioNames(withoutSideColumns(table, reading), reading);

  // Cells.
  table = withPlainCells(table, reading);
  const measure = isList ? undefined : chooseMeasure(table, reading);
  if (measure === undefined) return withoutColumns(table, [...reading.describing]);
  refuseBrokenCells(measure.table, [measure.value]);

  // Numbers: what they are is decided once, from all the evidence, and then applied.
  const { table: moves, evidence } = withoutDiagonal(measure.table, measure.value, reading);
  const isBirths = holdsBirthRates(reading);
  table = withoutEmptyYears(moves, measure.value, reading);
  if (isBirths) table = withChildbearingAges(table, measure.value, reading);
  table = withAgesReached(table, measure.value, reading);
  table = inOurUnits({ ...measure, table, evidence: [...evidence, ...measure.evidence] }, reading);
  if (!isBirths && !table.columns.includes("to") && /death|unknown/.test(request.kind))
    table = withOldAgesCarried(table, reading);
  return isBirths ? table : withTitledSex(table, reading);
}
