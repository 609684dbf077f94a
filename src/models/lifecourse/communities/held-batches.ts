import type { Community } from "../../../processes/community.js";
import type { Batch, BatchColumn } from "../../../tables/results.js";

type Values = BatchColumn["values"];

/** A table's batches, as plain data. Its words are held once, and columns that share an array share its copy. */
export interface HeldTable {
  readonly table: string;
  /** `array` is the position of the column's values among a batch's arrays. */
  readonly columns: readonly {
    readonly name: string;
    readonly type: BatchColumn["type"];
    readonly labels?: readonly string[];
    readonly array: number;
  }[];
  readonly batches: Values[][];
}

/** Holds a community's histories until those of the communities before it have been written. */
export class HeldBatches {
  readonly tables: HeldTable[] = [];
  bytes = 0;

  constructor(private readonly community: Community) {}

  /** Copies a batch, and gives its people the numbers that they have in the whole run. */
  keep(batch: Batch): void {
    const { table, columns } = renumbered(batch, this.community);
    const arrays = [...new Set(columns.map(({ values }) => values))];
    let held = this.tables.find((one) => one.table === table);
    if (held === undefined) {
      const described = columns.map(({ values, ...column }) => ({ ...column, array: arrays.indexOf(values) }));
      held = { table, columns: described, batches: [] };
      this.tables.push(held);
    }
    const copies = arrays.map((values) => values.slice(0, batch.length));
    held.batches.push(copies);
    for (const copy of copies) this.bytes += copy.byteLength;
  }
}

/** A community's batch, with the numbers that its people have in the whole run. Its other arrays are not copied. */
export function renumbered(batch: Batch, community: Community): Batch {
  const columns = batch.columns.map((column) => {
    if (column.type !== "id") return column;
    const values = column.values.slice(0, batch.length);
    for (let row = 0; row < values.length; row++) if (values[row] !== 0) values[row] = community.numberOf(values[row]);
    return { ...column, values };
  });
  return { ...batch, columns };
}

/** One of a held table's batches, as it was given. */
export function batchOf({ table, columns }: Pick<HeldTable, "table" | "columns">, arrays: readonly Values[]): Batch {
  return {
    table,
    length: arrays[0].length,
    columns: columns.map(({ array, ...column }) => ({ ...column, values: arrays[array] }) as BatchColumn),
  };
}
