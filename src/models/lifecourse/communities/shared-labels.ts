import type { Batch, BatchColumn } from "../../../tables/results.js";

/** One column's labels, over all the communities so far. */
class ColumnLabels {
  readonly all: string[] = [];
  private readonly positions = new Map<string, number>();

  /** Adds a community's labels. It gives the position of each in `all`, or undefined if those are the same. */
  add(labels: readonly string[]): Int32Array | undefined {
    const { all, positions } = this;
    const agrees = labels.every((label, at) => at >= all.length || all[at] === label);
    for (const [at, label] of labels.entries()) {
      if (agrees ? at === all.length : !positions.has(label)) positions.set(label, all.push(label) - 1);
    }
    return agrees ? undefined : Int32Array.from(labels, (label) => positions.get(label) as number);
  }
}

/** Gives every batch of a table the same arrays of labels. Each community makes its own, in the order of first use. */
export class SharedLabels {
  private readonly byColumn = new Map<string, ColumnLabels>();
  private readonly translations = new WeakMap<readonly string[], Map<ColumnLabels, Int32Array | undefined>>();

  /** The batch's own labels must be complete. */
  relabelled(batch: Batch): Batch {
    const columns = batch.columns.map((column): BatchColumn => {
      if (column.type !== "label") return column;
      const key = `${batch.table} ${column.name}`;
      const shared = this.byColumn.get(key) ?? new ColumnLabels();
      this.byColumn.set(key, shared);
      const known = this.translations.get(column.labels) ?? new Map<ColumnLabels, Int32Array | undefined>();
      this.translations.set(column.labels, known);
      if (!known.has(shared)) known.set(shared, shared.add(column.labels));
      const positions = known.get(shared);
      return {
        ...column,
        labels: shared.all,
        values: positions ? column.values.map((own) => positions[own]) : column.values,
      };
    });
    return { ...batch, columns };
  }
}
