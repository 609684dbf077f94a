// From probabilities of one event, or a life table's survivors, to the constant rates that give them.
import { brief, parseNumber } from "../../cells.js";
import { column, type Row, type Table } from "../../table.js";
import { type AgedRow, keyColumns, schedulesOf, widthOf } from "../schedules.js";
import type { TableReading } from "../table-reading.js";
import type { Meaning } from "../units/decide.js";
import { QxSchedule, rateOfProbability } from "./qx.js";

/** A row's probability, checked. NaN where the cell is not a number, which is for a later step to mend or refuse. */
export function probabilityIn(text: string, row: Row, reading: TableReading): number {
  const value = parseNumber(text) ?? Number.NaN;
  if (value < 0 || value > 1) {
    const fix = "If the table is in percent or per 1,000, say so with `per`. Otherwise mend this number.";
    reading.refuse(`the probability "${text}" is not from 0 to 1`, fix, row);
  }
  return value;
}

/** The chance of dying in each age group. Nobody outlives the last of a column of survivors. */
function fromSurvivors(schedule: readonly AgedRow[], cell: (row: Row) => string, reading: TableReading): number[] {
  const alive = schedule.map(({ row }) => parseNumber(cell(row)) ?? Number.NaN);
  return alive.map((now, at) => {
    if (now < 0 || alive[at + 1] > now) {
      const fix = "Survivors can only fall with age. Choose the life table's `lx`, `qx` or `mx`.";
      reading.refuse(`the survivors rise or are negative after age ${brief(schedule[at].low)}`, fix, schedule[at].row);
    }
    const isLast = alive.slice(at + 1).every(Number.isNaN);
    return now === 0 || (isLast && now > 0) ? 1 : 1 - alive[at + 1] / now;
  });
}

function closeTable(last: AgedRow, younger: QxSchedule, expectancy: number, reading: TableReading): number {
  if (expectancy > 0) return 1 / expectancy;
  const open = younger.openRate(last.low);
  const age = brief(last.low);
  if (open === undefined) {
    reading.refuse(
      `the probability 1 at age ${age} gives no finite rate`,
      "Add the ages before it, or give rates.",
      last.row,
    );
  }
  const instead = open.isExtrapolated
    ? "it is extrapolated from the rise of the ages before"
    : "that of the age before goes on";
  reading.findings.warnings.push({
    file: reading.frame.file,
    cause: `the table gives no death rate from age ${age} on, so ${instead}`,
    fix: "Add the life table's `ex` column, or use its `mx`.",
  });
  return open.rate;
}

/** Each row's rate, or null for an age that nobody reaches. A row with no probability is not among them. */
function lifeTableRates(table: Table, meaning: Meaning, reading: TableReading): Map<Row, number | null> {
  const [cell, remaining, age] = ["rate", "ex", "age"].map((name) => column(table, name));
  const isDeath = reading.request.kind === "death" || reading.request.kind === "unknown";
  const rates = new Map<Row, number | null>();
  const schedules = schedulesOf(table, keyColumns(table, reading.describing));
  const aged = new Set(schedules.flat().map(({ row }) => row));
  const unread = table.rows.find((row) => !aged.has(row));
  if (unread)
    reading.refuse(`cannot read age "${age(unread)}"`, "A probability needs its ages, as in 20 or 20-24.", unread);
  for (const schedule of schedules) {
    const chances =
      meaning.quantity === "survivors"
        ? fromSurvivors(schedule, cell, reading)
        : schedule
            .map(({ row }) => probabilityIn(cell(row), row, reading))
            .map((p) => (meaning.quantity === "survival" ? 1 - p : p));
    const converted = new QxSchedule();
    for (const [at, group] of schedule.entries()) {
      const q = chances[at];
      const years = meaning.over === "ageGroup" ? widthOf(group) : meaning.over;
      if (Number.isNaN(q)) continue;
      if (q === 1 && isDeath && chances.slice(at + 1).every((later) => !(later > 0 && later < 1))) {
        rates.set(group.row, closeTable(group, converted, parseNumber(remaining(group.row)) ?? 0, reading));
        for (const { row } of schedule.slice(at + 1)) rates.set(row, null);
        if (at < schedule.length - 1)
          reading.note(`nobody outlives age ${brief(group.low)}, so later ages are left out`);
        break;
      }
      if (q === 1 || years === Infinity) {
        const fix =
          q === 1
            ? "Give a probability below 1, or give rates."
            : "If each probability is for one year, add `over: year`.";
        reading.refuse(`the probability ${q} at age ${age(group.row)} gives no finite rate`, fix, group.row);
      }
      rates.set(group.row, converted.closedRate({ low: group.low, high: group.low + widthOf(group) }, q, years));
    }
  }
  return rates;
}

function plainRates(table: Table, { quantity, over }: Meaning, reading: TableReading): Map<Row, number> {
  if (over === "ageGroup") {
    const fix =
      quantity === "survivors"
        ? "Add it, or give rates."
        : "Add it, or say what time they are over, as in `over: year`.";
    reading.refuse(
      `${quantity === "survivors" ? quantity : "probabilities"} need a column \`age\`, to show how long they run`,
      fix,
    );
  }
  const cell = column(table, "rate");
  const rates = new Map<Row, number>();
  for (const row of table.rows) {
    const given = probabilityIn(cell(row), row, reading);
    const p = quantity === "survival" ? 1 - given : given;
    if (p === 1)
      reading.refuse("a certain event has no finite rate", "Give a probability below 1, or give rates.", row);
    if (!Number.isNaN(p)) rates.set(row, rateOfProbability(p, over));
  }
  return rates;
}

/** The table with the probabilities or survivors in its column `rate` turned into rates: −ln(1 − p) / years. */
export function ratesFromProbabilities(table: Table, meaning: Meaning, reading: TableReading): Table {
  const hasAges =
    table.columns.includes("age") && (meaning.over === "ageGroup" || table.rows.every(column(table, "age")));
  const rates = hasAges ? lifeTableRates(table, meaning, reading) : plainRates(table, meaning, reading);
  const what = meaning.quantity === "survivors" ? "survivors" : "probabilities";
  reading.note(`${what} become the constant rates that give them, as −ln(1 − p) / years`);
  const index = table.columns.indexOf("rate");
  const rows = table.rows.flatMap((row) => {
    const rate = rates.get(row);
    return rate === null ? [] : rate === undefined ? row : { ...row, cells: row.cells.with(index, String(rate + 0)) };
  });
  return { ...table, rows };
}
