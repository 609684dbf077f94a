// The parity and attributes that `people` and `episodes` show.
import { bound, compilable } from "../../../engine/compiler/compilable.js";
import { FEMALE } from "../../../engine/dimensions.js";
import { SELDOM } from "../../../engine/record-layout.js";
import type { FloatColumn, IntColumn } from "../../../engine/records.js";
import type { ProcessWorld } from "../../../processes/world.js";
import { NO_WHOLE } from "../../../tables/results.js";

export const CARRIED_VALUES = "carried values";

declare module "../../../processes/world.js" {
  interface Services {
    [CARRIED_VALUES]: CarriedValues;
  }
}

/** Keeps each person's values as at entry, and knows whose parity counts all their births. */
export class CarriedValues {
  /** NO_WHOLE where it is not known. */
  readonly parityAtEntry: IntColumn;
  /** In the scenario's order. One that never changes has the same column twice. */
  readonly attributes: readonly { readonly name: string; readonly now: FloatColumn; readonly atEntry: FloatColumn }[];
  private readonly changing: CarriedValues["attributes"];
  private readonly countsMothers: boolean;
  private readonly countsFathers: boolean;

  constructor(private readonly world: ProcessWorld) {
    const { people, inputs, hazards } = world;
    this.parityAtEntry = people.int(NO_WHOLE, SELDOM);
    this.attributes = (inputs.attributes ?? []).map(({ name, on }) => {
      const now = people.attribute(name);
      return { name, now, atEntry: on.length > 0 ? people.float(Number.NaN, SELDOM) : now };
    });
    this.changing = this.attributes.filter(({ now, atEntry }) => now !== atEntry);
    this.countsMothers = hazards.has("birth");
    this.countsFathers = this.countsMothers && inputs.marriageMarket !== undefined;
    world.on.entered.listen(bound(this, this.noteEntry));
  }

  /** For someone who has yet to enter, and whose earlier births are given or imputed. */
  trustParity(person: number): void {
    this.parityAtEntry.set(person, 0);
  }

  /** NO_WHOLE where it is not known. */
  parity(person: number): number {
    return this.parityAtEntry.get(person) === NO_WHOLE ? NO_WHOLE : this.world.people.parity.get(person);
  }

  private noteEntry(person: number): void {
    const { people, now } = this.world;
    const isCounted = people.sex(person) === FEMALE ? this.countsMothers : this.countsFathers;
    if (isCounted && people.born.get(person) >= now) this.trustParity(person);
    this.parityAtEntry.set(person, this.parity(person));
    for (const attribute of this.changing) attribute.atEntry.set(person, attribute.now.get(person));
  }
}

/** Set-up, for a run that writes `people` or `episodes`. */
export function keepCarriedValues(world: ProcessWorld): CarriedValues {
  const values = new CarriedValues(world);
  world.add({ name: CARRIED_VALUES }, () => values);
  return values;
}

compilable({ code: () => [CarriedValues], uses: () => [FEMALE, NO_WHOLE] });
