import fc from "fast-check";
import { expect, test } from "vitest";
import { orderOf } from "../../src/engine/sorting.js";

test("sorting by a key equals a stable sort with a comparator", () => {
  const key = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ noNaN: true, min: -1e9, max: 1e9 }));
  fc.assert(
    fc.property(fc.array(key, { maxLength: 200, size: "max" }), (keys) => {
      const items = [...keys.keys()];
      expect([...orderOf(Float64Array.from(keys))]).toEqual(items.toSorted((a, b) => keys[a] - keys[b]));
    }),
    { seed: 1 },
  );
});
