import type { Alarm } from "../../engine/agenda.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import { HOME, MALE } from "../../engine/dimensions.js";
import { BOTH, type Indicator } from "../../engine/indicators.js";
import { IntList, numbersBelow } from "../../engine/lists.js";
import { NOBODY, type People } from "../../engine/people.js";
import { orderOf, picked } from "../../engine/sorting.js";
import { InputError } from "../../tables/problems.js";
import type { Kin } from "../kin/kin.js";
import type { ProcessWorld } from "../world.js";
import { Hosts } from "./hosts.js";
import type { Households } from "./households.js";

/** Rehousing a family takes time with the cube of its size, so an explosion would stall long before `maxPeople`. */
const MAX_SIZE = 500;

function tooLargeAHousehold(year: number): InputError {
  const cause = `A household has grown past ${MAX_SIZE} people by ${Math.floor(year)}.`;
  return new InputError([
    { cause, fix: "Check that the birth rates are per person-year, and give them ages, such as 15-49." },
  ]);
}

/** Keeps everyone who is present in exactly one household. */
export class LivingArrangements {
  private readonly people: People;
  private readonly hosts: Hosts;
  /** The position of the dimension, or -1. */
  private readonly marital: number;
  private readonly followers = new IntList();
  private readonly count: Indicator;
  private readonly meanSize: Indicator;
  private readonly leavingHome: Alarm | undefined;

  /** `leaveHomeAge` is Infinity where only marriage takes people from their parents. */
  constructor(
    private readonly world: ProcessWorld,
    private readonly households: Households,
    private readonly kin: Kin,
    private readonly leaveHomeAge: number,
  ) {
    this.people = world.people;
    this.hosts = new Hosts(world, households, kin);
    this.marital = world.space.indexOf("marital");
    this.count = world.indicator("households", { as: "total", of: "stock" });
    this.meanSize = world.indicator("householdSize", { as: "mean", of: "stock" });
    this.leavingHome = leaveHomeAge === Infinity ? undefined : world.alarm(bound(this, this.leaveHome));
    world.on.started.listen(bound(this, this.houseFounders));
    world.on.entered.listen(bound(this, this.planLeavingHome));
    world.on.arrived.listen(bound(this, this.houseNewcomer));
    world.on.changed.listen(bound(this, this.countMembersAbroad));
    world.on.left.listen(bound(this, this.remove));
    world.on.census.listen(bound(this, this.takeStock));
    kin.on.united.listen(bound(this, this.moveTogether));
    kin.on.divorced.listen(bound(this, this.moveApart));
  }

  /** Moves a person, with the spouses and dependants who live with them, to a household or, for NOBODY, a new one. */
  relocate(person: number, to: number): void {
    const { people, households, kin } = this;
    const old = households.of.get(person);
    const husband = people.sex(person) === MALE || kin.spouse(person) === NOBODY ? person : kin.spouse(person);
    const movers = [husband, ...kin.spouses(husband)].filter(
      (one) => households.of.get(one) === old && people.country(one) === people.country(person),
    );
    const target = to === NOBODY ? households.open(people.country(person), old) : to;
    for (const mover of movers) this.moveWithDependants(mover, target);
    this.rehouseOrphans(old);
  }

  /** Moves a person, with the dependants who are in the same country. */
  private moveWithDependants(person: number, to: number): void {
    const { people, households } = this;
    const { items, length } = households.addDependants(person, this.followers.clear());
    households.move(person, to);
    for (let index = 0; index < length; index++) {
      if (people.country(items[index]) === people.country(person)) households.move(items[index], to);
    }
  }

  /** Finds homes for children who are left with no adult: eldest first, so that the others can join them. */
  private rehouseOrphans(household: number): void {
    const { households, hosts } = this;
    if (households.size.get(household) === 0 || hosts.hasKeeper(household)) return;
    for (const orphan of eldestFirst(this.people, households.members(household))) {
      const host = hosts.find(orphan);
      if (host !== NOBODY) households.move(orphan, host);
    }
  }

  private moveOut(person: number): void {
    const old = this.households.of.get(person);
    this.moveWithDependants(person, this.households.open(this.people.country(person), old));
    this.rehouseOrphans(old);
  }

  /** For someone who enters with no mother to live with. */
  private houseStranger(person: number): void {
    const { households } = this;
    const host = households.canKeepHouse(person) ? NOBODY : this.hosts.find(person);
    households.move(person, host === NOBODY ? households.open(HOME, NOBODY) : host);
  }

  /** Whoever of a founder's marriage has a household already, or NOBODY. */
  private housedSpouse(founder: number): number {
    const { households, kin } = this;
    const husband = this.people.sex(founder) === MALE ? founder : kin.spouse(founder);
    if (households.of.get(husband) !== NOBODY) return husband;
    let wife = kin.spouse(husband);
    while (wife !== NOBODY && households.of.get(wife) === NOBODY) wife = kin.wifeAfter(wife);
    return wife;
  }

