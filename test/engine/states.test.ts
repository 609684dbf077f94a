import fc from "fast-check";
import { expect, test } from "vitest";
import { StateTest } from "../../src/engine/conditions.js";
import { StateSpace } from "../../src/engine/states.js";

const dimension = (name, length) => ({ name, values: Array.from({ length }, (_, at) => `v${at}`) });

test("values, contexts and conditions follow from a state's digits, in spaces small and large", () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 13 }), { minLength: 2, maxLength: 6 });
  const tabled = new Set();
  const agrees = fc.property(sizes, fc.array(fc.nat(), { minLength: 7, maxLength: 7 }), (lengths, draws) => {
    const space = new StateSpace(
      lengths.map((length, at) => dimension(`d${at}`, length)),
      false,
    );
    tabled.add(space.isTabled);
    const digits = [2, ...lengths].map((length, at) => draws[at] % length);
    const state = digits.reduce((sofar, digit, at) => space.with(sofar, at, digit), 0);
    expect(digits.map((_, at) => space.value(state, at))).toEqual(digits);

    const last = `d${lengths.length - 1}`;
    const covariates = [
      { name: "country", levels: 2 },
      { name: last, levels: lengths.at(-1) },
      { name: "parity", levels: 3 },
      { name: "sex", levels: 2 },
    ];
    expect(space.locate({ covariates }).of(state)).toBe(2 * (digits.at(-1) + 3 * lengths.at(-1) * digits[0]));

    const holds = (allowed) => new StateTest(space, allowed).holds(state);
    expect(holds({ d0: ["v0", "v2"], [last]: ["v1"], country: ["home"] })).toBe(
      [0, 2].includes(digits[1]) && digits.at(-1) === 1,
    );
    expect([holds({}), holds({ country: ["abroad"] })]).toEqual([true, false]);
  });
  fc.assert(agrees, { seed: 1, numRuns: 300 });
  expect(tabled.size).toBe(2);
});
