import fc from "fast-check";
import { expect, test } from "vitest";
import { EMPTY, IntList, ListStore } from "../../src/engine/lists.js";

test("lists that share a store keep their own items, newest first, as others grow and are released", () => {
  const step = fc.record({
    list: fc.nat(5),
    values: fc.option(fc.array(fc.integer(), { maxLength: 90, size: "max" })),
  });
  const agrees = fc.property(fc.constantFrom(2, 4, 16), fc.array(step, { minLength: 40 }), (chunk, steps) => {
    const store = new ListStore(chunk);
    const lists = Array.from({ length: 6 }, () => ({ handle: EMPTY, plain: [] }));
    for (const { list, values } of steps) {
      if (values === null) {
        store.release(lists[list].handle);
        lists[list] = { handle: EMPTY, plain: [] };
      }
      for (const value of values ?? []) {
        lists[list].handle = store.push(lists[list].handle, value);
        lists[list].plain.unshift(value);
      }
    }
    for (const { handle, plain } of lists) {
      const { items, length } = store.read(handle, new IntList());
      expect([...items.subarray(0, length)]).toEqual(plain);
    }
  });
  fc.assert(agrees, { seed: 1, numRuns: 50 });
});
