import { compilable } from "./compiler/compilable.js";
import { type Fetchable, IntList } from "./lists.js";
import type { People } from "./people.js";
import type { IntColumn } from "./records.js";

/** Brings what the next events will need into the processor's cache, many people at a time. It changes no result. */
export class LookAhead {
  private readonly pointers: { readonly column: IntColumn; readonly store: Fetchable }[] = [];
  private readonly parts = new IntList();

  constructor(private readonly people: People) {}

  /** Set-up: a person's events tend to need the part of `store` that their value in `column` names, if not negative. */
  follow(column: IntColumn, store: Fetchable): void {
    this.pointers.push({ column, store });
  }

  fetch(people: IntList): void {
    this.people.fetch(people);
    for (const { column, store } of this.pointers) {
      const parts = this.parts.clear();
      for (let index = 0; index < people.length; index++) {
        const part = column.get(people.items[index]);
        if (part >= 0) parts.push(part);
      }
      store.fetch(parts);
    }
  }
}

compilable({ code: () => [LookAhead] });
