import { StateTest, UNKNOWN } from "../../../engine/conditions.js";
import { FEMALE, MALE } from "../../../engine/dimensions.js";
import { byYear } from "../../../engine/series.js";
import type { StateSpace } from "../../../engine/states.js";
import { birthLotteries, type Lottery } from "../../../processes/state-rules/rules.js";
import type { Inputs } from "../inputs.js";

/** For each state of a mother, the first state that makes the same entries of `atAge` hold for her child. */
export function likeMothers({ atAge = [] }: Inputs, space: StateSpace): number[] {
  const tests = atAge.map(({ when }) => new StateTest(space, when.mother));
  const firsts = new Map<string, number>();
  return Array.from({ length: space.size }, (_, state) => {
    const key = tests.map((test) => test.holds(state)).join();
    if (!firsts.has(key)) firsts.set(key, state);
    return firsts.get(key) as number;
  });
}

/** Shares out newborns among the states. */
export class Newborns {
  private readonly lotteries: Lottery[];
  private readonly boysPerGirl: (time: number) => number;

  constructor(
    inputs: Inputs,
    private readonly space: StateSpace,
  ) {
    this.lotteries = birthLotteries(space, inputs.atBirth);
    this.boysPerGirl = byYear(inputs.sexRatio);
  }

  /** The states of the children of mothers in one state, with their shares. */
  of(mother: number, born: number): [state: number, share: number][] {
    const girls = 1 / (1 + this.boysPerGirl(born));
    return [...this.spread(FEMALE, girls, mother, born), ...this.spread(MALE, 1 - girls, mother, born)];
  }

  /** The same for one entrant. `lifelong` has a value, or -1, for each of the user's dimensions. */
  ofEntrant(sex: number, born: number, lifelong: readonly number[]): [state: number, share: number][] {
    return this.spread(sex, 1, UNKNOWN, born).map(([drawn, share]) => [
      lifelong.reduce((state, value, own) => (value < 0 ? state : this.space.with(state, own + 1, value)), drawn),
      share,
    ]);
  }

  private spread(sex: number, count: number, mother: number, born: number): [number, number][] {
    let parts: [number, number][] = [[sex, count]];
    for (const { dimension, chances } of this.lotteries) {
      const all = [...chances(sex, mother, UNKNOWN, born)];
      parts = parts.flatMap(([state, amount]) =>
        all.flatMap((share, value): [number, number][] =>
          share > 0 ? [[this.space.with(state, dimension, value), amount * share]] : [],
        ),
      );
    }
    return parts;
  }
}
