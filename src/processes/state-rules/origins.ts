import { compilable } from "../../engine/compiler/compilable.js";
import { UNKNOWN } from "../../engine/conditions.js";
import type { People } from "../../engine/people.js";
import { streamOf, uniform } from "../../engine/random.js";
import type { IntColumn } from "../../engine/records.js";
import { type BirthRule, birthLotteries, type Lottery, pick } from "./rules.js";

/** What people start life with: their own states, and a record of their parents'. */
export class Origins {
  /** The parents' joint states at the birth. */
  readonly mother: IntColumn;
  readonly father: IntColumn;
  private readonly lotteries: readonly (Lottery & { readonly stream: number })[];

  constructor(
    private readonly people: People,
    rules: readonly BirthRule[] = [],
  ) {
    const { space } = people;
    this.mother = people.int(UNKNOWN);
    this.father = people.int(UNKNOWN);
    this.lotteries = birthLotteries(space, rules).map((lottery) => ({
      ...lottery,
      stream: streamOf(`${space.dimensions[lottery.dimension].name} at birth`),
    }));
  }

  /** For a newborn who has not entered yet, given the parents' states. */
  endow(child: number, mother: number, father: number): void {
    this.mother.set(child, mother);
    this.father.set(child, father);
    this.drawStates(this.people, child, mother, father);
  }

  /** The child may belong to other `people` with the same states. */
  drawStates(people: People, child: number, mother = UNKNOWN, father = UNKNOWN): void {
    const born = people.born.get(child);
    for (const { dimension, chances, stream } of this.lotteries) {
      const draw = uniform(people.keyHigh.get(child), people.keyLow.get(child), stream, 0);
      people.preset(child, dimension, pick(chances(people.state.get(child), mother, father, born), draw, 0), born);
    }
  }
}

compilable({ code: () => [Origins], uses: () => [UNKNOWN, pick, uniform] });
