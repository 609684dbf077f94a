import { compilable } from "../engine/compiler/compilable.js";
import { FloatList, IntList } from "../engine/lists.js";
import type { EntrantGroup } from "../population/entrants.js";

/** What is known of the founders' lives before the start, for the processes that make families of them. */
export class Founding {
  static readonly varying = ["count", "groups"];
  /** The founders are the people numbered below this. */
  count = 0;
  /** Every birth that the rates imply for them: who had it, and when. */
  readonly mothers = new IntList();
  readonly birthTimes = new FloatList();
  private readonly groups: EntrantGroup[] = [];
  private readonly earlierMaritals = new IntList();

  /** `survival` gives the chance that a child born at a time is alive at the start. */
  constructor(readonly survival: (time: number) => number) {}

  /** Adds the next founder, who was drawn from `group`. */
  add(group: EntrantGroup, earlierMarital: number, birthTimes: FloatList): void {
    this.groups.push(group);
    this.earlierMaritals.push(earlierMarital);
    for (let index = 0; index < birthTimes.length; index++) {
      this.mothers.push(this.count);
      this.birthTimes.push(birthTimes.items[index]);
    }
    this.count++;
  }

  /** Whether the input gave this state, which must then stand. */
  isGiven(founder: number, dimension: number): boolean {
    return this.groups[founder].states[dimension - 1] >= 0;
  }

  isParityGiven(founder: number): boolean {
    return this.groups[founder].parity !== undefined;
  }

  /** The marital state before the present one. */
  earlierMarital(founder: number): number {
    return this.earlierMaritals.items[founder];
  }
}

compilable({ code: () => [Founding] });
