import fc from "fast-check";
import { expect, test } from "vitest";
import * as eq from "../../../src/models/remittances/equations.js";
import { BorderFlows, grossOverNet } from "../../../src/models/remittances/flows.js";
import { NEW_YORK, RURAL, URBAN } from "../../../src/models/remittances/inputs.js";
import { run, series, settingsOf } from "./running.js";

test("of 1,000, 300 is consumed and 210 remitted, and a debt gives nothing", () => {
  expect(eq.outlay(1000, 0.3)).toBeCloseTo(300, 9);
  expect(eq.outlay(700, 0.3)).toBeCloseTo(210, 9);
  expect(eq.outlay(-50, 0.3)).toBe(0);
});

test("a sender on 13,100 settles at 13,100 / 0.51 by Eq. 1, and at 0.49 of that by Algorithm 1", () => {
  expect(eq.settledWealth(13100, 0.3, 0.3, "equation")).toBeCloseTo(25686.27, 2);
  expect(eq.settledWealth(13100, 0.3, 0.3, "algorithm")).toBeCloseTo(12586.27, 2);
});

test.each([
  ["algorithm", 12682.35],
  ["equation", 25882.35],
])(
  "someone who stays in New York on 13,200 reaches footnote 4's fixed point, in the %s's order",
  async (order, wealth) => {
    const outcome = await run({
      size: 1,
      steps: 60,
      income: { spread: 0 },
      cost: { departure: 0, return: 1e9 },
      readings: { order },
    });
    expect(series(outcome, "newYorkWealth")[0]).toBeCloseTo(wealth, 2);
  },
);

test("money goes from New York to Ecuador and from town to country, and only to a lower income", () => {
  const routes = [RURAL, URBAN, NEW_YORK].map((from) =>
    [RURAL, URBAN, NEW_YORK].filter((to) => eq.canReceive(from, 2, to, 1)),
  );
  expect(routes).toEqual([[], [RURAL], [RURAL, URBAN]]);
  expect(eq.canReceive(URBAN, 300, RURAL, 300)).toBe(false);
});

test("three of five kin there and two here make F 3/5 by the text, and 3/2 by Table 2", () => {
  expect([eq.familyPull(3, 2, 5, false), eq.familyPull(3, 2, 5, true)]).toEqual([0.6, 1.5]);
});

test("of 200 jobs, 150 residents leave a quarter open, and 250 overfill them by a quarter", () => {
  expect([eq.openJobs(200, 150), eq.openJobs(200, 250)]).toEqual([0.25, -0.25]);
});

test("only crossing the border costs, and no wealth makes a cost prohibitive", () => {
  const costs = [0, 1, 2].map((from) => [0, 1, 2].map((to) => eq.costOfMove({ departure: 5, return: 3 }, from, to)));
  expect(costs.flat()).toEqual([0, 0, 5, 0, 0, 5, 3, 3, 0]);
  expect([eq.costBurden(5000, 2500), eq.costBurden(0, 0)]).toEqual([2, 0]);
  for (const wealth of [0, -10]) expect(eq.odds(-eq.costBurden(5000, wealth), 0)).toBe(0);
});

test("Eq. 3 gives 0.1 + 28 + 0.5 − 30 for F 0.2, Y 56, L 1 and C 2", () => {
  expect(eq.score(settingsOf().weights, 0.2, 56, 1, 2)).toBeCloseTo(-1.4, 12);
  expect(eq.score({ family: 1, income: 10, jobs: 100, cost: 1000, scale: 2 }, 1, 2, 3, 4)).toBe(-7358);
});

test("Eq. 2 turns scores of 0, ln 2 and ln 5 into odds of 1 : 2 : 5", () => {
  for (const ratio of [1, 2, 5]) expect(eq.odds(Math.log(ratio), Math.log(5))).toBeCloseTo(ratio / 5, 12);
});

test("chances of 0.5, 0.3 and 0.2 win three draws with 0.5, 0.216 and 0.104, and tie with 0.18", () => {
  expect([0.5, 0.3, 0.2].map(eq.majorityOfThree)).toEqual([0.5, 0.216, 0.104].map((p) => expect.closeTo(p, 12)));
  expect(eq.threeWayTie(0.5, 0.3)).toBeCloseTo(0.18, 12);
});

test("the mode's probabilities are those of listing all 27 rolls", () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  const property = fc.property(share, share, (a, b) => {
    const p = [a, (1 - a) * b, (1 - a) * (1 - b)];
    const won = [0, 0, 0, 0];
    for (let roll = 0; roll < 27; roll++) {
      const [i, j, k] = [roll % 3, Math.floor(roll / 3) % 3, Math.floor(roll / 9)];
      won[i === j || i === k ? i : j === k ? j : 3] += p[i] * p[j] * p[k];
    }
    expect([...p.map(eq.majorityOfThree), eq.threeWayTie(p[0], p[1])]).toEqual(
      won.map((one) => expect.closeTo(one, 12)),
    );
  });
  fc.assert(property, { seed: 1 });
});

test("a drawn family of 4.18 has 5 members or 4, by the rounding, and none has fewer than 1", () => {
  expect(eq.familySize(settingsOf(), 0.1)).toBe(5);
  expect(eq.familySize(settingsOf({ readings: { familyRounding: "nearest" } }), 0.1)).toBe(4);
  expect(eq.familySize(settingsOf(), -3)).toBe(1);
});

test("gross over net has the sign of the net flow, and no value without one", () => {
  expect([grossOverNet(90, 70), grossOverNet(70, 90), grossOverNet(5, 5)]).toEqual([8, -8, null]);
});

test("steps of 3 out and 1 back, then 2 out and 3 back, make 9 moves over 3 net; earlier steps do not count", () => {
  const flows = new BorderFlows(settingsOf({ steps: 3, flowsFrom: 2 }));
  for (const [at, moves] of ["ooooo", "ooob", "oobbb"].entries()) {
    for (const move of moves) flows.add(at + 1, 0, move === "o");
  }
  // Either step alone gives 2 or 5.
  expect(flows.overallRatio()).toEqual({ value: 3, se: 1.5 });
});
