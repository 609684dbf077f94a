import fc from "fast-check";
import { expect, test } from "vitest";
import { countBits, lowestBit, Stamps } from "../../../src/models/circular/bits.js";

const word = fc.integer({ min: -(2 ** 31), max: 2 ** 31 - 1 });
const positions = (bits) => [...Array(32).keys()].filter((position) => (bits >>> position) & 1);

test("a word's bits are counted, and its lowest found, as by looking at each", () => {
  fc.assert(
    fc.property(word, (bits) => {
      expect(countBits(bits)).toBe(positions(bits).length);
      if (bits !== 0) expect(lowestBit(bits)).toBe(positions(bits)[0]);
    }),
    { seed: 1 },
  );
});

test("stamps hold the last step that each bit was given, as a plain array would", () => {
  const change = fc.record({ at: fc.nat(2), bits: word, step: fc.nat(64) });
  fc.assert(
    fc.property(fc.array(change), (changes) => {
      const stamps = new Stamps(3, 64);
      const plain = [0, 1, 2].map(() => Array(32).fill(0));
      for (const { at, bits, step } of changes) {
        stamps.set(at, bits, step);
        for (const position of positions(bits)) plain[at][position] = step;
      }
      for (const [at, steps] of plain.entries()) {
        expect(steps.map((_, position) => stamps.get(at, position))).toEqual(steps);
        expect(positions(stamps.having(at, steps[0]))).toEqual(positions(-1).filter((one) => steps[one] === steps[0]));
      }
    }),
    { seed: 1 },
  );
});
