import { compilable } from "../../engine/compiler/compilable.js";
import type { People } from "../../engine/people.js";
import type { Marital } from "./marital.js";
import type { MarriageMarketSettings } from "./settings.js";

/**
 * The log-odds that two people are a couple, after Zinn (2012). The market takes the highest, so neither an intercept
 * nor the logistic transform would change a choice.
 */
export class Compatibility {
  static readonly inlined = ["score"];
  private readonly weights: Readonly<Record<"ageGap" | "ageGapSquared" | "previouslyMarried" | "children", number>>;
  private readonly agreements: readonly { readonly dimension: number; readonly weight: number }[];

  constructor(
    { compatibility: weights, usualAgeGap }: MarriageMarketSettings,
    private readonly people: People,
    private readonly marital: Marital,
  ) {
    this.weights = { ...weights, ageGap: weights.ageGap ?? -2 * weights.ageGapSquared * usualAgeGap };
    this.agreements = Object.entries(weights.same).map(([name, weight]) => ({
      dimension: people.space.indexOf(name),
      weight,
    }));
  }

  score(woman: number, man: number): number {
    const { people, weights } = this;
    const gap = people.born.get(woman) - people.born.get(man);
    let score = weights.ageGap * gap + weights.ageGapSquared * gap * gap;
    score += weights.previouslyMarried * (this.wasMarried(woman) + this.wasMarried(man));
    score += weights.children * (people.children.get(woman) + people.children.get(man));
    for (const { dimension, weight } of this.agreements) {
      score += weight * +(people.value(woman, dimension) === people.value(man, dimension));
    }
    return score;
  }

  private wasMarried(person: number): number {
    return +(this.people.value(person, this.marital.dimension) !== this.marital.single);
  }
}

compilable({ code: () => [Compatibility] });
