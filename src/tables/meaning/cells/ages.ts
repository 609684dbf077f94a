// The rows of a column of ages that need their neighbours, or the table's purpose, to be understood.
import { sumOf } from "../../../kernel/collections.js";
import { parseBound } from "../../bounds.js";
import { brief, headcount, parseNumber } from "../../cells.js";
import { mapLabels } from "../../reshape.js";
import { column, type Row, type Table } from "../../table.js";
import { casesOf, keyColumns, schedulesOf, widthOf } from "../schedules.js";
import type { TableReading } from "../table-reading.js";
import { clockLabel, folded, isMissing, isTotal } from "../words/labels.js";
import { COUNT_COLUMNS } from "../words/measure-names.js";

const SUMMARY =
  /^\.*((median|mean|average) age|age (moyen|median)|durchschnittsalter|edad (media|mediana)|total fertility rate|tfr)\b/;
const UNKNOWN =
  /^((age )?(unknown|not stated|unspecified)|unk|ns|inconnu|(alter )?unbekannt|no consta|no especificado)$/;
const OPEN = /^(open.ended( age class)?|y_open)$/;
/** Assumed, as most offices do when they compute such a rate: "under 20" is women of 15 to 19. */
const FIRST_BIRTH_AGE = 15;
const BIRTH_GROUP = 5;
const LAST_BIRTH_GROUP_FROM = 45;
/** Assumed: from this age a missing death rate is a want of survivors, and not a fault of the file. */
const OLD = 80;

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
  const index = table.columns.indexOf("age");
  return {
    ...table,
    rows: table.rows.map((row) =>
      opened.has(row) ? { ...row, cells: row.cells.with(index, opened.get(row) as string) } : row,
    ),
  };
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
    if (age(last.row).endsWith("+") && Number(rate(last.row)) > 0 && last.low >= LAST_BIRTH_GROUP_FROM) {
      changes.set(
        last.row,
        `${last.low}-${last.low + Math.min(BIRTH_GROUP, widthOf(schedule[schedule.length - 2])) - 1}`,
      );
    }
  }
  for (const [label, row] of new Map([...changes.keys()].reverse().map((one) => [age(one), one]))) {
    reading.note(`for births, age "${label}" is read as ${changes.get(row)}`, row);
  }
  const index = table.columns.indexOf("age");
  return {
    ...table,
    rows: table.rows.map((row) =>
      changes.has(row) ? { ...row, cells: row.cells.with(index, changes.get(row) as string) } : row,
    ),
  };
}

/** Where death rates run out at the oldest ages, the last one goes on, as for the Human Mortality Database. */
export function withOldAgesCarried(table: Table, reading: TableReading): Table {
  const rate = column(table, "rate");
  if (!table.columns.includes("age") || reading.frame.isInPlace || !table.rows.some((row) => isMissing(rate(row))))
    return table;
  const carried = new Map<Row, string>();
  let youngest = Infinity;
  for (const schedule of schedulesOf(table, keyColumns(table, reading.describing))) {
    const lastGiven = schedule.findLastIndex(({ row }) => !isMissing(rate(row)));
    let last: string | undefined;
    for (const [at, { row, low }] of schedule.entries()) {
      if (Number(rate(row)) > 0) last = rate(row);
      // An empty cell at a young age is more likely a slip than a mark.
      const isOld = low >= OLD || (at > lastGiven && (rate(row) !== "" || reading.across.length > 0));
      if (!isMissing(rate(row)) || !isOld || last === undefined) continue;
      carried.set(row, last);
      youngest = Math.min(youngest, low);
    }
  }
  if (carried.size === 0) return table;
  const cause = `death rates are missing at the oldest ages (${carried.size} of them, from age ${brief(youngest)}), so the last positive rate is carried on`;
  reading.warn(cause, "For rates at those ages, use the publisher's life tables.", [...carried.keys()][0]);
  const index = table.columns.indexOf("rate");
  return {
    ...table,
    rows: table.rows.map((row) =>
      carried.has(row) ? { ...row, cells: row.cells.with(index, carried.get(row) as string) } : row,
    ),
  };
}

interface Group {
  readonly row: Row;
  readonly low: number;
  readonly high: number;
  readonly count: number;
}

/** The groups that are not needed to cover all the ages once, if their counts show them to be sums of the others. */
function subtotalsAmong(groups: readonly Group[]): Group[] {
  const sorted = groups.toSorted((a, b) => a.low - b.low || a.high - b.high);
  const finest: Group[] = [];
  for (const group of sorted) if (group.low === (finest.at(-1)?.high ?? sorted[0].low)) finest.push(group);
  const others = sorted.filter((group) => !finest.includes(group));
  const sum = (test: (one: Group) => boolean): number => sumOf(finest.filter(test), ({ count }) => count);
  const bounds = others.map(({ low, high, count }) => {
    const margin = 0.005 * Math.abs(count) + 1;
    const [least, most] = [
      sum((one) => one.low >= low && one.high <= high),
      sum((one) => one.low < high && one.high > low),
    ];
    const isWithin = high <= finest[finest.length - 1].high && count >= least - margin && count <= most + margin;
    return { isWithin, isSum: least === most && finest.filter((one) => one.low >= low && one.high <= high).length > 1 };
  });
  return bounds.every(({ isWithin }) => isWithin) && bounds.some(({ isSum }) => isSum) ? others : [];
}

/** Offices print wide age groups, such as "18 years and over", among the narrow ones that add up to them. */
export function withoutAgeSubtotals(table: Table, reading: TableReading): Table {
  const value = COUNT_COLUMNS.findLast((name) => table.columns.includes(name));
  if (value === undefined || !table.columns.includes("age") || reading.frame.isInPlace) return table;
  const [age, count] = [column(table, "age"), column(table, value)];
  const bounds = new Map([...new Set(table.rows.map(age))].map((label) => [label, parseBound(label, "age")]));
  if ([...bounds.values()].every((bound) => bound?.form === "plain")) return table;
  const dropped = new Set<Row>();
  for (const rows of casesOf(
    table,
    keyColumns(table, reading.describing).filter((key) => key !== "age"),
  )) {
    const groups = rows.flatMap((row): Group[] => {
      const bound = bounds.get(age(row));
      return bound
        ? [
            {
              row,
              low: bound.low,
              high: bound.end + (bound.form === "exact" ? 0 : 1),
              count: parseNumber(count(row)) ?? Number.NaN,
            },
          ]
        : [];
    });
    if (groups.length > 2) for (const { row } of subtotalsAmong(groups)) dropped.add(row);
  }
  if (dropped.size === 0) return table;
  const labels = [...new Set([...dropped].map(age))];
  reading.note(
    `${headcount(labels.length)} age groups, such as ${labels.at(-1)}, are covered by narrower ones, and are left out`,
  );
  return { ...table, rows: table.rows.filter((row) => !dropped.has(row)) };
}
