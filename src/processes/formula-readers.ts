// What formulas read of a person, their relatives and their household.
import { compilable } from "../engine/compiler/compilable.js";
import { COUNTRY, HOME, SEX } from "../engine/dimensions.js";
import type { Read } from "../engine/formulas/formula.js";
import type { Readers } from "../engine/formulas/snapshot.js";
import { Constant, type Term } from "../engine/formulas/terms.js";
import { DEAD, NOBODY, type People } from "../engine/people.js";
import type { FloatColumn, IntColumn } from "../engine/records.js";
import { HOUSEHOLD, RELATIVES, SELF } from "../formulas/names.js";

/** The people and things around a person. A process sets these once they exist; a life that is lived alone has none. */
export class Surrounding {
  /** In the order of `RELATIVES`, each giving the relative's number, or NOBODY. */
  relatives: readonly Term[] | undefined;
  /** Each household's, by what is read. */
  size: Term | undefined;
  children: Term | undefined;
  capital: Term | undefined;
}

class FloatRead implements Term {
  constructor(private readonly column: FloatColumn) {}

  at(person: number): number {
    return this.column.get(person);
  }
}

export class IntRead implements Term {
  constructor(private readonly column: IntColumn) {}

  at(person: number): number {
    return this.column.get(person);
  }
}

class StateRead implements Term {
  constructor(
    private readonly people: People,
    private readonly dimension: number,
  ) {}

  at(person: number): number {
    return this.people.value(person, this.dimension);
  }
}

/** Whether someone is present; or, with `countsDead`, present or dead. Those who have left may be either. */
class StatusRead implements Term {
  constructor(
    private readonly people: People,
    private readonly countsDead: boolean,
  ) {}

  at(person: number): number {
    return +(this.people.isPresent(person) || (this.countsDead && this.people.status.get(person) === DEAD));
  }
}

/** It is 0 for an unknown relative. A checked formula tests for that first. */
class RelativeRead implements Term {
  static readonly inlined = ["at"];

  constructor(
    private readonly around: Surrounding,
    private readonly relation: number,
    private readonly own: Term,
  ) {}

  at(person: number, time: number): number {
    const { relatives } = this.around;
    const relative = relatives === undefined ? NOBODY : relatives[this.relation].at(person, time);
    return relative === NOBODY ? 0 : this.own.at(relative, time);
  }
}

const OF_HOUSEHOLD = ["size", "adults", "children", "capital"];
const [SIZE, ADULTS, CHILDREN] = OF_HOUSEHOLD.keys();

/** Someone who has no household, as in an imputed past, counts as one adult with no capital. */
class HouseholdRead implements Term {
  static readonly inlined = ["at"];

  constructor(
    private readonly around: Surrounding,
    private readonly what: number,
  ) {}

  at(person: number, time: number): number {
    const { around, what } = this;
    if (what === SIZE) return around.size?.at(person, time) ?? 1;
    if (what === ADULTS) return (around.size?.at(person, time) ?? 1) - (around.children?.at(person, time) ?? 0);
    if (what === CHILDREN) return around.children?.at(person, time) ?? 0;
    return around.capital?.at(person, time) ?? 0;
  }
}

/** Binds one world's formulas to its columns. */
export class PersonReaders implements Readers {
  readonly around = new Surrounding();

  /** `changing` has the attributes that can change after entry. */
  constructor(
    private readonly people: People,
    private readonly changing: readonly string[],
  ) {}

  read({ who, what, name = "" }: Read): Term {
    if (who === HOUSEHOLD) return new HouseholdRead(this.around, OF_HOUSEHOLD.indexOf(what));
    const own = this.own(what, name);
    return who === SELF ? own : new RelativeRead(this.around, RELATIVES.indexOf(who), own);
  }

  isFixedForLife({ who, what, name = "" }: Read): boolean {
    if (who !== SELF) return false;
    return (
      what === "born" ||
      (what === "state" && name === SEX.name) ||
      (what === "attribute" && !this.changing.includes(name))
    );
  }

  private own(what: string, name: string): Term {
    const { people } = this;
    const dimension = people.space.indexOf(name);
    // Without migration, everyone has been at home since birth.
    if (what === "state")
      return name === COUNTRY.name && dimension < 0 ? new Constant(HOME) : new StateRead(people, dimension);
    if (what === "since") return new FloatRead(people.readOften(people.since[Math.max(0, dimension)]));
    if (what === "born") return new FloatRead(people.born);
    if (what === "attribute") return new FloatRead(people.attribute(name));
    if (what === "count") return new IntRead(people.counter(name));
    if (what === "known") return new Constant(1);
    if (what === "alive" || what === "observed") return new StatusRead(people, what === "observed");
    throw new Error(`A formula cannot read "${what}" of a person`);
  }
}

compilable({
  code: () => [Surrounding, FloatRead, IntRead, StateRead, StatusRead, RelativeRead, HouseholdRead],
  uses: () => [ADULTS, CHILDREN, DEAD, NOBODY, SIZE],
});
