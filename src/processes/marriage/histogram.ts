/** Counts of cases by a whole number, which may be negative. */
export class Histogram {
  private readonly counts = new Map<number, number>();

  add(bin: number): void {
    this.counts.set(bin, (this.counts.get(bin) ?? 0) + 1);
  }

  /** The bins that have any case, from the lowest. */
  bins(): [bin: number, count: number][] {
    return [...this.counts].sort(([a], [b]) => a - b);
  }
}
