import { compilable } from "../engine/compiler/compilable.js";
import { FloatList, IntList } from "../engine/lists.js";
import type { EntrantGroup } from "../population/entrants.js";

/** What is known of the founders' lives before the start, for the processes that make families of them. */
export class Founding {
  /** `count` is listed so that runs of any size share a program. */
  static readonly varying = ["count", "groups"];
  /** Every birth that the rates imply for them: who had it, and when. */
  readonly mothers = new IntList();
  readonly birthTimes = new FloatList();
  private readonly groups: EntrantGroup[] = [];
  private readonly earlierMaritals = new IntList();

  /**
   * @param count The founders are the people numbered below this.
   * @param survival The chance that a child born at a time is alive at the start.
   */
  constructor(
    readonly count: number,
    readonly survival: (time: number) => number,
  ) {}

  /** Adds the next founder, who was drawn from `group`. */
  add(group: EntrantGroup, earlierMarital: number, birthTimes: FloatList): void {
    const founder = this.groups.push(group) - 1;
    this.earlierMaritals.push(earlierMarital);
    for (let index = 0; index < birthTimes.length; index++) {
      this.mothers.push(founder);
      this.birthTimes.push(birthTimes.items[index]);
    }
  }

  groupOf(founder: number): EntrantGroup {
    return this.groups[founder];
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
