import { compilable } from "../../engine/compiler/compilable.js";
import { readsOf } from "../../engine/formulas/formula.js";
import type { People } from "../../engine/people.js";
import type { FloatColumn } from "../../engine/records.js";
import type { EntrantGroup } from "../../population/entrants.js";
import type { ProcessWorld } from "../world.js";
import { Assignment } from "./assignment.js";
import type { AttributeRule } from "./settings.js";

interface Attribute {
  /** Among the scenario's attributes. */
  readonly position: number;
  readonly column: FloatColumn;
  readonly start: Assignment | undefined;
  readonly atBirth: Assignment | undefined;
}

/** Gives people their first values, before they enter and so before any clock or table reads them. */
export class Attributes {
  /** Whether a `start` reads something that making families of the founders can change. */
  readonly restsOnFamilies: boolean;
  private readonly people: People;
  private readonly all: readonly Attribute[];

  constructor(world: ProcessWorld, rules: readonly AttributeRule[]) {
    const { people, inputs, readers } = world;
    this.people = people;
    this.all = rules.map((rule) => {
      const { name } = rule;
      const [start, atBirth] = [rule.start, rule.atBirth].map(
        (written) => written && new Assignment(world, name, written, `attribute ${name}`),
      );
      const position = (inputs.attributes ?? []).indexOf(rule);
      return { position, column: people.attribute(name), start, atBirth: atBirth ?? start };
    });
    this.restsOnFamilies = rules
      .flatMap(({ start }) => (start ? readsOf(start.formula) : []))
      .some((read) => read.what !== "attribute" && !readers.isFixedForLife(read));
  }

  /** For a founder or an immigrant of `group`, who enters at `time`. It gives the same draws whenever it is called. */
  start(person: number, time: number, group: EntrantGroup): void {
    this.startWithKey(person, time, group, this.people.keyHigh.get(person), this.people.keyLow.get(person));
  }

  /** An imputed past takes the key of the person whose past it is, and so has their draws. */
  startWithKey(person: number, time: number, group: EntrantGroup, keyHigh: number, keyLow: number): void {
    const values = group.attributes;
    for (const { position, column, start } of this.all) {
      if (values !== undefined && !Number.isNaN(values[position])) column.set(person, values[position]);
      else start?.apply(person, time, keyHigh, keyLow, 0);
    }
  }

  /** For a child who is born at `time`, and already has its states and parents. */
  endow(child: number, time: number): void {
    const { keyHigh, keyLow } = this.people;
    for (const { atBirth } of this.all) atBirth?.apply(child, time, keyHigh.get(child), keyLow.get(child), 0);
  }
}

compilable({ code: () => [Attributes] });
