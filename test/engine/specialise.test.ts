import { expect, test } from "vitest";
import { specialised } from "../../src/engine/specialise.js";

test("only a large run gets code of its own, and either kind calls the method on its owner", () => {
  const owner = {
    base: 40,
    add(item) {
      return this.base + item;
    },
  };
  const [small, large] = [100, 1e6].map((people) => specialised(owner, owner.add, people));
  expect([small(2), large(2)]).toEqual([42, 42]);
  expect(small.name).toBe("bound add");
  expect(large.name).toMatch(/^specialised\d+$/);
});
