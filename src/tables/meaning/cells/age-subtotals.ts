import { sumOf } from "../../../engine/collections.js";
import { parseBound } from "../../bounds.js";
import { headcount, parseNumber } from "../../cells.js";
import { column, type Row, type Table } from "../../table.js";
import { casesOf, keyColumns } from "../schedules.js";
import type { TableReading } from "../table-reading.js";
import { COUNT_COLUMNS } from "../words/measure-names.js";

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
