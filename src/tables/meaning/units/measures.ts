// Where a table has several measures, chooses the one to read, and lets the others show its scale.
import { brief, parseNumber } from "../../cells.js";
import { holdsCounts } from "../../request.js";
import { mapColumn, withoutColumns } from "../../reshape.js";
import { column, type Row, type Table } from "../../table.js";
import { type AgedRow, keyColumns, schedulesOf, widthOf } from "../schedules.js";
import type { TableReading } from "../table-reading.js";
import { type Hint, hintsIn, timeUnitIn } from "../words/hints.js";
import { isMissing } from "../words/labels.js";
import { COUNT_COLUMNS, RATE_SOURCES, ratioPart } from "../words/measure-names.js";
import type { Evidence } from "./evidence.js";
import { exposureUnit } from "./exposure.js";
import { answersTo } from "./settle.js";

/** Names the pair of columns that hold events and the people at risk of them, if the table has such a pair. */
export function withRatioNames(table: Table, reading: TableReading): Table {
  if (holdsCounts(reading.request.kind) || table.columns.includes("occurrences")) return table;
  const partOf = (name: string): string | undefined =>
    RATE_SOURCES.includes(name) || name === "ex" || reading.statesOf(name)
      ? undefined
      : (ratioPart(name) ?? ratioPart(reading.wordsFor(name)[0] ?? ""));
  const [events, exposure] = ["events", "exposure"].map((part) =>
    table.columns.filter((name) => partOf(name) === part),
  );
  if (events.length !== 1 || exposure.length !== 1) return table;
  const names = new Map([
    [events[0], "events"],
    [exposure[0], "exposure"],
  ]);
  for (const [old, name] of names) reading.headings.set(name, reading.wordsFor(old));
  return { ...table, columns: table.columns.map((name) => names.get(name) ?? name) };
}

/** The power of ten that nearly all these ratios are close to, if there is one. */
function commonPower(ratios: readonly number[], margin: number, fewest: number): number | undefined {
  const logs = ratios
    .filter((ratio) => ratio > 0 && ratio < Infinity)
    .map(Math.log10)
    .sort((a, b) => a - b);
  const power = Math.round(logs[logs.length >> 1]);
  const near = logs.filter((log) => Math.abs(log - power) <= Math.log10(margin));
  return logs.length >= fewest && near.length >= 0.8 * logs.length && power >= 0 ? 10 ** power : undefined;
}

const numberReader = (table: Table, name: string): ((row: Row) => number) => {
  const cell = column(table, name);
  return (row) => parseNumber(cell(row)) ?? Number.NaN;
};

/** The scale of a column of rates or probabilities, as the life table's survivors show it. */
function scaleBySurvivors(table: Table, name: string, schedules: readonly AgedRow[][]): number | undefined {
  const [value, alive] = [numberReader(table, name), numberReader(table, "lx")];
  const ratios = schedules.flatMap((schedule) =>
    schedule.slice(0, -1).map((group, at) => {
      const survival = alive(schedule[at + 1].row) / alive(group.row);
      const implied = name === "rate" ? -Math.log(survival) / widthOf(group) : name === "px" ? survival : 1 - survival;
      return value(group.row) / implied;
    }),
  );
  return commonPower(ratios, 1.3, 2);
}

/** An actuary's commutation column M(x) is a sum of discounted deaths, which is large and only falls with age. */
function isCommutation(table: Table, schedules: readonly AgedRow[][], reading: TableReading): boolean {
  const value = numberReader(table, "rate");
  const falls = (own: AgedRow[]): boolean =>
    own.length > 1 &&
    value(own[0].row) > Math.max(10, value(own[own.length - 1].row)) &&
    own.slice(1).every(({ row }, at) => value(row) <= value(own[at].row));
  return /^M ?\(?x\)?$/i.test(reading.wordsFor("rate")[0] ?? "") && schedules.every(falls);
}

export interface Measure {
  /** The table with only that measure, and any `ex`. */
  readonly table: Table;
  /** Its column. */
  readonly value: string;
  readonly evidence: readonly Evidence[];
  /** Its numbers are events over exposure, which leaves no doubt of what they are. */
  readonly isComputed?: boolean;
}

