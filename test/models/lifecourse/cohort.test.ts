import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../../src/index.js";
import { expectMean, expectShare } from "../../support/lives.js";

// By the Kolmogorov equations.
const YEARS_LIVED = 75.385434;
const EVENTS = {
  all: 11.942638,
  death: 0.989429,
  "NM>M": 0.94747,
  "M>D": 0.63071,
  "D>M": 0.486308,
  "U>E": 4.526787,
  "E>U": 4.361933,
};
const AT_50 = {
  "NM/U": 0.009039,
  "NM/E": 0.045195,
  "M/U": 0.125245,
  "M/E": 0.626223,
  "D/U": 0.020427,
  "D/E": 0.102136,
};

test("the shipped cohort agrees with every exact answer within four standard errors", async () => {
  const { people, events, population } = await simulate(await loadScenario("cohort"));
  expect(people).toHaveLength(100_000);
  const lived = people.map(({ born, left }) => (left ?? 2100) - born);
  expectMean(lived, YEARS_LIVED, "years lived", 4);

  const counts = Object.fromEntries(Object.keys(EVENTS).map((name) => [name, new Int32Array(people.length)]));
  for (const { person, event, from, to } of events) {
    counts.all[person - 1]++;
    counts[event === "death" ? event : `${from}>${to}`][person - 1]++;
  }
  for (const [name, exact] of Object.entries(EVENTS)) expectMean(counts[name], exact, name, 4);

  for (const [state, exact] of Object.entries(AT_50)) {
    const [women, men] = population.filter((row) => row.year === 2050 && `${row.marital}/${row.employment}` === state);
    expectShare(women.count + men.count, people.length, exact, state, 4);
  }
});
