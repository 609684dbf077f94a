import type { Label } from "./table-values.js";

/** The label of a total. */
export const ALL = "all";

/**
 * Puts the rows of several runs in the order that each run has its own in, although each may lack some. Numbers rise,
 * and totals come last. Texts have the model's order, which is learnt from the rows that follow each other.
 */
export class CellOrder {
  /** For each column and label, the labels that have come just before it. */
  private readonly earlier: Map<Label, Set<Label>>[];

  constructor(columns: number) {
    this.earlier = Array.from({ length: columns }, () => new Map());
  }

  /** Takes one run's rows, in their order. */
  note(rows: readonly (readonly Label[])[]): void {
    for (const [at, row] of rows.entries()) {
      for (const [column, label] of row.entries()) {
        if (!this.earlier[column].has(label)) this.earlier[column].set(label, new Set());
      }
      const column = at === 0 ? -1 : row.findIndex((label, one) => label !== rows[at - 1][one]);
      if (column >= 0 && rows[at - 1][column] !== ALL) this.earlier[column].get(row[column])?.add(rows[at - 1][column]);
    }
  }

  /** For each column, its labels in order. */
  labels(): Label[][] {
    return this.earlier.map((earlier) => {
      const [seen, ordered] = [new Set<Label>(), [] as Label[]];
      const pending = [...earlier.keys()].reverse().map((label) => ({ label, isReady: false }));
      for (let next = pending.pop(); next; next = pending.pop()) {
        const { label, isReady } = next;
        if (isReady) ordered.push(label);
        if (seen.has(label)) continue;
        seen.add(label);
        pending.push({ label, isReady: true });
        for (const before of earlier.get(label) ?? []) pending.push({ label: before, isReady: false });
      }
      const numbers = ordered.filter((label) => typeof label === "number").sort((a, b) => a - b);
      const texts = ordered.filter((label) => typeof label !== "number" && label !== ALL);
      return [...numbers, ...texts, ...(seen.has(ALL) ? [ALL] : [])];
    });
  }

  sorted<Row extends { readonly labels: readonly Label[] }>(rows: Iterable<Row>): Row[] {
    const ranks = this.labels().map((labels) => new Map(labels.map((label, rank) => [label, rank])));
    return [...rows].sort((one, other) => {
      const column = one.labels.findIndex((label, at) => label !== other.labels[at]);
      if (column < 0) return 0;
      return Number(ranks[column].get(one.labels[column])) - Number(ranks[column].get(other.labels[column]));
    });
  }
}
