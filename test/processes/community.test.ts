import fc from "fast-check";
import { expect, test } from "vitest";
import { keyOfSeed } from "../../src/engine/random.js";
import { Community } from "../../src/processes/community.js";

const all = (seed, count) => Array.from({ length: count }, (_, index) => new Community(keyOfSeed(seed), index, count));
const itemsOf = (deal, total) => Array.from({ length: deal.shareOf(total) }, (_, nth) => deal.itemAt(nth));

test("every item of a list goes to exactly one community, and shares differ by one at most", () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 40 }), fc.nat(300), (seed, count, total) => {
      const hands = all(seed, count).map((community) => itemsOf(community.deal("list"), total));
      expect(hands.flat().sort((a, b) => a - b)).toEqual([...Array(total).keys()]);
      const sizes = hands.map(({ length }) => length);
      expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
    }),
    { seed: 1 },
  );
});

test("a list that alternates two kinds gives each of two communities half of each", () => {
  const even = itemsOf(all(1, 2)[0].deal("list"), 20_000).filter((item) => item % 2 === 0).length;
  expect(Math.abs(even - 5000)).toBeLessThan(4 * Math.sqrt(10_000 / 4));
});

test("what is left over falls to each community equally often", () => {
  for (const community of all(2, 4)) {
    const lists = Array.from({ length: 4000 }, (_, list) => community.deal(`list ${list}`).shareOf(1));
    expect(Math.abs(lists.filter(Boolean).length - 1000)).toBeLessThan(4 * Math.sqrt(4000 * 0.25 * 0.75));
  }
});

test("a number belongs to one community, which can tell its own from it", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 2e9 }), (count, number) => {
      const owners = all(1, count).filter((community) => Number.isInteger(community.ownNumberOf(number)));
      expect(owners.map((owner) => owner.numberOf(owner.ownNumberOf(number)))).toEqual([number]);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("no two communities share a key, and the only one has the run's", () => {
  expect(new Set(all(1, 500).map(({ key }) => `${key.high} ${key.low}`)).size).toBe(500);
  expect(all(1, 1)[0].key).toEqual(keyOfSeed(1));
});
