import { bound, compilable } from "../../engine/compiler/compilable.js";
import { ABROAD, COUNTRY, HOME } from "../../engine/dimensions.js";
import type { Hazard } from "../../engine/hazard.js";
import { IntList } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { Adjustment } from "../../rates/rate-table.js";
import { Employment } from "../employment.js";
import type { Households } from "../households/households.js";
import type { Kin } from "../kin/kin.js";
import { couplesTogether } from "./couples.js";

/** From this age people decide for themselves which country to be in. */
export function ageOfOwnMoves(minAge: number, adultAge: number): number {
  return Math.min(minAge, adultAge);
}

/** Return rates hold only abroad, and not for children. */
export function noReturnsBefore(age: number): Adjustment[] {
  const always = { low: 0, high: Infinity };
  const none = { rate: "return", year: { low: -Infinity, high: Infinity }, duration: always, multiply: 0 };
  return [
    { ...none, when: { [COUNTRY.name]: [{ low: HOME, high: HOME + 1 }] }, age: always },
    { ...none, when: {}, age: { low: 0, high: age } },
  ];
}

/** The way back home. It is free and never fails. */
export class Return {
  private readonly endJob: (person: number) => void;
  private readonly returning: number;
  private readonly following: number;
  private readonly rejoining: number;
  private readonly movers = new IntList();

  constructor(
    private readonly world: World,
    private readonly households: Households,
    private readonly kin: Kin,
    hazard: Hazard | undefined,
  ) {
    const [home, abroad] = [COUNTRY.values[HOME], COUNTRY.values[ABROAD]];
    this.endJob = new Employment(world).ending("migration");
    this.returning = world.defineEvent("migration", abroad, home);
    this.following = world.defineEvent("migration", abroad, home, "with parents");
    this.rejoining = world.defineEvent("migration", abroad, home, "to family");
    if (hazard !== undefined)
      world.clock({ name: "return", hazard, origin: world.people.born, onFire: bound(this, this.goHome) });
  }

  /** Someone returns of their own accord, with their dependent children. */
  goHome(person: number): void {
    const { world, households } = this;
    if (households.country.get(households.of.get(person)) === ABROAD) this.openHouseholdAtHome(person);
    this.moveHome(person, this.returning);
    const { items, length } = households.addDependants(person, this.movers.clear());
    for (let index = 0; index < length; index++) {
      if (world.people.country(items[index]) === ABROAD) this.moveHome(items[index], this.following);
    }
    for (const { wife, husband } of couplesTogether(world.people, this.kin, person))
      this.kin.on.united.emit(wife, husband);
  }

  /** For a child whose household stands at home. */
  sendHome(child: number): void {
    this.moveHome(child, this.rejoining);
  }

  private moveHome(person: number, kind: number): void {
    this.endJob(person);
    this.world.change(person, this.world.space.country, HOME, kind);
  }

  /** Spouses and co-wives who stay abroad become its migrants. So do children whom no adult would be left with. */
  private openHouseholdAtHome(person: number): void {
    const { households, kin } = this;
    const old = households.of.get(person);
    const near = this.kinAtHome(person);
    const family = this.movers.clear();
    const members = households.members(old);
    const spouse = kin.spouse(person);
    for (const member of members) {
      const theirs = kin.spouse(member);
      const isPartner = theirs !== NOBODY && (member === spouse || theirs === person || theirs === spouse);
      if (member === person || isPartner) family.push(member);
    }
    for (let index = 0, end = family.length; index < end; index++)
      households.addDependants(family.items[index], family);
    const keepsOld = members.some((member) => !family.includes(member) && households.canKeepHouse(member));
    const movers = members.filter((member) => !keepsOld || family.includes(member));
    const opened = households.open(HOME, near);
    for (const mover of movers) households.move(mover, opened);
  }

  /** The household at home of a parent, else a child, else a sibling; or NOBODY. */
  private kinAtHome(person: number): number {
    const { households, kin } = this;
    const relatives = kin.addLivingChildren(person, kin.addLivingParents(person, this.movers.clear()));
    const { items, length } = kin.addLivingSiblings(person, relatives);
    for (let index = 0; index < length; index++) {
      const household = households.of.get(items[index]);
      if (households.country.get(household) === HOME) return household;
    }
    return NOBODY;
  }
}

compilable({ code: () => [Return], uses: () => [ABROAD, HOME, NOBODY, couplesTogether] });
