import { expect, test } from "vitest";
import { bySize, newYorkTakeOff, wealthTakeOff } from "../../../src/models/remittances/family-sizes.js";

// One person; a couple in the country; a couple split between country and town; and three, of whom one is in New York.
const people = {
  families: 4,
  firstOf: [0, 1, 3, 5, 8],
  region: [0, 0, 0, 0, 1, 0, 1, 2],
  wealth: [100, 100, 100, 100, 100, 1000, 2000, 9000],
};

test("location and wealth by family size are those counted on paper", () => {
  const [, two, three] = bySize(people);
  expect(two.families).toBe(2);
  // The couples' rural shares are 1 and 0.5, whose mean has a standard error of 0.25.
  expect(two.living[0]).toEqual({ value: 0.75, se: 0.25 });
  expect(three.held[2]).toEqual({ value: 0.75, se: null });
  expect(three.meanWealth.value).toBe(4000);
});

test("a curve takes off after its last flat size, and a flat one never does", () => {
  expect([newYorkTakeOff(bySize(people)), wealthTakeOff(bySize(people))]).toEqual([2, 2]);
  expect(newYorkTakeOff(bySize({ ...people, families: 3 }))).toBeNull();
});
