import fc from "fast-check";
import { expect, test } from "vitest";
import { EventQueue, NOTHING } from "../../src/engine/queue.js";
import { Records } from "../../src/engine/records.js";

// Quarters of a year make ties, and fall on the edges of buckets.
const delay = fc.oneof(
  fc.nat(12).map((quarters) => quarters / 4),
  fc.double({ min: 0, max: 12, noNaN: true }),
  fc.constant(Infinity),
);
const item = fc.oneof(fc.nat(8), fc.nat(3000));
const steps = fc.array(fc.record({ item: fc.option(item, { freq: 3 }), delay }), { maxLength: 300, size: "max" });

function queueWith(buckets, room) {
  const items = new Records();
  const due = items.float(Infinity);
  while (items.count <= 3000) items.add();
  return new EventQueue({ due, start: 2000, end: 2010, buckets, room });
}

test("the queue agrees with a sorted array, through reschedules, removals and ties", () => {
  const agrees = fc.property(
    fc.constantFrom(1, 7, 40, 1000),
    fc.constantFrom(4, 400),
    steps,
    (buckets, room, steps) => {
      const queue = queueWith(buckets, room);
      const due = new Map();
      let now = 2000;
      function pop(limit) {
        const [first] = [...due].filter(([, time]) => time < limit).sort((a, b) => a[1] - b[1] || a[0] - b[0]);
        queue.limit = limit;
        expect(queue.pop()).toBe(first?.[0] ?? NOTHING);
        if (first === undefined) return false;
        now = first[1];
        expect(queue.time).toBe(now);
        return due.delete(first[0]);
      }
      for (const { item, delay } of steps) {
        if (item === null) pop(Math.min(2010, now + delay));
        else {
          queue.schedule(item, now + delay);
          due.set(item, now + delay);
        }
      }
      while (pop(2010));
    },
  );
  fc.assert(agrees, { seed: 1, numRuns: 200 });
});

test("a time in the past, or one that is not a number, is refused where it is scheduled", () => {
  const queue = queueWith(10, 4);
  queue.schedule(0, 2005);
  queue.pop();
  expect(() => queue.schedule(1, 2004)).toThrow(RangeError);
  expect(() => queue.schedule(1, Number.NaN)).toThrow(RangeError);
});
