import fc from "fast-check";
import { expect, test } from "vitest";
import { countOver, inGroups, meanOf, percentOf, pooledFlows } from "../../../src/charts/estimates.js";
import { runLifecourse } from "../../../src/models/lifecourse/run.js";
import { recordRun } from "../../../src/output/run-record.js";
import { SECTIONS as budget } from "../../../src/processes/budget/charts.js";
import { SECTIONS as households } from "../../../src/processes/households/charts.js";
import { SECTIONS as marriage } from "../../../src/processes/marriage/charts.js";
import { funnelSteps, intentionParts, SECTIONS as migration } from "../../../src/processes/migration/charts.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { sum } from "../../support/lives.js";

async function finished(size, ...set) {
  const scenario = await loadScenario("senegal", { size, set: ["end=2000", ...set] });
  const { inputs, seed } = scenario;
  const outcome = await runLifecourse(inputs, { seed, details: true });
  const span = { low: inputs.start, high: inputs.end };
  return { ...outcome, name: "Senegal", span, record: recordRun(scenario, outcome, 0) };
}
const drawn = (run, ...sections) =>
  sections
    .flat()
    .flatMap((section) => section.blocks(run))
    .map(({ source }) => source);
const titles = (blocks) => blocks.flatMap((block) => block.match(/<h3[^>]*>(.*?)<\/h3>/)?.[1] ?? []);

const senegal = await finished(1500, "migration.baseline=0.1");

test("a full scenario has six charts in each of the three sections", () => {
  expect(
    [marriage, [...households, ...budget], migration].map((section) => titles(drawn(senegal, section)).length),
  ).toEqual([6, 6, 6]);
});

test("without a market or households, only marriages and divorces are drawn", async () => {
  const off = ["marriageMarket", "households", "network", "budget", "migration"].map((block) => `${block}=null`);
  const blocks = drawn(await finished(1500, ...off), marriage, households, budget, migration);
  expect(titles(blocks)).toEqual(["Marriages over time", "Divorces over time"]);
});

test("a tiny run says that it is too small, and draws no rate or quantile", async () => {
  const blocks = drawn(await finished(20), marriage, households, budget, migration);
  expect(blocks.join()).toContain("Too few simulated people migrated");
  expect(titles(blocks).join()).not.toMatch(/rates|capital|intention to migrate/);
});

test.each([["end=1980.5"], ["end=1981"], ["start=1980.25", "end=1982.5"]])(
  "a short run (%s) has no NaN",
  async (...set) => {
    const blocks = drawn(await finished(1500, ...set), marriage, households, budget, migration);
    expect(titles(blocks)).toContain("Households by size");
    expect(blocks.join()).not.toMatch(/NaN|Infinity|undefined/);
  },
);

test("the weighted parts and the baseline add up to intention", () => {
  const [attitude, norm, control, intention] = intentionParts(senegal).map(({ points }) => points);
  expect(intention.length).toBe(21);
  for (const [at, { value }] of intention.entries()) {
    expect(0.1 + attitude[at].value + norm[at].value + control[at].value).toBeCloseTo(value, 10);
  }
});

test("the funnel narrows, and its attempts are the arrivals and the failures", () => {
  const counts = funnelSteps(senegal).map(({ count }) => count);
  expect(counts).toEqual([...new Set(counts)].sort((a, b) => b - a));
  const failures = senegal.tables.transitions.rows.find((row) => row.sex === "all" && row.event === "migration-failed");
  expect(counts[3]).toBe(counts[4] + failures.count);
});

test("intervals match the textbooks'", () => {
  // Garwood's limits for 10 events; Newcombe (1998) for 81 of 263; and 1, 2, 3, whose standard error is 1/√3.
  expect(countOver(10, 1)).toEqual({ value: 10, low: expect.closeTo(4.795, 2), high: expect.closeTo(18.39, 2) });
  expect(percentOf(81 / 263, 263)).toMatchObject({ low: expect.closeTo(25.53, 1), high: expect.closeTo(36.62, 1) });
  expect(meanOf(3, 6, 14).high).toBeCloseTo(2 + 1.96 / Math.sqrt(3), 10);
});

test("pooling loses no year and no event, and pools only what is sparse", () => {
  const pooled = (counts) => {
    const points = counts.map((count, year) => ({ year, value: 2.5 * count }));
    return pooledFlows({ record: { weight: 2.5 } }, [{ label: "", points }]).lines[0].points;
  };
  const claim = (counts) => {
    expect(inGroups(counts, 5).flat()).toEqual(counts);
    expect(sum(pooled(counts).map(({ from, to, value }) => (to - from) * value))).toBeCloseTo(2.5 * sum(counts), 6);
  };
  fc.assert(fc.property(fc.array(fc.integer({ min: 20, max: 500 }), { minLength: 1, maxLength: 90 }), claim), {
    seed: 1,
  });
  expect([1000, 50].map((count) => pooled(Array(40).fill(count)).length)).toEqual([40, 4]);
});
