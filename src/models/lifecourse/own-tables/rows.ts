// From a table's cells to its rows.
import { periodFertility, periodLifeExpectancy } from "../../../rates/period-measures.js";
import type { Value } from "../../../tables/results.js";
import { type MemorySetting, requireRoomForRows } from "../../memory.js";
import type { UserTable } from "../../user-tables.js";
import type { Counts } from "../results/counts.js";
import { type Cells, MAX_CELLS, tooManyCells } from "./cells.js";
import { ALL, dateCounter, endRowTest } from "./dates.js";
import { type DeclaredTable, type Figure, type Grouping, isStock, readsAge } from "./declared.js";
import { evaluatorOf, valueOrNull } from "./measures.js";

export const TOTAL = "all";

interface Row {
  readonly keys: readonly number[];
  /** For each of the table's sums, unweighted: its values by age, or else its one value. */
  readonly sums: number[][];
}

function compareKeys(a: ArrayLike<number>, b: ArrayLike<number>): number {
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return a[at] < b[at] ? -1 : 1;
  return 0;
}

function labelOf({ labels, width = 1 }: Grouping, key: number): Value {
  if (key === ALL) return TOTAL;
  return labels?.[key] ?? (Number.isInteger(width) ? key * width : Number((key * width).toPrecision(12)));
}

class Rows {
  private readonly byKeys = new Map<string, Row>();

  constructor(
    private readonly table: DeclaredTable,
    private readonly memory: MemorySetting,
  ) {
    if (table.by.length === 0) this.rowOf([]);
  }

  sorted(): Row[] {
    return [...this.byKeys.values()].sort((a, b) => compareKeys(a.keys, b.keys));
  }

  addCells(cells: Cells): void {
    const { sheet, count } = cells;
    const depth = this.table.by.length;
    const positions = sheet.sums.map((sum) => this.table.sums.indexOf(sum));
    for (let cell = 0; cell < count; cell++) {
      const keys = cells.keysOf(cell);
      const { sums } = this.rowOf([...keys.subarray(0, depth)]);
      const age = sheet.isByAge ? keys[depth] : 0;
      for (const [column, position] of positions.entries()) addAt(sums[position], age, cells.sumOf(cell, column));
    }
  }

  /** Adds a row for every way of leaving out some items of `by`. Rows are summed in order, so rounding never varies. */
  addTotals(): void {
    for (const at of this.table.by.keys()) {
      for (const row of this.sorted()) {
        const { sums } = this.rowOf(row.keys.with(at, ALL));
        for (const [sum, values] of row.sums.entries()) {
          for (const [age, value] of values.entries()) addAt(sums[sum], age, value);
        }
      }
    }
  }

  private rowOf(keys: number[]): Row {
    const { byKeys, table } = this;
    const name = keys.join();
    const known = byKeys.get(name);
    if (known) return known;
    if (byKeys.size === MAX_CELLS) throw tooManyCells(table);
    // A row's arrays take about ten numbers' room each, and it is checked that as many rows again would fit.
    if (byKeys.size % 2 ** 15 === 0) requireRoomForRows(this.memory, byKeys.size, 10 * (2 + table.sums.length));
    const row = { keys, sums: table.sums.map((): number[] => []) };
    byKeys.set(name, row);
    return row;
  }
}

function addAt(values: number[], at: number, amount: number): void {
  while (values.length <= at) values.push(0);
  values[at] += amount;
}

/** `cells` has those of every sheet of the table, and may have others. */
export function userTableOf(
  table: DeclaredTable,
  cells: readonly Cells[],
  { calendar, weight, isSample }: Omit<Counts, "visit">,
  memory: MemorySetting,
): UserTable {
  const { name, by, measures } = table;
  const all = new Rows(table, memory);
  for (const one of cells) if (one.sheet.table === table) all.addCells(one);
  if (table.totals) all.addTotals();
  const datesOf = dateCounter(table, table.sums.some(isStock) ? calendar.censuses : []);
  const isAtEnd = endRowTest(table, calendar.end);
  const isEmptyFlow = (values: readonly number[], sum: number): boolean =>
    isStock(table.sums[sum]) || !values.some(Boolean);
  const byAge = [...by.keys()].filter((at) => readsAge(by[at].key));

  function figureOf(figure: Figure, { keys, sums }: Row): number | undefined {
    if (figure.is === "sum") {
      if (!isStock(table.sums[figure.sum]) && isAtEnd(keys) && sums.every(isEmptyFlow)) return undefined;
      return ((sums[figure.sum][0] ?? 0) * weight) / (isStock(table.sums[figure.sum]) ? datesOf(keys) : 1);
    }
    // A cell that holds only some ages has no period measure.
    if (byAge.some((at) => keys[at] !== ALL)) return undefined;
    const experience = { events: sums[figure.events], exposure: sums[figure.exposure] };
    if (figure.is === "tfr") return periodFertility(experience);
    const counted = figure.counted === undefined ? undefined : sums[figure.counted];
    return periodLifeExpectancy(experience, isSample, figure.age, counted);
  }

  const evaluators = measures.map(({ formula }) => evaluatorOf(formula));
  const rows = all.sorted().map((row) => {
    const figures = table.figures.map((figure) => figureOf(figure, row) ?? Number.NaN);
    return Object.fromEntries([
      ...by.map((grouping, at) => [grouping.name, labelOf(grouping, row.keys[at])]),
      ...measures.map((measure, at) => [measure.name, valueOrNull(evaluators[at](figures))]),
    ]);
  });
  return {
    name,
    by: by.map(({ name, isNumber }) => ({ name, isNumber })),
    measures: measures.map(({ name, empty }) => ({ name, empty })),
    columns: [...by, ...measures].map((column) => column.name),
    rows,
  };
}
