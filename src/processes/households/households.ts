import { compilable } from "../../engine/compiler/compilable.js";
import { IntList } from "../../engine/lists.js";
import { NOBODY, SEEN_BY_OTHERS } from "../../engine/people.js";
import { type IntColumn, Records } from "../../engine/records.js";
import { Signal } from "../../engine/signal.js";
import type { World } from "../../engine/world.js";
import type { Kin } from "../kin/kin.js";

/** The group of the columns that are read of a household from outside it. */
export const OUTLINE = "outline";

/** Every household ever formed, and who lives in which. Processes add columns of their own. */
export class Households extends Records {
  readonly size = this.int(0, OUTLINE);
  /** Where it stands. A migrant can be a member of a household at home. */
  readonly country = this.int(0, OUTLINE);
  readonly membersAbroad = this.int(0, OUTLINE);
  /** Each person's household. */
  readonly of: IntColumn;
  readonly on = {
    /** `near` is the household that its founder comes from, or NOBODY. */
    opened: new Signal<[household: number, near: number]>(),
    /** `from` is NOBODY for someone who enters observation, and `to` for someone who leaves it. */
    moved: new Signal<[person: number, from: number, to: number]>(),
    closed: new Signal<[household: number, lastMember: number]>(),
  };
  /** Fills `into` with the households next door. A process that gives households places sets it. */
  findNeighbours?: (household: number, into: IntList) => IntList;
  /** Moves a person, with the spouses and dependants who live with them, to a household or, for NOBODY, a new one. */
  relocate!: (person: number, to: number) => void;
  private readonly firstMember = this.int(NOBODY, OUTLINE);
  private readonly nextMember: IntColumn;
  private readonly previousMember: IntColumn;
  private readonly children = new IntList();

  constructor(
    private readonly world: World,
    private readonly kin: Kin,
    readonly adultAge: number,
  ) {
    super();
    this.of = world.people.int(NOBODY, SEEN_BY_OTHERS);
    world.stores.push(this);
    world.lookAhead.follow(this.of, this);
    this.previousMember = world.people.int(NOBODY, SEEN_BY_OTHERS);
    this.nextMember = world.people.int(NOBODY, SEEN_BY_OTHERS);
  }

  /** Someone must move in at once. */
  open(country: number, near: number): number {
    const household = this.add();
    this.country.set(household, country);
    this.on.opened.emit(household, near);
    return household;
  }

  move(person: number, to: number): void {
    const from = this.of.get(person);
    const isAbroad = this.world.people.country(person);
    if (from !== NOBODY) {
      this.unlink(person, from);
      this.size.add(from, -1);
      this.membersAbroad.add(from, -isAbroad);
    }
    this.of.set(person, to);
    if (to !== NOBODY) {
      this.link(person, to);
      this.size.add(to, 1);
      this.membersAbroad.add(to, isAbroad);
    }
    this.on.moved.emit(person, from, to);
    if (from !== NOBODY && this.size.get(from) === 0) this.on.closed.emit(from, person);
  }

  /** The member who joined last. With `after`, it walks the household; NOBODY ends the walk. */
  first(household: number): number {
    return this.firstMember.get(household);
  }

  after(member: number): number {
    return this.nextMember.get(member);
  }

  /** A list of its own, which moves leave as it is. */
  members(household: number): number[] {
    const members: number[] = [];
    for (let member = this.first(household); member !== NOBODY; member = this.after(member)) members.push(member);
    return members;
  }

  isAdult(person: number): boolean {
    return this.world.age(person) >= this.adultAge;
  }

  /** An adult, or someone who has a spouse. */
  canKeepHouse(person: number): boolean {
    return this.isAdult(person) || this.kin.spouse(person) !== NOBODY;
  }

  /**
   * Adds to `into` the children who live with a parent and would follow them, and those children's own. A child whose
   * mother is in the household follows only her.
   */
  addDependants(parent: number, into: IntList): IntList {
    const { people } = this.world;
    const household = this.of.get(parent);
    const known = into.length;
    const { items, length } = this.kin.addLivingChildren(parent, this.children.clear());
    for (let index = 0; index < length; index++) {
      const child = items[index];
      if (this.of.get(child) !== household || this.canKeepHouse(child) || into.includes(child)) continue;
      const mother = people.mother.get(child);
      if (mother === parent || mother === NOBODY || this.of.get(mother) !== household) into.push(child);
    }
    for (let index = known, end = into.length; index < end; index++) {
      if (people.children.get(into.items[index]) > 0) this.addDependants(into.items[index], into);
    }
    return into;
  }

  private link(person: number, household: number): void {
    const next = this.first(household);
    this.previousMember.set(person, NOBODY);
    this.nextMember.set(person, next);
    if (next !== NOBODY) this.previousMember.set(next, person);
    this.firstMember.set(household, person);
  }

  private unlink(person: number, household: number): void {
    const previous = this.previousMember.get(person);
    const next = this.after(person);
    if (previous === NOBODY) this.firstMember.set(household, next);
    else this.nextMember.set(previous, next);
    if (next !== NOBODY) this.previousMember.set(next, previous);
  }
}

compilable({ code: () => [Households], uses: () => [NOBODY] });
