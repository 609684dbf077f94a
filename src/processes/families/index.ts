import { DEAD, NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { Founding } from "../founding.js";
import type { Kin } from "../kin/kin.js";
import type { Process } from "../process.js";
import { type FamilyRules, giveFoundersParents } from "./founding-parents.js";

/** Gives founders their parents, and keeps each parent's count of living children. */
export function families(kin: Kin, founding: Founding, rules: FamilyRules): Process {
  return {
    name: "families",
    setUp(world: World): void {
      const { people } = world;

      function loseChild(parent: number): void {
        if (parent === NOBODY || !people.isPresent(parent)) return;
        people.children.add(parent, -1);
        world.recount(parent);
      }

      world.on.founded.listen(() => giveFoundersParents(world, kin, founding, rules));
      world.on.arrived.listen((child) => {
        const father = people.father.get(child);
        if (father === NOBODY) return;
        people.parity.add(father, 1);
        people.children.add(father, 1);
        world.recount(father);
      });
      world.on.left.listen((child) => {
        if (people.status.get(child) !== DEAD) return;
        loseChild(people.mother.get(child));
        loseChild(people.father.get(child));
      });
    },
  };
}
