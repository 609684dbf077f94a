import { FEMALE, MALE } from "../../engine/dimensions.js";
import type { Hazard } from "../../engine/hazard.js";
import { derivedHigh, derivedLow, streamOf, uniform } from "../../engine/random.js";
import { byYear, type Series } from "../../engine/series.js";
import type { World } from "../../engine/world.js";
import type { Process } from "../process.js";

/** Takes a child born now, and returns its number for the mother's row in `events`. */
export type Nursery = (mother: number, keyHigh: number, keyLow: number, state: number) => number;

const CHILD = streamOf("child");
const SEX = streamOf("sex");

/** A child's key comes from its mother's and its birth order, so it has the same luck whenever it is born. */
export function births(hazard: Hazard, sexRatio: Series, nursery: Nursery): Process {
  return {
    name: "birth",
    setUp(world: World): void {
      const { people, space } = world;
      const kind = world.defineEvent("birth");
      const boysPerGirl = byYear(sexRatio);
      const birthsObserved = people.int();

      function giveBirth(mother: number): void {
        const order = birthsObserved.get(mother);
        const high = derivedHigh(people.keyHigh.get(mother), people.keyLow.get(mother), CHILD, order);
        const low = derivedLow(people.keyHigh.get(mother), people.keyLow.get(mother), CHILD, order);
        const sex = uniform(high, low, SEX, 0) * (1 + boysPerGirl(world.now)) < 1 ? FEMALE : MALE;
        const state = space.country < 0 ? sex : space.with(sex, space.country, people.country(mother));
        birthsObserved.add(mother, 1);
        people.parity.add(mother, 1);
        people.children.add(mother, 1);
        people.lastBirth.set(mother, world.now);
        world.record(mother, kind, nursery(mother, high, low, state));
        world.recount(mother);
      }

      world.clock({ name: "birth", hazard, origin: people.lastBirth, onFire: { happen: giveBirth } });
    },
  };
}
