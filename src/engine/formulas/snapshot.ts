import { compilable } from "../compiler/compilable.js";
import { exactJson } from "../exact-json.js";
import type { FloatColumn, Records } from "../records.js";
import { type Formula, movesWithTime, type Read, readsOf } from "./formula.js";
import { type Binding, bind, isDifferent, type Term } from "./terms.js";

/** What people's formulas read. */
export interface Readers extends Binding {
  /** Whether it stays as it is from a person's entry on. */
  isFixedForLife(read: Read): boolean;
}

/** A branch of a formula, as it was when the snapshot was taken. */
class Kept implements Term {
  constructor(
    readonly live: Term,
    readonly column: FloatColumn,
  ) {}

  at(person: number): number {
    return this.column.get(person);
  }
}

/**
 * Keeps, for each person, the branches of some formulas that change only at events. The formulas are then functions of
 * time alone, and can still be summed over the spell that an event has just ended.
 */
export class Snapshot {
  private readonly byTree = new Map<string, Kept>();
  private readonly all: Kept[] = [];
  private readonly changing: Kept[] = [];

  constructor(
    private readonly people: Records,
    private readonly readers: Readers,
  ) {}

  /** Set-up: a formula as it stands in the snapshot. */
  bind(formula: Formula): Term {
    return bind(formula, { read: (read) => this.readers.read(read), replace: (branch) => this.keep(branch) });
  }

  hasChanged(person: number): boolean {
    for (const { live, column } of this.changing) if (isDifferent(live.at(person, 0), column.get(person))) return true;
    return false;
  }

  take(person: number): void {
    for (const { live, column } of this.all) column.set(person, live.at(person, 0));
  }

  private keep(branch: Formula): Term | undefined {
    const reads = readsOf(branch);
    const isFixed = reads.every((read) => this.readers.isFixedForLife(read));
    if (movesWithTime(branch) || reads.length === 0 || (isFixed && branch.op === "read")) return undefined;
    const tree = exactJson(branch);
    const known = this.byTree.get(tree);
    if (known) return known;
    const kept = new Kept(bind(branch, this.readers), this.people.float(Number.NaN));
    this.byTree.set(tree, kept);
    this.all.push(kept);
    if (!isFixed) this.changing.push(kept);
    return kept;
  }
}

compilable({ code: () => [Kept, Snapshot], uses: () => [isDifferent] });
