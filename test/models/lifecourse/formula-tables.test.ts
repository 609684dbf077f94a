import fc from "fast-check";
import { expect, test } from "vitest";
import { simulate } from "../../../src/output/simulate.js";
import { hasFormulas } from "../../../src/rates/formula-cells.js";
import { InputError } from "../../../src/tables/problems.js";
import { formulas, HEALTH } from "../../support/formulas.js";
import { load } from "../../support/loading.js";

const moves = HEALTH.map((from, at) => ({ from, to: HEALTH[(at + 1) % HEALTH.length], rate: 0.1 }));

function scenarioWith(name, multiply) {
  return load({
    start: 2000.3,
    end: 2030,
    states: { health: HEALTH },
    population: { size: 40, table: ["female", "male"].map((sex) => ({ sex, age: "0-49", health: "well", count: 1 })) },
    parameters: { slope: 0.09, frailty: 1.3 },
    attributes: { one: { start: 1 } },
    rates: { death: [{ rate: 0.01 }], birth: [{ age: "15-49", rate: 0.05 }], health: moves },
    adjust: [{ rate: name, since: 2000.3, multiply }],
  });
}

test("a random formula that becomes a plain table gives the lives that its clock gives", async () => {
  let compared = 0;
  const own = formulas.filter(({ text }) => !text.includes("mother") && /age|time|since|parity/.test(text));
  const property = fc.asyncProperty(
    own,
    fc.nat(40),
    fc.constantFrom("birth", "health"),
    async ({ text }, cut, name) => {
      const multiply = `if((${text}) > ${cut / 2 + 0.1}, 3, 0.5)`;
      const tabled = await scenarioWith(name, multiply).catch((error) => {
        if (!(error instanceof InputError)) throw error;
      });
      if (tabled === undefined || hasFormulas(tabled.inputs.rates[name])) return;
      const followed = await scenarioWith(name, `one * ${multiply}`);
      expect(hasFormulas(followed.inputs.rates[name])).toBe(true);
      const [{ events: found }, { events: exact }] = [await simulate(tabled), await simulate(followed)];
      expect(found.length, multiply).toBe(exact.length);
      expect(
        found.filter(({ time }, at) => Math.abs(time - exact[at].time) > 1e-5),
        multiply,
      ).toEqual([]);
      compared++;
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: 40 * Number(process.env.FUZZ_TIMES ?? 1),
    endOnFailure: true,
  });
  expect(compared).toBeGreaterThan(10);
}, 120_000);