function ratiosAsRates(table: Table, reading: TableReading): Measure {
  const counted = table.columns.includes("events") ? "events" : "occurrences";
  const [events, exposure] = [numberReader(table, counted), numberReader(table, "exposure")];
  const [eventsCell, exposureCell] = [column(table, counted), column(table, "exposure")];
  const unit = exposureUnit(table, reading);
  const rateOf = (row: Row): string => {
    const unread = [eventsCell(row), exposureCell(row)].find(
      (cell) => !isMissing(cell) && !((parseNumber(cell) ?? -1) >= 0),
    );
    if (unread !== undefined) reading.refuse(`"${unread}" is not a count`, "Give a number that is 0 or more.", row);
    return Number.isFinite(events(row) / exposure(row))
      ? String(events(row) / (exposure(row) * unit))
      : counted === "events"
        ? "NA"
        : "";
  };
  const rows = table.rows.map((row) => ({ ...row, cells: [...row.cells, rateOf(row)] }));
  reading.note(
    `each rate is "${reading.wordsFor(counted)[0]}" over "${reading.wordsFor("exposure")[0]}"${unit === 1 ? "" : `, in units of ${brief(unit)} person-years`}`,
  );
  const rated = { ...table, columns: [...table.columns, "rate"], rows };
  return {
    table: counted === "events" ? withoutColumns(rated, ["events", "exposure"]) : rated,
    value: "rate",
    evidence: [],
    isComputed: true,
  };
}

/** Published rates beside their events and exposure: those show the scale, and fill in the rates that are withheld. */
function checkedByRatios(table: Table, reading: TableReading): Pick<Measure, "table" | "evidence"> {
  const [rate, events, exposure] = ["rate", "events", "exposure"].map((name) => numberReader(table, name));
  const stated = reading
    .wordsFor("exposure")
    .flatMap(hintsIn)
    .find(({ facet }) => facet === "unit")?.value;
  const years = timeUnitIn(reading.wordsFor("exposure").join(" ")) ?? 1;
  const ratio = (row: Row): number => events(row) / exposure(row) / (Number(stated ?? 1) * years);
  const per = commonPower(
    table.rows.map((row) => rate(row) / ratio(row)),
    1.1,
    1,
  );
  if (per === undefined) return { table, evidence: [] };
  const mended = mapColumn(table, "rate", (cell, row) =>
    isMissing(cell) && Number.isFinite(ratio(row)) ? String(ratio(row) * per) : cell,
  );
  // The exposure may be in thousands without saying so, which would make this wrong.
  const hints: Hint[] = [
    { facet: "quantity", value: "rates" },
    { facet: "per", value: per, isLoose: true },
  ];
  return { table: mended, evidence: [{ origin: "numbers", words: "the ratio of the events to the exposure", hints }] };
}

/** The measure that gives the table's rates or counts most directly. Undefined if it has none. */
export function chooseMeasure(whole: Table, reading: TableReading): Measure | undefined {
  const has = (name: string): boolean => whole.columns.includes(name);
  let sources = RATE_SOURCES.filter(has);
  if (sources.length === 0) {
    if ((has("events") || has("occurrences")) && has("exposure")) return ratiosAsRates(whole, reading);
    const isPercent = (name: string): boolean => answersTo("per", reading.wordsFor(name).flatMap(hintsIn)).length > 0;
    const table = COUNT_COLUMNS.every(has) ? withoutColumns(whole, COUNT_COLUMNS.filter(isPercent).slice(0, 1)) : whole;
    const value = COUNT_COLUMNS.findLast((name) => table.columns.includes(name));
    return value === undefined ? undefined : { table, value, evidence: [] };
  }
  const schedules =
    sources.length > 1 || /^M/.test(reading.wordsFor("rate")[0] ?? "")
      ? schedulesOf(whole, keyColumns(whole, reading.describing))
      : [];
  if (has("rate") && schedules.length > 0 && isCommutation(whole, schedules, reading)) {
    const cause = `"${reading.wordsFor("rate")[0]}" is an actuary's sum of discounted deaths, and not a rate`;
    if (sources.length === 1) reading.refuse(cause, "Use the table's q(x) or l(x).");
    reading.note(cause);
    sources = sources.slice(1);
  }
  const [value] = sources;
  let { table, evidence } =
    value === "rate" && has("events")
      ? checkedByRatios(whole, reading)
      : { table: whole, evidence: [] as readonly Evidence[] };
  const per = value !== "lx" && has("lx") ? scaleBySurvivors(table, value, schedules) : undefined;
  if (per !== undefined)
    evidence = [{ origin: "numbers", words: "the fall of the survivors", hints: [{ facet: "per", value: per }] }];

  const spare = [
    ...RATE_SOURCES,
    "events",
    ...(has("events") ? ["exposure"] : []),
    ...(value === "rate" ? ["ex"] : []),
  ].filter((name) => name !== value && has(name));
  for (const name of spare)
    reading.note(`the column "${reading.wordsFor(name)[0] ?? name}" is not needed, and is left out`);
  reading.hasSeveralMeasures ||= spare.length > 0 || has("ex");
  table = withoutColumns(table, spare);
  return { table, value, evidence };
}
