import { expect, test } from "vitest";
import { keyOfSeed } from "../../src/engine/random.js";

test("different seeds have different keys, also where one repeats another or shares its low bytes", () => {
  const seeds = [...Array(2500).keys(), "ab", "abab", "1/1", "1/11/1", "\u0101", "\u0201"];
  expect(new Set(seeds.map((seed) => JSON.stringify(keyOfSeed(seed)))).size).toBe(seeds.length);
});
