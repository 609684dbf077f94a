import type { Hazard } from "../../engine/hazard.js";
import { AGED_OUT, DEAD, EMIGRATED } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { Process } from "../process.js";

/** Removes people at a rate. */
export function exits(name: "death" | "emigration", hazard: Hazard): Process {
  return {
    name,
    setUp(world: World): void {
      const kind = world.defineEvent(name);
      const status = name === "death" ? DEAD : EMIGRATED;
      world.clock({
        name,
        hazard,
        origin: world.people.born,
        onFire: {
          happen(person: number): void {
            world.record(person, kind);
            world.remove(person, status);
          },
        },
      });
    },
  };
}

/** Ends observation at an age. It is not a death, and has no row in `events`. */
export function ageLimit(maxAge: number): Process {
  return {
    name: "maxAge",
    setUp(world: World): void {
      const kind = world.defineCount("max-age");
      const alarm = world.alarm((person) => {
        world.count(person, kind);
        world.remove(person, AGED_OUT);
      });
      world.on.entered.listen((person) => {
        alarm.set(person, Math.max(world.now, world.people.timeAtAge(person, maxAge)));
      });
    },
  };
}
