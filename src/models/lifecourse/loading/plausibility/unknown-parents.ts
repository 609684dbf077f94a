import type { EntrantGroup } from "../../../../population/entrants.js";
import type { AgeChange } from "../../../../processes/state-rules/rules.js";
import { brief } from "../../../../tables/cells.js";
import type { Inputs } from "../../inputs.js";
import type { Doubt, Loaded } from "./doubt.js";
import { entrantsOf } from "./possible-levels.js";

/** Whether some of a group reach the age of a change while they are observed. */
function meets({ age, time, count }: EntrantGroup, change: AgeChange, { end, maxAge }: Inputs): boolean {
  return count > 0 && age.low <= change.age && age.high + end - time.low > change.age && change.age < maxAge;
}

/** Entries of `atAge` that ask about the parents of people who have none, and so take them to be in the first state. */
export function unknownParentDoubts({ inputs, place }: Loaded): Doubt[] {
  const haveParents = Boolean(inputs.households || inputs.marriageMarket);
  // A cohort is all that there is of its population, so nothing says what its parents were.
  const entrants = entrantsOf(inputs).filter(({ age }) => age.high > 0);
  for (const change of inputs.atAge ?? []) {
    for (const parent of ["mother", "father"] as const) {
      const asked = inputs.dimensions.find(
        ({ name }, own) => name in change.when[parent] && entrants.some(({ states }) => states[own] !== 0),
      );
      const founders = !haveParents && inputs.founders.some((group) => meets(group, change, inputs));
      const immigrants = inputs.immigrants.some((group) => meets(group, change, inputs));
      if (asked === undefined || !(founders || immigrants)) continue;
      const who = founders ? "those alive at the start" : "immigrants";
      const cause = `the change at age ${brief(change.age)} depends on the ${parent}'s ${asked.name}, but no ${parent} is known for ${who}, so theirs counts as "${asked.values[0]}"`;
      const fix = founders
        ? "Add `households: {}`, which finds mothers for them."
        : `Bring in immigrants above that age with their \`${change.dimension}\` given, or leave the ${parent} out of \`where\`.`;
      return [{ name: "unknown-parents", ...place(["atAge"]), cause, fix }];
    }
  }
  return [];
}
