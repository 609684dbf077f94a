import { NOBODY } from "../../engine/people.js";
import { headcount } from "../../tables/cells.js";
import type { ProcessWorld } from "../world.js";
import type { Origins } from "./origins.js";

/** Assumed: a few orphans among the founders change little. */
const MAX_MOTHERLESS_SHARE = 0.05;

/** Lets `atAge` read the parents that founders have been linked to. Their states at the start stand for those at the birth. */
export function noteFoundersParents(world: ProcessWorld, origins: Origins): void {
  const { founders, atAge = [] } = world.inputs;
  const asking = atAge.filter(({ when }) => Object.keys(when.mother).length > 0);
  // A cohort is all that there is of its population, so nothing says what its parents were.
  const isCohort = founders.every(({ age }) => age.high === 0);
  const { people, size } = world;
  const isAwaited = (founder: number): boolean =>
    asking.some(({ age }) => {
      const time = people.timeAtAge(founder, age);
      return time >= world.start && time < world.end;
    });

  world.on.started.listen(() => {
    let [awaited, motherless] = [0, 0];
    for (let founder = 0; founder < size; founder++) {
      const [mother, father] = [people.mother.get(founder), people.father.get(founder)];
      if (mother !== NOBODY) origins.mother.set(founder, people.state.get(mother));
      if (father !== NOBODY) origins.father.set(founder, people.state.get(father));
      if (!isAwaited(founder)) continue;
      awaited++;
      if (mother === NOBODY) motherless++;
    }
    if (isCohort || motherless <= MAX_MOTHERLESS_SHARE * awaited) return;
    world.warnings.push(
      `No mother is known for ${headcount(motherless)} of the ${headcount(awaited)} founders who reach an age at ` +
        "which `atAge` asks about her. She counts as being in the first state of every dimension.",
    );
  });
}
