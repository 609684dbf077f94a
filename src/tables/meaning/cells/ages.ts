// The rows of a column of ages that need their neighbours, or the table's purpose, to be understood.
import { parseBound } from "../../bounds.js";
import { mapColumn, mapLabels } from "../../reshape.js";
import { column, type Row, type Table } from "../../table.js";
import { casesOf, keyColumns, schedulesOf, widthOf } from "../schedules.js";
import type { TableReading } from "../table-reading.js";
import { clockLabel, folded, isMissing, isTotal } from "../words/labels.js";
import { COUNT_COLUMNS } from "../words/measure-names.js";

const SUMMARY =
  /^\.*((median|mean|average) age|age (moyen|median)|durchschnittsalter|edad (media|mediana)|total fertility rate|tfr)\b/;
const UNKNOWN =
  /^((age )?(unknown|not stated|unspecified)|unk|ns|inconnu|(alter )?unbekannt|no consta|no especificado)$/;
const AGE_REACHED = /age atteint|age reached|age attained|erreichtes alter/;
const OPEN = /^(open.ended( age class)?|y_open)$/;
/** Assumed, as most offices do when they compute such a rate: "under 20" is women of 15 to 19. */
const FIRST_BIRTH_AGE = 15;
const BIRTH_GROUP = 5;
const LAST_BIRTH_GROUP_FROM = 40;

/** Leaves out summaries and unknown ages, and spells out labels that only the whole column explains. */
export function withPlainAges(whole: Table, reading: TableReading): Table {
  if (!whole.columns.includes("age")) return whole;
  const age = column(whole, "age");
  const labels = [...new Set(whole.rows.map(age))];
  const dropped = labels.filter((label) => SUMMARY.test(folded(label)) || UNKNOWN.test(folded(label)));
  const count = column(whole, COUNT_COLUMNS.findLast((name) => whole.columns.includes(name)) ?? "");
  for (const label of dropped) {
    const rows = whole.rows.filter((row) => age(row) === label);
    if (UNKNOWN.test(folded(label)) && rows.some((row) => Number(count(row)) > 0)) {
      reading.warn(
        `people whose age is "${label}" are left out`,
        "Share them out among the ages, to keep them.",
        rows[0],
      );
    } else reading.note(`rows with age "${label}" are left out`, rows[0]);
  }
  let table: Table = { ...whole, rows: whole.rows.filter((row) => !dropped.includes(age(row))) };

  // The Census Bureau indents with full stops, so its ".5" is age 5.
  const ages = labels.filter((label) => !dropped.includes(label) && !isTotal(label) && !isMissing(label));
  const isIndented =
    ages.some((label) => /^\.+(\p{L}|0$|\d+(\+| \p{L}))/u.test(label)) ||
    (ages.length > 2 && ages.every((label) => label.startsWith(".")));
  if (isIndented) table = mapLabels(table, "age", (label) => label.replace(/^\.+(?=.*\w)/, ""));
  const open = labels.find((label) => OPEN.test(folded(label)));
  if (open === undefined) return table;
  const opened = new Map<Row, string>();
  for (const rows of casesOf(
    table,
    keyColumns(table, reading.describing).filter((key) => key !== "age"),
  )) {
    const ends = rows
      .flatMap((row) => parseBound(clockLabel(age(row)), "age") ?? [])
      .map(({ form, end }) => (form === "exact" ? end : end + 1));
    const from = Math.max(...ends);
    if (Number.isFinite(from)) for (const row of rows.filter((one) => age(one) === open)) opened.set(row, `${from}+`);
  }
  reading.note(`age "${open}" is read as all ages above the others`);
  return mapColumn(table, "age", (label, row) => opened.get(row) ?? label);
}

/** The first and last groups of birth rates are open in name only. */
export function withChildbearingAges(table: Table, value: string, reading: TableReading): Table {
  if (!table.columns.includes("age")) return table;
  const [age, rate] = [column(table, "age"), column(table, value)];
  if (!table.rows.some((row) => /^<|\+$/.test(age(row)))) return table;
  const changes = new Map<Row, string>();
  for (const schedule of schedulesOf(table, keyColumns(table, reading.describing)).filter(({ length }) => length > 1)) {
    const [first, last] = [schedule[0], schedule[schedule.length - 1]];
    if (
      age(first.row).startsWith("<") &&
      Number(rate(first.row)) > 0 &&
      Number.isInteger(first.high) &&
      first.high > BIRTH_GROUP
    ) {
      const low =
        first.high > FIRST_BIRTH_AGE ? FIRST_BIRTH_AGE : first.high - Math.min(BIRTH_GROUP, widthOf(schedule[1]));
      changes.set(first.row, `${low}-${first.high - 1}`);
    }
    if (
      age(last.row).endsWith("+") &&
      Number(rate(last.row)) > 0 &&
      last.low >= LAST_BIRTH_GROUP_FROM &&
      !reading.frame.isInPlace
    ) {
      changes.set(
        last.row,
        `${last.low}-${last.low + Math.min(BIRTH_GROUP, widthOf(schedule[schedule.length - 2])) - 1}`,
      );
    }
  }
  for (const [label, row] of new Map([...changes.keys()].reverse().map((one) => [age(one), one]))) {
    reading.note(`for births, age "${label}" is read as ${changes.get(row)}`, row);
  }
  return mapColumn(table, "age", (label, row) => changes.get(row) ?? label);
}

/**
 * French tables count by the age reached during the year. Events at such an age x happen at exact ages from x − 1 to
 * x + 1, and so on average in the year of age centred on x.
 */
export function withAgesReached(table: Table, value: string, reading: TableReading): Table {
  const words = [...reading.wordsFor("age"), ...[...(reading.frame.levels?.parts.values() ?? [])].flat()];
  if (!words.some((word) => AGE_REACHED.test(folded(word)))) return table;
  if (COUNT_COLUMNS.includes(value) || !table.rows.map(column(table, "age")).every((age) => /^\d+\+?$/.test(age))) {
    reading.warn(
      "ages reached in the year are read as completed ages, which makes people older",
      "Get the table by completed age.",
    );
    return table;
  }
  reading.note("an age x reached in the year is read as the exact ages from x − 0.5 to x + 0.5");
  return mapLabels(table, "age", (label) => {
    const age = Number.parseFloat(label);
    return label.endsWith("+") ? `${age - 0.5}+` : `[${Math.max(0, age - 0.5)},${age + 0.5})`;
  });
}
