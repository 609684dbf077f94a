import { NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { Guard } from "../user/guard.js";
import type { Households as PublicHouseholds } from "../user/types.js";
import type { Households } from "./households.js";

/** The position of a household that a user's process names by its number, which counts from 1. */
export function householdIndex(households: Households, household: number, guard: Guard): number {
  const index = guard.householdIndexOf(household);
  const exists = Number.isInteger(household) && Number.isInteger(index) && index >= 0 && index < households.count;
  if (!exists || households.size.get(index) === 0) guard.refuse(`nobody lives in household ${household}.`);
  return index;
}

/** The position of a person who has a household. */
export function housedIndex(households: Households, person: number, guard: Guard): number {
  const index = guard.indexOf(person);
  if (households.of.get(index) === NOBODY) {
    guard.refuse(
      `person ${person} has no household: they have left, or are only entering. From \`entered\`, set an alarm for \`world.now\`.`,
    );
  }
  return index;
}

export function publishHouseholds(households: Households, { people }: World, guard: Guard): PublicHouseholds {
  const numbered = (household: number): number | undefined =>
    household === NOBODY ? undefined : guard.householdNumberOf(household);
  return {
    of: (person) => guard.householdNumberOf(households.of.get(housedIndex(households, person, guard))),
    members: (household) =>
      households
        .members(householdIndex(households, household, guard))
        .map((member) => guard.numberOf(member))
        .reverse(),
    move(person, household) {
      const mover = guard.actOn(person);
      const to = household === undefined ? NOBODY : householdIndex(households, household, guard);
      if (to === households.of.get(mover)) return;
      if (to === NOBODY && !households.canKeepHouse(mover)) {
        guard.refuse(`person ${person} is a child, and cannot start a household. Name one to move them to.`);
      }
      if (to !== NOBODY && households.country.get(to) !== people.country(mover)) {
        guard.refuse(`household ${household} is in another country than person ${person}. Move them there first.`);
      }
      households.relocate(mover, to);
    },
    onMove(listener) {
      guard.needSetUp("onMove");
      households.on.moved.listen(
        (person, from, to) => guard.listen(() => listener(guard.numberOf(person), numbered(from), numbered(to))),
        "late",
      );
    },
  };
}
