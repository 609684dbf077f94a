import { compilable } from "./compiler/compilable.js";
import type { People } from "./people.js";
import { exponential, normalFrom, streamOf, uniform } from "./random.js";
import type { IntColumn } from "./records.js";

/** Each person's own random numbers for one purpose. Their nth draw is the same in every scenario with the same seed. */
export class Stream {
  static readonly inlined = ["uniform", "exponential"];
  private readonly stream: number;
  private readonly draws: IntColumn;

  constructor(
    private readonly people: People,
    name: string,
    group?: string,
  ) {
    this.stream = streamOf(name);
    this.draws = people.int(0, group);
  }

  /** Between 0 and 1, and never either. */
  uniform(person: number): number {
    const count = this.draws.get(person);
    this.draws.set(person, count + 1);
    return uniform(this.people.keyHigh.get(person), this.people.keyLow.get(person), this.stream, count);
  }

  /** With mean 1. */
  exponential(person: number): number {
    const count = this.draws.get(person);
    this.draws.set(person, count + 1);
    return exponential(this.people.keyHigh.get(person), this.people.keyLow.get(person), this.stream, count);
  }

  /** With mean 0 and standard deviation 1. */
  normal(person: number): number {
    return normalFrom(this.uniform(person), this.uniform(person));
  }

  /** A whole number from 0 up to, but not including, `limit`. */
  below(person: number, limit: number): number {
    return Math.floor(this.uniform(person) * limit);
  }
}

compilable({ code: () => [Stream], uses: () => [exponential, normalFrom, uniform] });
