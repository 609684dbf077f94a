import fc from "fast-check";
import { expect, test } from "vitest";
import { inDeclaredOrder } from "../../src/engine/process-order.js";
import { Signal } from "../../src/engine/signal.js";
import { SHIPPED } from "../../src/processes/index.js";

const namesInOrder = (processes) =>
  inDeclaredOrder(processes, (names) => {
    throw new Error(names.join());
  }).map(({ name }) => name);

test("the shipped processes' order follows from what they declare, and not from their list", () => {
  const usual = namesInOrder(SHIPPED);
  expect(usual.indexOf("apart")).toBeLessThan(usual.indexOf("marriageMarket"));
  fc.assert(
    fc.property(fc.shuffledSubarray([...SHIPPED], { minLength: SHIPPED.length }), (shuffled) => {
      expect(namesInOrder(shuffled)).toEqual(usual);
    }),
    { seed: 1 },
  );
});

test("shipped processes have names of their own, and name only each other", () => {
  const names = SHIPPED.map(({ name }) => name);
  const named = SHIPPED.flatMap(({ requires = [], after = [], before = [] }) => [...requires, ...after, ...before]);
  expect(new Set(names).size).toBe(names.length);
  expect(named.filter((name) => !names.includes(name))).toEqual([]);
});

test("a late listener is called after those that subscribe later", () => {
  const [signal, calls] = [new Signal(), []];
  signal.listen(() => calls.push("late"), "late");
  signal.listen(() => calls.push("first"));
  signal.listen(() => calls.push("second"));
  signal.emit();
  expect(calls).toEqual(["first", "second", "late"]);
});
