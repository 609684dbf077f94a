// The sums that need everyone at once: those over households, and those that read kin or capital.
import { bound, compilable } from "../../../engine/compiler/compilable.js";
import { INSTANT } from "../../../engine/formulas/course.js";
import { type Read, readsOf } from "../../../engine/formulas/formula.js";
import type { Term } from "../../../engine/formulas/terms.js";
import { NOBODY } from "../../../engine/people.js";
import { HOUSEHOLD } from "../../../formulas/names.js";
import type { Households } from "../../../processes/households/households.js";
import type { ProcessWorld } from "../../../processes/world.js";
import { Pedigree } from "../kinship/pedigree.js";
import { KINDS, Relatives } from "../kinship/relatives.js";
import { MomentAdder } from "./adders.js";
import type { Cells } from "./cells.js";
import { KIN, placingOf, type Sheet, type Sum } from "./declared.js";
import { sourceIn } from "./sources.js";

/** Kin and capital change with no event in a person's life, so a spell would have them as they were some time before. */
const isUnfollowed = ({ who, what }: Read): boolean => who === KIN || (who === HOUSEHOLD && what === "capital");

export function needsCensus(sheet: Sheet, { over, x }: Sum): boolean {
  if (over !== "people") return over === "households";
  return [x.formula, ...placingOf(sheet)].flatMap(readsOf).some(isUnfollowed);
}

/** Everyone's kin at one census. They are looked for only when a formula asks. */
class KinFinder {
  private relatives: Relatives | undefined;
  private found = NOBODY;

  constructor(private readonly world: ProcessWorld) {}

  forget(): void {
    this.relatives = undefined;
    this.found = NOBODY;
  }

  read({ what, name }: Read): Term {
    const kind = KINDS.findIndex((one) => one.name === name);
    return { at: (person) => (what === "living" ? this.of(person).living : this.of(person).dead)[kind] };
  }

  private of(person: number): Relatives {
    const { people, size, now } = this.world;
    // No event at this moment has happened yet, and the founders, who enter at the first, must count as present.
    this.relatives ??= new Relatives(new Pedigree(people.count, size, size, people), now + INSTANT);
    if (person !== this.found) this.relatives.find(person);
    this.found = person;
    return this.relatives;
  }
}

/** It only reads the world. Make it during set-up, where lives are linked. */
export class Census {
  private readonly kin: KinFinder;
  private readonly households: Households | undefined;
  private readonly ofPeople: MomentAdder[] = [];
  private readonly ofHouseholds: MomentAdder[] = [];

  constructor(private readonly world: ProcessWorld) {
    this.kin = new KinFinder(world);
    this.households = world.find("households");
    world.on.census.listen(bound(this, this.take));
  }

  /** Set-up: takes on some sums of a sheet. */
  tally(cells: Cells, sums: readonly Sum[]): void {
    const { world, kin } = this;
    const source = sourceIn(world, (read) => (read.who === KIN ? kin.read(read) : world.readers.read(read)));
    const [people, households] = ["people", "households"].map((name) => sums.filter(({ over }) => over === name));
    if (people.length > 0) this.ofPeople.push(new MomentAdder(cells, people, source));
    if (households.length > 0) this.ofHouseholds.push(new MomentAdder(cells, households, source));
  }

  private take(): void {
    const { households } = this;
    const { people, now } = this.world;
    for (let person = 0; this.ofPeople.length > 0 && person < people.count; person++) {
      if (people.isPresent(person)) for (const adder of this.ofPeople) adder.add(person, now, 1);
    }
    if (households !== undefined && this.ofHouseholds.length > 0) {
      for (let household = 0; household < households.count; household++) {
        const oldest = this.oldestIn(households, household);
        if (oldest !== NOBODY) for (const adder of this.ofHouseholds) adder.add(oldest, now, 1);
      }
    }
    this.kin.forget();
  }

  private oldestIn(households: Households, household: number): number {
    const { born } = this.world.people;
    let oldest = households.first(household);
    for (let member = oldest; member !== NOBODY; member = households.after(member)) {
      const lead = born.get(oldest) - born.get(member);
      if (lead > 0 || (lead === 0 && member < oldest)) oldest = member;
    }
    return oldest;
  }
}

compilable({ code: () => [Census], uses: () => [NOBODY] });
