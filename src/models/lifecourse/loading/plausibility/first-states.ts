import type { EntrantGroup } from "../../../../population/entrants.js";
import { totalCount } from "../../../../population/entrants.js";
import { percent } from "../../../../tables/cells.js";
import type { Inputs } from "../../inputs.js";
import type { Doubt, Loaded } from "./doubt.js";
import { entrantsOf, movesOf } from "./possible-levels.js";

/** Assumed: below this share, almost nobody is in a state. */
const MIN_SHARE = 0.05;
/** Assumed: a group that begins in the first year of life, and ends by this age, shows what newborns are. */
const END_OF_EARLY_CHILDHOOD = 10;

/** The share of people who are in a dimension's first state, or are left to start from it. NaN if there are none. */
function shareInFirst(groups: readonly EntrantGroup[], own: number): number {
  return totalCount(groups.filter(({ states }) => states[own] <= 0)) / totalCount(groups);
}

/** Why nobody should begin life in a dimension's first state, in words. Undefined if that seems right. */
function objection(own: number, inputs: Inputs): string | undefined {
  const people = [...inputs.founders, ...inputs.immigrants.filter(({ states }) => states[own] >= 0)];
  const young = people.filter(({ age }) => age.low < 1 && age.high <= END_OF_EARLY_CHILDHOOD);
  const hasYoung = totalCount(young) > 0;
  const share = shareInFirst(hasYoung ? young : people, own);
  // Where no child shows otherwise, a state that people leave is a stage of life, such as never married.
  const isStage = !hasYoung && movesOf(inputs.dimensions[own], inputs).some(([from]) => from === 0);
  if (share >= MIN_SHARE || isStage) return undefined;
  const holders = share === 0 ? "none" : `only ${percent(share)}`;
  return `${holders} of the ${hasYoung ? "youngest children" : "people"} in the input are in it`;
}

/** Newborns and immigrants who fall into a dimension's first state only because nothing says otherwise. */
export function firstStateDoubts({ inputs, given, place }: Loaded): Doubt[] {
  return inputs.dimensions.flatMap((dimension, own) => {
    const { name, values } = dimension;
    const rule = inputs.atBirth?.find((one) => one.dimension === name);
    if (rule?.cases.length) return [];
    const areBornInFirst = "birth" in inputs.rates && rule === undefined;
    const areImplied = inputs.immigrants.some(({ states, count }) => count > 0 && states[own] < 0);
    const why = objection(own, inputs);
    const newborns = {
      ...place(["states", name]),
      fix: `Say how it is set at birth, as in \`atBirth: { ${name}: { inherit: mother } }\`, or with \`shares\`.`,
    };
    const immigrants = {
      ...place(["immigration" in given ? "immigration" : "netMigration"]),
      fix: `Give their table a \`${name}\` column, or give \`shares\` under \`atBirth.${name}${rule ? ".otherwise" : ""}\`.`,
    };
    const first = `${name} "${values[0]}", the first state`;
    const born = `every newborn starts in ${first}`;
    const arrived = `immigrants with no ${name} start in ${first}`;
    if (why !== undefined) {
      return [
        ...(areBornInFirst ? [{ name: "newborn-state" as const, ...newborns, cause: `${born}, but ${why}` }] : []),
        ...(areImplied ? [{ name: "immigrant-state" as const, ...immigrants, cause: `${arrived}, but ${why}` }] : []),
      ];
    }
    const isFixed = movesOf(dimension, inputs).length === 0;
    if (!isFixed || !entrantsOf(inputs).some(({ states }) => states[own] > 0)) return [];
    return [
      ...(areBornInFirst ? [{ ...newborns, cause: `${born}, and stays in it` }] : []),
      ...(areImplied ? [{ ...immigrants, cause: `${arrived}, and stay in it` }] : []),
    ];
  });
}
