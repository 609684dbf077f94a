import { type MemorySetting, requireRoomForRows } from "../models/memory.js";
import { CellOrder } from "./cell-order.js";
import { type Label, labelsAt, rowCount, type TableValues } from "./table-values.js";

/** A table whose cells hold more than a number: an estimate, or a difference with its verdict. */
export interface CellTable<Figure> {
  readonly name: string;
  readonly by: readonly { readonly name: string; readonly isNumber: boolean }[];
  readonly measures: readonly { readonly name: string; readonly empty: number | null }[];
  /** `figures` has one for each measure, which is undefined where that has no value. */
  readonly rows: readonly { readonly labels: readonly Label[]; readonly figures: readonly (Figure | undefined)[] }[];
}

/** Roughly, the numbers' room that a figure takes for each side, with its estimate and its row of the file. */
const NUMBERS_A_FIGURE = 40;

/** Gathers one measure of one cell over the replicates. */
export interface Gatherer<Figure> {
  /** Takes a replicate's value on each side. */
  add(values: readonly number[]): void;
  figure(): Figure | undefined;
}

/**
 * One table over many replicates, each of which is one run, or a run of each side. A cell with no row in a run has the
 * measure's `empty` value there. A replicate in which any side has no value is left out of that figure.
 */
export class TableSummary<Figure> {
  private replicates = 0;
  private readonly cells = new Map<string, { readonly labels: Label[]; readonly gatherers: Gatherer<Figure>[] }>();
  private readonly order: CellOrder;
  private readonly outline: Omit<CellTable<Figure>, "rows">;

  /** Every run's table must have the `by` columns of `first`, and at least its measures. */
  constructor(
    first: TableValues,
    private readonly newGatherer: () => Gatherer<Figure>,
    private readonly memory: MemorySetting,
  ) {
    this.order = new CellOrder(first.by.length);
    this.outline = {
      name: first.name,
      by: first.by.map(({ name, isNumber }) => ({ name, isNumber })),
      measures: first.measures.map(({ name, empty }) => ({ name, empty })),
    };
  }

  add(sides: readonly TableValues[]): void {
    const columns = this.outline.measures.map(({ name }) =>
      sides.map(({ measures }) => measures.find((measure) => measure.name === name)),
    );
    const newCells = Math.max(...sides.map(rowCount)) - this.cells.size;
    requireRoomForRows(this.memory, newCells * columns.length, NUMBERS_A_FIGURE * sides.length);
    const gather = (gatherers: readonly Gatherer<Figure>[], rows: readonly (number | undefined)[]): void => {
      for (const [measure, gatherer] of gatherers.entries()) {
        const values = columns[measure].map((column, side) => {
          const row = rows[side];
          return (row === undefined ? column?.empty : column?.values[row]) ?? Number.NaN;
        });
        if (!values.some(Number.isNaN)) gatherer.add(values);
      }
    };
    const rowsByKey = sides.map((table) => {
      const rows = Array.from({ length: rowCount(table) }, (_, row) => labelsAt(table, row));
      this.order.note(rows);
      return new Map(
        rows.map((labels, row) => {
          const key = JSON.stringify(labels);
          if (!this.cells.has(key)) {
            const gatherers = columns.map(() => this.newGatherer());
            for (let earlier = 0; earlier < this.replicates; earlier++) gather(gatherers, []);
            this.cells.set(key, { labels, gatherers });
          }
          return [key, row];
        }),
      );
    });
    for (const [key, { gatherers }] of this.cells) {
      const rows = rowsByKey.map((side) => side.get(key));
      gather(gatherers, rows);
    }
    this.replicates++;
  }

  table(): CellTable<Figure> {
    const rows = this.order
      .sorted(this.cells.values())
      .map(({ labels, gatherers }) => ({ labels, figures: gatherers.map((gatherer) => gatherer.figure()) }));
    return { ...this.outline, rows };
  }
}

/** For each measure that some cell has in only some of the replicates, a sentence that says so. */
export function partialNotes(tables: readonly CellTable<{ readonly runs: number }>[], replicates: number): string[] {
  return tables.flatMap(({ name, measures, rows }) =>
    measures.flatMap((measure, at) => {
      const count = rows.filter(({ figures }) => (figures[at]?.runs ?? replicates) < replicates).length;
      if (count === 0) return [];
      const cells = `${count.toLocaleString("en")} cell${count === 1 ? "" : "s"}`;
      return `In ${cells}, ${name}.${measure.name} has no value in some replicates. The mean is of the others, which the column \`runs\` counts.`;
    }),
  );
}
