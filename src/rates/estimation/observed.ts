import { sumOf } from "../../engine/collections.js";
import { headcount } from "../../tables/cells.js";
import type { Episode } from "./episodes.js";

/** Unweighted counts of how episodes end, laid out as in Klabunde, Zinn and Leuchter's "Transitions observed". */
export class ObservedTransitions {
  /** The number of episodes by the state left, then the state entered, which is empty for censoring. */
  private readonly counts = new Map<string, Map<string, number>>();

  add({ from, to }: Episode): void {
    const row = this.counts.get(from) ?? new Map<string, number>();
    this.counts.set(from, row.set(to, (row.get(to) ?? 0) + 1));
  }

  /** A header, a row for each state left, and the totals. */
  rows(): string[][] {
    const origins = [...this.counts.keys()];
    const entered = new Set([...this.counts.values()].flatMap((row) => [...row.keys()]));
    const states = [...new Set([...origins, ...entered])].filter((state) => state !== "");
    const line = (name: string, froms: readonly string[]): string[] => {
      const count = (to: string): number => sumOf(froms, (from) => this.counts.get(from)?.get(to) ?? 0);
      const moves = states.map(count);
      const total = moves.reduce((sum, value) => sum + value, 0);
      return [name, ...[...moves, total, count(""), total + count("")].map(headcount)];
    };
    return [
      ["from \\ to", ...states, "Total", "Censored", "Episodes"],
      ...origins.map((from) => line(from, [from])),
      line("Total", origins),
    ];
  }
}
