import { ABROAD, HOME } from "../../engine/dimensions.js";
import type { World } from "../../engine/world.js";
import { housedIndex } from "../households/public.js";
import type { Guard } from "../user/guard.js";
import type { Migration as PublicMigration } from "../user/types.js";
import { attitude, control, intention } from "./equations.js";
import type { Migration } from "./migration.js";
import { ageOfOwnMoves } from "./return.js";
import { STAGES } from "./stages.js";

export function publishMigration(migration: Migration, world: World, guard: Guard): PublicMigration {
  const { settings, knowledge, stages, border, wayBack } = migration;
  const { households } = migration.needs;
  const youngest = ageOfOwnMoves(settings.minAge, households.adultAge);
  let hasStarted = false;
  world.on.started.listen(() => {
    hasStarted = true;
  });

  function mover(person: number): number {
    const index = guard.actOn(person);
    if (world.age(index) < youngest)
      guard.refuse(`person ${person} is under ${youngest}, and moves only with a parent.`);
    return index;
  }

  return {
    stage: (person) => STAGES[stages.stage.get(guard.indexOf(person))],
    beliefs(person) {
      if (!hasStarted) guard.refuse("nobody has beliefs until all the founders have households and links.");
      const beliefs = knowledge.beliefsOf(housedIndex(households, person, guard));
      const { higherIncome, familyAbroad, borderRisk, costRisk, norm } = beliefs;
      return {
        ...{ higherIncome, familyAbroad, borderRisk, costRisk, norm },
        attitude: attitude(settings, beliefs),
        control: control(settings, beliefs),
        intention: intention(settings, beliefs),
      };
    },
    moveAbroad(person) {
      const index = mover(person);
      if (world.people.country(index) === HOME) border.cross(index);
    },
    moveHome(person) {
      const index = mover(person);
      if (world.people.country(index) === ABROAD) wayBack.goHome(index);
    },
  };
}
