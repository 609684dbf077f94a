import { expect, test } from "vitest";
import { calibrate } from "../../../src/experiments/calibration/calibrate.js";
import { finerLevels, planCalibration } from "../../../src/experiments/calibration/plan.js";
import { parseMeasure } from "../../../src/experiments/measures.js";
import { parseParameter } from "../../../src/experiments/parameters.js";
import { calibrationSections } from "../../../src/output/report/calibration.js";

const WANTED = { a: 0.1, b: 0.2, c: 0.38, d: 0.12 };
const request = (more = {}, vary = ["a=0..1:11", "b=0..1:11", "c=0..1:11", "d=0..2:21"]) => ({
  method: "grid",
  parameters: vary.map(parseParameter),
  targets: Object.entries(WANTED).map(([name, value]) => {
    return { measure: parseMeasure(name), value, tolerance: 0.01, use: "fit", source: "", place: {} };
  }),
  settings: {},
  seed: 1,
  ...more,
});

/** Each parameter is its own indicator. */
const variant = async (overrides) => ({ inputs: overrides.map((override) => override.split("=")) });
const runner = {
  plan() {},
  async *run(trials) {
    for await (const { scenario } of trials) {
      const indicators = scenario.inputs.map(([indicator, text]) => ({ year: 0, indicator, sex: "all", value: +text }));
      yield { indicators, warnings: [] };
    }
  },
};

test("a grid of 27,951 points and a finer one find values to 0.01, and their report stays small", async () => {
  const plan = planCalibration(request({ refine: 10 }));
  const found = await calibrate(plan, variant, runner);
  expect(found.parameters.map(({ value }) => value)).toEqual(Object.values(WANTED));
  // The start, both grids, two surveys of eight runs, and the check.
  expect([plan.runs, found.tried.length]).toEqual(Array(2).fill(1 + 27_951 + 11 ** 4 + 16 + 10));
  const page = calibrationSections(found)
    .flatMap(({ blocks }) => blocks.map(({ source }) => source))
    .join("");
  expect(page).toContain("The least loss in every 43 runs");
  expect(page.length).toBeLessThan(200_000);
}, 30_000);

test("a finer grid stops at the bounds, and keeps whole numbers whole", () => {
  expect(finerLevels(parseParameter("a=0..1"), 11, 4, 0)).toEqual([0, 0.025, 0.05]);
  expect(finerLevels(parseParameter("a=0..1"), 11, 4, 1)).toEqual([0.95, 0.975, 1]);
  expect(finerLevels({ ...parseParameter("a=0..20"), whole: true }, 3, 4, 10)).toEqual([4, 7, 10, 13, 16]);
});

test("spare runs go to more seeds on both grids", () => {
  expect(planCalibration(request({ refine: 10, budget: 90_000 })).grid.seeds).toBe(2);
});

test.each([
  [request({ budget: 500 }), /27,951 points and the check need 27,978 runs, and the budget is 500/],
  [request({ refine: 20 }), /two grids of 222,432 points.*100,000 is the most/],
  [request({ checks: 1e12 }), /^--replicates 1000000000000 is too large/],
  [request({ checks: 1e12, budget: 500 }), /^--replicates 1000000000000 is too large/],
  [request({ refine: 1 }), /no finer/],
  [request({ method: "search", refine: 5 }, ["a=0..1"]), /a search has no grid/],
])("a grid that cannot be run is refused at once: %#", (asked, message) => {
  expect(() => planCalibration(asked)).toThrow(message);
});
