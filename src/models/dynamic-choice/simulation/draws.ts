import {
  derivedHigh,
  derivedLow,
  exponential,
  type Key,
  normalFrom,
  streamOf,
  uniform,
} from "../../../engine/random.js";

const PURPOSES = [
  ...["history", "years", "cohort", "sex", "education", "home", "family", "type"],
  ...["country", "place", "crossing", "legalisation", "marriage", "wage"],
] as const;

type Purpose = (typeof PURPOSES)[number];

const STREAMS = Object.fromEntries(PURPOSES.map((name) => [name, streamOf(name)]));
const PERSON = streamOf("person");

/** One person's random numbers. A draw depends only on who, what for and at what age, so two scenarios share it. */
export class Draws {
  private readonly key: Key;

  constructor({ high, low }: Key, number: number) {
    this.key = { high: derivedHigh(high, low, PERSON, number), low: derivedLow(high, low, PERSON, number) };
  }

  ofSpouse(): Draws {
    return new Draws(this.key, 0);
  }

  uniform(purpose: Purpose, age = 0): number {
    return uniform(this.key.high, this.key.low, STREAMS[purpose], age);
  }

  normal(purpose: Purpose, age: number): number {
    return normalFrom(this.uniform(purpose, 2 * age), this.uniform(purpose, 2 * age + 1));
  }

  /**
   * A position from `from` until `to`, in proportion to its weight. Each alternative has a Gumbel shock of its own, and
   * the best wins, so a change of weights moves only those who go to an alternative that gained on theirs. One uniform
   * against the running total would shift people between all the alternatives.
   */
  pick(purpose: Purpose, age: number, weights: ArrayLike<number>, from = 0, to = weights.length): number {
    const stream = STREAMS[purpose];
    const high = derivedHigh(this.key.high, this.key.low, stream, age);
    const low = derivedLow(this.key.high, this.key.low, stream, age);
    let best = from;
    let highest = 0;
    for (let at = from; at < to; at++) {
      const score = weights[at] / exponential(high, low, stream, at);
      if (score <= highest) continue;
      best = at;
      highest = score;
    }
    return best;
  }
}
