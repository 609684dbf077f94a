import { testOf, UNKNOWN } from "../../../engine/conditions.js";
import { FEMALE, MALE } from "../../../engine/dimensions.js";
import type { Hazard } from "../../../engine/hazard.js";
import type { StateSpace } from "../../../engine/states.js";
import { ageSteps } from "../../../processes/state-rules/rules.js";
import type { Inputs } from "../inputs.js";

/** For each of the user's dimensions, the values that an implied past can have. Undefined where nothing moves it. */
export function reachableValues(
  { atBirth, atAge, delays = [] }: Inputs,
  space: StateSpace,
  moves: readonly { dimension: string; hazard: Hazard }[],
): (Set<number> | undefined)[] {
  const steps = ageSteps(space, atAge);
  return space.own.map(({ name }, own) => {
    const ways = [
      ...moves.filter(({ dimension }) => dimension === name).map(({ hazard }) => space.movesIn(own + 1, hazard)),
      ...steps.filter(({ dimension }) => dimension === own + 1).map((step) => step.moves),
      ...delays.filter(({ dimension }) => dimension === name).map(({ from, to }) => [[from, to]]),
    ];
    if (ways.length === 0) return undefined;
    const cases = atBirth?.find(({ dimension }) => dimension === name)?.cases ?? [];
    const drawn = cases
      .filter(({ when }) => [FEMALE, MALE].some((sex) => testOf(space, when)(sex, UNKNOWN, UNKNOWN)))
      .flatMap(({ shares }) => shares.flatMap((share, value) => (share === 0 ? [] : [value])));
    return new Set([...(cases.length > 0 ? drawn : [0]), ...ways.flat().map(([, to]) => to)]);
  });
}
