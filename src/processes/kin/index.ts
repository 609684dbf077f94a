import { bound, compilable } from "../../engine/compiler/compilable.js";
import { DEAD, NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { ProcessDefinition } from "../definition.js";
import type { ProcessWorld, Surroundings } from "../world.js";
import { minBirthInterval } from "./birth-interval.js";
import { FoundingParents } from "./founding-parents.js";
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

/** Keeps each parent's counts of births and of living children. */
class ChildCounts {
  constructor(private readonly world: World) {
    world.on.arrived.listen(bound(this, this.creditFather));
    world.on.left.listen(bound(this, this.bereaveParents));
  }

  private creditFather(child: number): void {
    const { people } = this.world;
    const father = people.father.get(child);
    if (father === NOBODY) return;
    people.parity.add(father, 1);
    people.children.add(father, 1);
    this.world.recount(father);
  }

  private bereaveParents(child: number): void {
    const { people } = this.world;
    if (people.status.get(child) !== DEAD) return;
    this.loseChild(people.mother.get(child));
    this.loseChild(people.father.get(child));
  }

  private loseChild(parent: number): void {
    const { people } = this.world;
    if (parent === NOBODY || !people.isPresent(parent)) return;
    people.children.add(parent, -1);
    this.world.recount(parent);
  }
}

/** Gives founders their parents, and keeps each parent's counts from then on. */
function keepFamilies(world: ProcessWorld): void {
  const { scenario, founding, inputs, hazards } = world;
  const kin = world.use("kin");
  const rules = {
    adultAge: inputs.adultAge,
    minInterval: minBirthInterval(hazards),
    // Families that exist only for a user's process to read must not move anyone's rates.
    keepsParities: !scenarioNeedsKin(scenario) && scenario.usesCovariate("parity"),
  };
  new FoundingParents(world, kin, founding, rules);
  new ChildCounts(world);
}

export const kin: ProcessDefinition[] = [
  { name: "kin", linksLives: true, isOn, setUp: ({ people }) => new Kin(people) },
  // Founders get their parents once they are paired, so that nobody is married to close kin.
  { name: "families", linksLives: true, requires: ["kin"], after: ["marriageMarket"], isOn, setUp: keepFamilies },
];

compilable({ code: () => [ChildCounts], uses: () => [DEAD, NOBODY] });
