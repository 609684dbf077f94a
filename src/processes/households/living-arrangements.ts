import { HOME, MALE } from "../../engine/dimensions.js";
import { BOTH } from "../../engine/indicators.js";
import { IntList } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import { sortedBy } from "../../engine/sorting.js";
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

/**
 * Keeps everyone who is present in exactly one household. `leaveHomeAge` is Infinity where only marriage takes people
 * from their parents.
 */
export function arrangeLiving(
  world: ProcessWorld,
  households: Households,
  kin: Kin,
  leaveHomeAge: number,
): Households["relocate"] {
  const { people, founding } = world;
  const hosts = new Hosts(world, households, kin);
  const marital = world.space.indexOf("marital");
  const followers = new IntList();
  const count = world.indicator("households", { as: "total", of: "stock" });
  const meanSize = world.indicator("householdSize", { as: "mean", of: "stock" });

  /** Moves a person, with the dependants who are in the same country. */
  function moveWithDependants(person: number, to: number): void {
    const { items, length } = households.addDependants(person, followers.clear());
    households.move(person, to);
    for (let index = 0; index < length; index++) {
      if (people.country(items[index]) === people.country(person)) households.move(items[index], to);
    }
  }

  /** Finds homes for children who are left with no adult: eldest first, so that the others can join them. */
  function rehouseOrphans(household: number): void {
    if (households.size.get(household) === 0 || hosts.hasKeeper(household)) return;
    const orphans: number[] = [];
    for (let one = households.first(household); one !== NOBODY; one = households.after(one)) orphans.push(one);
    for (const orphan of orphans.sort((a, b) => people.born.get(a) - people.born.get(b))) {
      const host = hosts.find(orphan);
      if (host !== NOBODY) households.move(orphan, host);
    }
  }

  function moveOut(person: number): void {
    const old = households.of.get(person);
    moveWithDependants(person, households.open(people.country(person), old));
    rehouseOrphans(old);
  }

  /** For someone who enters with no mother to live with. */
  function houseStranger(person: number): void {
    const host = households.canKeepHouse(person) ? NOBODY : hosts.find(person);
    households.move(person, host === NOBODY ? households.open(HOME, NOBODY) : host);
  }

  /** Whoever of a founder's marriage has a household already, or NOBODY. */
  function housedSpouse(founder: number): number {
    const husband = people.sex(founder) === MALE ? founder : kin.spouse(founder);
    return [husband, ...kin.spouses(husband)].find((one) => households.of.get(one) !== NOBODY) ?? NOBODY;
  }

  /**
   * The household in a couple's country that the marriage has already, or NOBODY: his if a wife is in it, or else a
   * wife's. A bride's is her parents' or her own, and does not count.
   */
  function maritalHome(wife: number, husband: number): number {
    const isBride = people.since[marital].get(wife) === world.now;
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

  function houseFounder(founder: number): void {
    const spouse = kin.spouse(founder);
    const mother = people.mother.get(founder);
    const neverMarried = marital < 0 || people.value(founder, marital) === 0;
    const staysHome = !households.isAdult(founder) || (neverMarried && world.age(founder) < leaveHomeAge);
    const companion = spouse !== NOBODY ? housedSpouse(founder) : staysHome ? mother : NOBODY;
    if (companion === NOBODY || households.of.get(companion) === NOBODY) houseStranger(founder);
    else households.move(founder, households.of.get(companion));
  }

  world.on.started.listen(() => {
    const founders = Array.from({ length: founding.count }, (_, founder) => founder);
    for (const founder of sortedBy(founders, (one) => people.born.get(one))) houseFounder(founder);
  });
  world.on.arrived.listen((person) => {
    const mother = people.mother.get(person);
    if (mother === NOBODY) houseStranger(person);
    else if (households.size.get(households.of.get(mother)) >= MAX_SIZE) throw tooLargeAHousehold(world.now);
    else households.move(person, households.of.get(mother));
  });
  kin.on.united.listen((wife, husband) => {
    const hers = households.of.get(wife);
    const his = households.of.get(husband);
    const home = maritalHome(wife, husband);
    const theirs = home === NOBODY ? households.open(people.country(wife), his) : home;
    if (hers !== theirs) moveWithDependants(wife, theirs);
    if (his !== theirs) moveWithDependants(husband, theirs);
    rehouseOrphans(hers);
    rehouseOrphans(his);
  });
  kin.on.divorced.listen((wife, husband) => {
    const hasOtherWives = kin.spouse(husband) !== NOBODY;
    const isShared = households.of.get(wife) === households.of.get(husband);
    if (isShared) moveOut(hasOtherWives ? wife : husband);
    if (hasOtherWives || !isShared) rehouseOrphans(households.of.get(wife));
    rehouseOrphans(households.of.get(husband));
  });
  world.on.changed.listen((person, dimension, from) => {
    if (dimension !== world.space.country) return;
    households.membersAbroad.add(households.of.get(person), people.country(person) - from);
  });
  world.on.left.listen((person) => {
    const household = households.of.get(person);
    households.move(person, NOBODY);
    rehouseOrphans(household);
  });
  world.on.census.listen(() => {
    for (let household = 0; household < households.count; household++) {
      if (households.size.get(household) === 0) continue;
      count.add(BOTH);
      meanSize.add(BOTH, households.size.get(household));
    }
  });

  const relocate: Households["relocate"] = (person, to) => {
    const old = households.of.get(person);
    const husband = people.sex(person) === MALE || kin.spouse(person) === NOBODY ? person : kin.spouse(person);
    const movers = [husband, ...kin.spouses(husband)].filter(
      (one) => households.of.get(one) === old && people.country(one) === people.country(person),
    );
    const target = to === NOBODY ? households.open(people.country(person), old) : to;
    for (const mover of movers) moveWithDependants(mover, target);
    rehouseOrphans(old);
  };

  if (leaveHomeAge === Infinity) return relocate;
  const leavingHome = world.alarm((person) => {
    if (kin.spouse(person) !== NOBODY) return;
    const others = households.size.get(households.of.get(person)) - 1;
    if (others > households.addDependants(person, followers.clear()).length) moveOut(person);
  });
  world.on.entered.listen((person) => {
    const due = people.timeAtAge(person, Math.max(leaveHomeAge, households.adultAge));
    if (due > world.now) leavingHome.set(person, due);
  });
  return relocate;
}
