import fc from "fast-check";
import { expect, test } from "vitest";
import { sortedBy } from "../../src/engine/sorting.js";

test("sorting by a key equals a stable sort with a comparator", () => {
  const key = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ noNaN: true, min: -1e9, max: 1e9 }));
  fc.assert(
    fc.property(fc.array(key), (keys) => {
      const items = [...keys.keys()];
      expect(sortedBy(items, (item) => keys[item])).toEqual(items.toSorted((a, b) => keys[a] - keys[b]));
    }),
    { seed: 1 },
  );
});
