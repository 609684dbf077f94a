import { expect } from "vitest";
import { simulate } from "../../src/output/simulate.js";
import { load } from "./loading.js";

/** Simulates a small cohort with these keys changed. */
export const run = async (keys, options = {}) => simulate(await load(keys), options);

/** Any process of the user's sends a run through the queue. */
export const THROUGH_QUEUE = { processes: [{ name: "idle", setUp() {} }] };

/** `size` people like this row of a list. */
export const alike = (person, size = 10_000) => ({ people: [{ sex: "female", ...person }], size });

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const named = (events, name) => events.filter(({ event }) => event === name);

export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key).push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The suite makes a few hundred comparisons, and at four standard errors one seed in fifty would fail somewhere. */
const ERRORS = 4.5;

export function expectWithin(found, exact, standardError, label = "", errors = ERRORS) {
  const claim = `${label} found ${found}, exact ${exact}, standard error ${standardError}`;
  expect(Math.abs(found - exact), claim).toBeLessThanOrEqual(errors * standardError);
}

export function expectShare(count, size, exact, label = "", errors = ERRORS) {
  expectWithin(count / size, exact, Math.sqrt((exact * (1 - exact)) / size), label, errors);
}

export function expectMean(values, exact, label = "", errors = ERRORS) {
  const mean = sum(values) / values.length;
  const variance = values.reduce((total, value) => total + (value - mean) ** 2, 0) / (values.length - 1);
  expectWithin(mean, exact, Math.sqrt(variance / values.length), label, errors);
}

/** Holds the share of `size` people with an event before each time against the cumulative hazard by then. */
export function expectHazards(events, size, hazardByTime) {
  for (const [time, hazard] of hazardByTime) {
    const people = new Set(events.filter((event) => event.time < time).map(({ person }) => person));
    expectShare(people.size, size, -Math.expm1(-hazard), `by ${time}:`);
  }
}

/** The midpoint rule. */
export function integral(of, low, high, steps = 20_000) {
  const width = (high - low) / steps;
  let total = 0;
  for (let step = 0; step < steps; step++) total += of(low + (step + 0.5) * width);
  return total * width;
}
