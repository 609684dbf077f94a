import type { People } from "../../engine/people.js";
import type { Marital } from "./marital.js";
import type { MarriageMarketSettings } from "./settings.js";

/**
 * The log-odds that two people are a couple, after Zinn (2012). The market takes the highest, so neither an intercept
 * nor the logistic transform would change a choice.
 */
export function compatibility(
  { compatibility: weights, usualAgeGap }: MarriageMarketSettings,
  people: People,
  marital: Marital,
): (woman: number, man: number) => number {
  const gapWeight = weights.ageGap ?? -2 * weights.ageGapSquared * usualAgeGap;
  const agreements = Object.entries(weights.same).map(([name, weight]) => ({
    dimension: people.space.indexOf(name),
    weight,
  }));
  const wasMarried = (person: number): number => (people.value(person, marital.dimension) === marital.single ? 0 : 1);
  return (woman, man) => {
    const gap = people.born.get(woman) - people.born.get(man);
    let score = gapWeight * gap + weights.ageGapSquared * gap * gap;
    score += weights.previouslyMarried * (wasMarried(woman) + wasMarried(man));
    score += weights.children * (people.children.get(woman) + people.children.get(man));
    for (let index = 0; index < agreements.length; index++) {
      const { dimension, weight } = agreements[index];
      if (people.value(woman, dimension) === people.value(man, dimension)) score += weight;
    }
    return score;
  };
}
