import { compilable } from "./compiler/compilable.js";
import type { Hazard } from "./hazard.js";
import type { People } from "./people.js";
import type { IntColumn } from "./records.js";
import type { ContextMap } from "./states.js";

/** Finds which of a hazard's schedules holds for a person, from their states and counters. Make it during set-up. */
export class ScheduleFinder {
  readonly readsCounters: boolean;
  private readonly hasOne: boolean;
  private readonly contexts: ContextMap;
  private readonly scheduleOfContext: Int32Array;
  private readonly counters: readonly { readonly count: IntColumn; readonly top: number; readonly stride: number }[];

  constructor(
    private readonly people: People,
    hazard: Hazard,
  ) {
    this.contexts = people.space.locate(hazard);
    const { counters } = this.contexts;
    this.scheduleOfContext = hazard.scheduleOfContext;
    this.counters = counters.map(({ name, top, stride }) => ({ count: people.counter(name), top, stride }));
    this.hasOne = hazard.schedules.length === 1;
    this.readsCounters = counters.length > 0;
  }

  of(person: number): number {
    if (this.hasOne) return 0;
    let context = this.contexts.of(this.people.state.get(person));
    for (const { count, top, stride } of this.counters) context += Math.min(count.get(person), top) * stride;
    return this.scheduleOfContext[context];
  }
}

compilable({ code: () => [ScheduleFinder] });
