import type { Alarm } from "../../engine/agenda.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import { ABROAD } from "../../engine/dimensions.js";
import { NOBODY } from "../../engine/people.js";
import type { IntColumn } from "../../engine/records.js";
import type { World } from "../../engine/world.js";
import type { Kin } from "../kin/kin.js";

/** Keeps the counter `apart`: 1 for someone who has a spouse, and none in their own country. */
export class LivingApart {
  private readonly isApart: IntColumn;

  constructor(
    private readonly world: World,
    private readonly kin: Kin,
  ) {
    this.isApart = world.people.counter("apart");
    // Being late puts this after the founders are paired and placed.
    world.on.founded.listen(bound(this, this.setForFounders), "late");
    world.on.changed.listen(bound(this, this.followCountry));
    world.on.left.listen(bound(this, this.followExit));
    kin.on.united.listen(bound(this, this.updateCouple));
    kin.on.divorced.listen(bound(this, this.updateCouple));
  }

  private apartOf(person: number, leaver: number): number {
    const { people } = this.world;
    let apart = 0;
    for (let spouse = this.kin.spouse(person); spouse !== NOBODY; spouse = this.kin.wifeAfter(spouse)) {
      if (spouse === leaver) continue;
      if (people.country(spouse) === people.country(person)) return 0;
      apart = 1;
    }
    return apart;
  }

  private update(person: number, leaver: number): void {
    const apart = this.apartOf(person, leaver);
    if (apart === this.isApart.get(person)) return;
    this.isApart.set(person, apart);
    this.world.followCounters(person);
  }

  private updateSpouses(person: number, leaver: number): void {
    for (let spouse = this.kin.spouse(person); spouse !== NOBODY; spouse = this.kin.wifeAfter(spouse)) {
      this.update(spouse, leaver);
    }
  }

  private updateCouple(wife: number, husband: number): void {
    this.update(wife, NOBODY);
    this.update(husband, NOBODY);
  }

  private setForFounders(): void {
    const { people } = this.world;
    for (let person = 0; person < people.count; person++) this.isApart.set(person, this.apartOf(person, NOBODY));
  }

  private followCountry(person: number, dimension: number): void {
    if (dimension !== this.world.space.country) return;
    this.update(person, NOBODY);
    this.updateSpouses(person, NOBODY);
  }

  private followExit(person: number): void {
    this.updateSpouses(person, person);
  }
}

/** Keeps the counter `yearsAbroad`, the completed years since a move abroad. */
export class YearsAbroad {
  private readonly years: IntColumn;
  private readonly anniversary: Alarm;

  /** No rate tells `highest` from more. */
  constructor(
    private readonly world: World,
    private readonly highest: number,
  ) {
    this.years = world.people.counter("yearsAbroad");
    this.anniversary = world.alarm(bound(this, this.addYear));
    world.on.entered.listen(bound(this, this.startIfAbroad));
    world.on.changed.listen(bound(this, this.followCountry));
  }

  private count(person: number, years: number): void {
    const { people, space } = this.world;
    const goesOn = people.country(person) === ABROAD && years < this.highest;
    this.anniversary.set(person, goesOn ? people.since[space.country].get(person) + years + 1 : Infinity);
    if (years === this.years.get(person)) return;
    this.years.set(person, years);
    this.world.followCounters(person);
  }

  private addYear(person: number): void {
    this.count(person, this.years.get(person) + 1);
  }

  private startIfAbroad(person: number): void {
    if (this.world.people.country(person) === ABROAD) this.count(person, 0);
  }

  private followCountry(person: number, dimension: number): void {
    if (dimension === this.world.space.country) this.count(person, 0);
  }
}

compilable({ code: () => [LivingApart, YearsAbroad], uses: () => [ABROAD, NOBODY] });
