import { compilable } from "./compiler/compilable.js";
import { IntList } from "./lists.js";
import type { People } from "./people.js";
import type { IntColumn } from "./records.js";
import { Signal } from "./signal.js";

/** Something that rests on formulas, and must look again when what they read may have changed. */
export interface Follower {
  refresh(person: number): void;
}

/** A person's mark. The second is for someone whose own life has changed, which others may read. */
const AFFECTED = 1;
const CHANGED = 2;

/**
 * Refreshes followers once an event is over. No time passes within an event, so that is as exact as following each step
 * of it, and a formula never sees a change that is half made.
 */
export class Followers {
  /** A person's own life has changed. A listener calls `affect` for those whose formulas read it. */
  readonly changed = new Signal<[person: number]>();
  private readonly all: Follower[] = [];
  private readonly marked = new IntList();
  /** Only linked lives need marks. A lone life is refreshed after each of its events. */
  private marks: IntColumn | undefined;

  constructor(private readonly people: People) {}

  /** Set-up. */
  add(follower: Follower): void {
    this.all.push(follower);
  }

  /** At the end of set-up, where lives are linked. */
  keepMarks(): void {
    if (this.all.length > 0) this.marks = this.people.int();
  }

  /** Notes a change in a person's own life. */
  change(person: number): void {
    this.mark(person, CHANGED);
  }

  /** Notes that something else that a person's formulas read has changed. */
  affect(person: number): void {
    this.mark(person, AFFECTED);
  }

  /** Refreshes everyone who has been noted. */
  refreshMarked(): void {
    const { marks, marked } = this;
    if (marks === undefined) return;
    for (let index = 0; this.changed.hasListeners && index < marked.length; index++) {
      if (marks.get(marked.items[index]) === CHANGED) this.changed.emit(marked.items[index]);
    }
    for (let index = 0; index < marked.length; index++) {
      marks.set(marked.items[index], 0);
      this.refresh(marked.items[index]);
    }
    marked.clear();
  }

  refresh(person: number): void {
    if (this.all.length === 0 || !this.people.isPresent(person)) return;
    for (const follower of this.all) follower.refresh(person);
  }

  private mark(person: number, level: number): void {
    const { marks } = this;
    if (marks === undefined) return;
    if (marks.get(person) === 0) this.marked.push(person);
    marks.set(person, Math.max(level, marks.get(person)));
  }
}

compilable({ code: () => [Followers], uses: () => [AFFECTED, CHANGED] });
