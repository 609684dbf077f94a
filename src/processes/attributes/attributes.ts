import { compilable } from "../../engine/compiler/compilable.js";
import type { People } from "../../engine/people.js";
import type { ProcessWorld } from "../world.js";
import { Assignment } from "./assignment.js";
import type { AttributeRule } from "./settings.js";

/** Gives people their first values, before they enter and so before any clock or table reads them. */
export class Attributes {
  private readonly people: People;
  private readonly starts: readonly Assignment[];

  constructor(world: ProcessWorld, rules: readonly AttributeRule[]) {
    this.people = world.people;
    this.starts = rules.flatMap(({ name, start }) =>
      start ? new Assignment(world, name, start, `attribute ${name}`) : [],
    );
  }

  /** For someone who enters at `time`. */
  start(person: number, time: number): void {
    this.startWithKey(person, time, this.people.keyHigh.get(person), this.people.keyLow.get(person));
  }

  /** An imputed past has the key of the person whose past it is. */
  startWithKey(person: number, time: number, keyHigh: number, keyLow: number): void {
    for (const start of this.starts) {
      start.draws.restart(keyHigh, keyLow, 0);
      start.apply(person, time);
    }
  }
}

compilable({ code: () => [Attributes] });
