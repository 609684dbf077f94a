import { DEAD, NOBODY } from "../../engine/people.js";
import type { ProcessDefinition } from "../definition.js";
import type { ProcessWorld, Surroundings } from "../world.js";
import { minBirthInterval } from "./birth-interval.js";
import { giveFoundersParents } from "./founding-parents.js";
import { Kin } from "./kin.js";

declare module "../world.js" {
  interface Services {
    kin: Kin;
  }
}

/** Whether the scenario itself needs people to have kin, whatever processes the user adds. */
export function scenarioNeedsKin(scenario: Surroundings): boolean {
  return scenario.isRequired("kin") || scenario.usesCovariate("children");
}

const isOn = (scenario: Surroundings): boolean => scenario.isRequired("kin", true) || scenarioNeedsKin(scenario);

/** Gives founders their parents, and keeps each parent's count of living children. */
function keepFamilies(world: ProcessWorld): void {
  const { scenario, founding, inputs, hazards } = world;
  const kin = world.use("kin");
  const rules = {
    adultAge: inputs.adultAge,
    minInterval: minBirthInterval(hazards),
    // Families that exist only for a user's process to read must not move anyone's rates.
    keepsParities: !scenarioNeedsKin(scenario) && scenario.usesCovariate("parity"),
  };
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
}

export const kin: ProcessDefinition[] = [
  { name: "kin", linksLives: true, isOn, setUp: ({ people }) => new Kin(people) },
  // Founders get their parents once they are paired, so that nobody is married to close kin.
  { name: "families", linksLives: true, requires: ["kin"], after: ["marriageMarket"], isOn, setUp: keepFamilies },
];
