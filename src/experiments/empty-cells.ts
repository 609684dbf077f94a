import { InputError, type Place } from "../tables/problems.js";
import { readCell, strangeLabel } from "./cell-measures.js";
import type { JobResult } from "./job.js";
import { cellsOf, type Measure } from "./measures.js";

interface Watched {
  readonly measure: Measure;
  /** Where it was given, if not by `--measure`. */
  readonly place?: Place;
}

const WIDEN = "Name another cell, widen the table's groups, or raise --size.";

/** Counts the runs in which nobody was in a measure's cell, so that such a cell never passes for 0 in silence. */
export class EmptyCells {
  private runs = 0;
  private readonly missed = new Map<Watched, { runs: number; fix: string; isOutOfRange: boolean }>();

  constructor(private readonly watched: readonly Watched[]) {}

  add(result: JobResult): void {
    this.runs++;
    for (const one of this.watched) {
      const empty = cellsOf(one.measure, result).find(({ cell, table }) => !readCell(cell, table).hasRow);
      if (!empty) continue;
      const strange = strangeLabel(empty.cell, empty.table);
      const runs = (this.missed.get(one)?.runs ?? 0) + 1;
      this.missed.set(one, { runs, fix: strange?.fix ?? WIDEN, isOutOfRange: strange?.isNumber === true });
    }
  }

  /** Throws an InputError for the cells that no run has had. `outOfRange` takes only those at a number that none has. */
  check(which: "all" | "outOfRange" = "all"): void {
    const problems = [...this.missed]
      .filter(([, { runs, isOutOfRange }]) => runs === this.runs && (which === "all" || isOutOfRange))
      .map(([{ measure, place = { file: `--measure ${measure.name}` } }, { fix }]) => ({
        ...place,
        cause: `nobody is in this cell in ${this.runs === 1 ? "the first run" : `any of the ${this.runs} runs`}`,
        fix,
      }));
    if (problems.length > 0) throw new InputError(problems);
  }

  get warnings(): string[] {
    return [...this.missed].map(
      ([{ measure }, { runs }]) =>
        `Nobody is in the cell of ${measure.name} in ${runs} of the ${this.runs} runs. A sum counts as 0 there, and a ratio has no value.`,
    );
  }
}