  /**
   * The household in a couple's country that the marriage has already, or NOBODY: his if a wife is in it, or else a
   * wife's. A bride's is her parents' or her own, and does not count.
   */
  private maritalHome(wife: number, husband: number): number {
    const { people, households, kin } = this;
    const isBride = people.since[this.marital].get(wife) === this.world.now;
    const his = households.of.get(husband);
    let found = NOBODY;
    for (let one = kin.spouse(husband); one !== NOBODY; one = kin.wifeAfter(one)) {
      const hers = households.of.get(one);
      if ((isBride && one === wife) || households.country.get(hers) !== people.country(wife)) continue;
      if (hers === his) return his;
      if (found === NOBODY) found = hers;
    }
    return found;
  }

  private houseFounders(): void {
    const founders = eldestFirst(this.people, numbersBelow(this.world.founding.count));
    for (let index = 0; index < founders.length; index++) this.houseFounder(founders[index]);
  }

  private houseFounder(founder: number): void {
    const { people, households, marital } = this;
    const spouse = this.kin.spouse(founder);
    const mother = people.mother.get(founder);
    const neverMarried = marital < 0 || people.value(founder, marital) === 0;
    const staysHome = !households.isAdult(founder) || (neverMarried && this.world.age(founder) < this.leaveHomeAge);
    const companion = spouse !== NOBODY ? this.housedSpouse(founder) : staysHome ? mother : NOBODY;
    if (companion === NOBODY || households.of.get(companion) === NOBODY) this.houseStranger(founder);
    else households.move(founder, households.of.get(companion));
  }

  private houseNewcomer(person: number): void {
    const { households } = this;
    const mother = this.people.mother.get(person);
    if (mother === NOBODY) this.houseStranger(person);
    else if (households.size.get(households.of.get(mother)) >= MAX_SIZE) throw tooLargeAHousehold(this.world.now);
    else households.move(person, households.of.get(mother));
  }

  private moveTogether(wife: number, husband: number): void {
    const { households } = this;
    const hers = households.of.get(wife);
    const his = households.of.get(husband);
    const home = this.maritalHome(wife, husband);
    const theirs = home === NOBODY ? households.open(this.people.country(wife), his) : home;
    if (hers !== theirs) this.moveWithDependants(wife, theirs);
    if (his !== theirs) this.moveWithDependants(husband, theirs);
    this.rehouseOrphans(hers);
    this.rehouseOrphans(his);
  }

  private moveApart(wife: number, husband: number): void {
    const { households } = this;
    const hasOtherWives = this.kin.spouse(husband) !== NOBODY;
    const isShared = households.of.get(wife) === households.of.get(husband);
    if (isShared) this.moveOut(hasOtherWives ? wife : husband);
    if (hasOtherWives || !isShared) this.rehouseOrphans(households.of.get(wife));
    this.rehouseOrphans(households.of.get(husband));
  }

  private countMembersAbroad(person: number, dimension: number, from: number): void {
    const { households, people } = this;
    if (dimension !== people.space.country) return;
    households.membersAbroad.add(households.of.get(person), people.country(person) - from);
  }

  private remove(person: number): void {
    const household = this.households.of.get(person);
    this.households.move(person, NOBODY);
    this.rehouseOrphans(household);
  }

  private takeStock(): void {
    const { households } = this;
    let count = 0;
    let members = 0;
    for (let household = 0; household < households.count; household++) {
      count += +(households.size.get(household) > 0);
      members += households.size.get(household);
    }
    this.count.addAt(this.world.now, BOTH, count, count);
    this.meanSize.addAt(this.world.now, BOTH, members, count);
  }

  private planLeavingHome(person: number): void {
    if (this.leavingHome === undefined) return;
    const due = this.people.timeAtAge(person, Math.max(this.leaveHomeAge, this.households.adultAge));
    if (due > this.world.now) this.leavingHome.set(person, due);
  }

  private leaveHome(person: number): void {
    const { households } = this;
    if (this.kin.spouse(person) !== NOBODY) return;
    const others = households.size.get(households.of.get(person)) - 1;
    if (others > households.addDependants(person, this.followers.clear()).length) this.moveOut(person);
  }
}

function eldestFirst(people: People, some: ArrayLike<number>): Int32Array {
  const born = new Float64Array(some.length);
  for (let index = 0; index < some.length; index++) born[index] = people.born.get(some[index]);
  return picked(new Int32Array(some), orderOf(born));
}

compilable({
  code: () => [LivingArrangements],
  uses: () => [BOTH, HOME, MALE, MAX_SIZE, NOBODY, eldestFirst, numbersBelow, tooLargeAHousehold],
});
