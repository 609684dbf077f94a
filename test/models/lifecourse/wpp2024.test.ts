import { expect, test } from "vitest";
import { project } from "../../../bench/un-countries.mjs";
import * as library from "../../../src/index.js";
import { NEEDS_SHARED_DATA, sharedData } from "../../support/shared.js";

/** What five-year inputs leave between any projection and the UN's, which is by single years. */
const COARSENESS = { all: 0.002, group: 0.008 };

// Sweden has net arrivals at most ages and net departures at some, and without them it would be a tenth smaller.
test("the wpp2024 files give the UN's Sweden of 2050, in all and by age", NEEDS_SHARED_DATA, async () => {
  const { groups, run } = await project(library, sharedData("wpp2024"), "Sweden", 100_000);
  expect(groups).toHaveLength(7);
  for (const { ages, simulated, published } of groups) {
    // Births are Poisson, and deaths binomial, so a count's variance is at most about the count.
    const standardError = 1 / Math.sqrt(published / run.weight);
    const allowed = COARSENESS[ages === "all" ? "all" : "group"] + 3 * standardError;
    expect(Math.abs(simulated / published - 1), ages).toBeLessThan(allowed);
  }
});
