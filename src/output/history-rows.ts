import type { Batch, BatchColumn, ResultTable, Value } from "../tables/results.js";

type Rows = ResultTable["rows"];

function cell(column: BatchColumn, row: number): Value {
  const value = column.values[row];
  if (column.type === "label") return column.labels[value] === "" ? null : column.labels[value];
  if (column.type === "id") return value === 0 ? null : value;
  return Number.isFinite(value) ? value : null;
}

function rowsOf({ columns, length }: Batch): Rows {
  return Array.from({ length }, (_, index) => {
    const row: Record<string, Value> = {};
    for (const column of columns) row[column.name] = cell(column, index);
    return row;
  });
}

/** Keeps histories as typed columns, which are several times smaller than objects, until their rows are asked for. */
export class HistoryRows {
  private batches: Batch[] = [];
  private readonly built = new Map<string, Rows>();

  keep(batch: Batch): void {
    const copy = (column: BatchColumn): BatchColumn =>
      ({ ...column, values: column.values.slice(0, batch.length) }) as BatchColumn;
    this.batches.push({ table: batch.table, length: batch.length, columns: batch.columns.map(copy) });
  }

  rows(table: string): Rows {
    let rows = this.built.get(table);
    if (rows === undefined) {
      rows = this.batches.filter((batch) => batch.table === table).flatMap(rowsOf);
      this.built.set(table, rows);
      this.batches = this.batches.filter((batch) => batch.table !== table);
    }
    return rows;
  }
}
