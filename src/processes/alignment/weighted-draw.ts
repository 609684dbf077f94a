import type { IntList } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import type { Sequence } from "../../engine/random.js";

/** One of the lists' people, in proportion to their weights; NOBODY if all are zero. It looks at everyone. */
export function drawByWeight(
  lists: readonly IntList[],
  weightOf: (person: number) => number,
  random: Sequence,
): number {
  let chosen = NOBODY;
  let total = 0;
  for (const { items, length } of lists) {
    for (let place = 0; place < length; place++) {
      const weight = weightOf(items[place]);
      total += weight;
      if (weight > 0 && random.uniform() * total <= weight) chosen = items[place];
    }
  }
  return chosen;
}
