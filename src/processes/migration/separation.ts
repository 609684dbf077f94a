import { ABROAD } from "../../engine/dimensions.js";
import { NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { Kin } from "../kin/kin.js";

/** Keeps the counter `apart`: 1 for someone who has a spouse, and none in their own country. */
export function trackLivingApart(world: World, kin: Kin): void {
  const { people } = world;
  const isApart = people.counter("apart");

  function apartOf(person: number, leaver = NOBODY): number {
    let apart = 0;
    for (const spouse of kin.spouses(person)) {
      if (spouse === leaver) continue;
      if (people.country(spouse) === people.country(person)) return 0;
      apart = 1;
    }
    return apart;
  }

  function update(person: number, leaver = NOBODY): void {
    const apart = apartOf(person, leaver);
    if (apart === isApart.get(person)) return;
    isApart.set(person, apart);
    world.followCounters(person);
  }

  function updateSpouses(person: number, leaver = NOBODY): void {
    for (const spouse of kin.spouses(person)) {
      update(spouse, leaver);
    }
  }

  function updateCouple(wife: number, husband: number): void {
    update(wife);
    update(husband);
  }

  // Being late puts this after the founders are paired and placed.
  world.on.founded.listen(() => {
    for (let person = 0; person < people.count; person++) isApart.set(person, apartOf(person));
  }, "late");
  world.on.changed.listen((person, dimension) => {
    if (dimension !== world.space.country) return;
    update(person);
    updateSpouses(person);
  });
  kin.on.united.listen(updateCouple);
  kin.on.divorced.listen(updateCouple);
  world.on.left.listen((person) => updateSpouses(person, person));
}

/** Keeps the counter `yearsAbroad`, the completed years since a move abroad. No rate tells `highest` from more. */
export function trackYearsAbroad(world: World, highest: number): void {
  const { people, space } = world;
  const yearsAbroad = people.counter("yearsAbroad");

  function count(person: number, years: number): void {
    const goesOn = people.country(person) === ABROAD && years < highest;
    anniversary.set(person, goesOn ? people.since[space.country].get(person) + years + 1 : Infinity);
    if (years === yearsAbroad.get(person)) return;
    yearsAbroad.set(person, years);
    world.followCounters(person);
  }

  const anniversary = world.alarm((person) => count(person, yearsAbroad.get(person) + 1));
  world.on.entered.listen((person) => {
    if (people.country(person) === ABROAD) count(person, 0);
  });
  world.on.changed.listen((person, dimension) => {
    if (dimension === space.country) count(person, 0);
  });
}
