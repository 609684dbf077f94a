import fc from "fast-check";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { largest } from "../../../src/charts/groups.js";
import { html } from "../../../src/charts/html.js";
import { lifeCourses } from "../../../src/models/lifecourse/charts/life-courses.js";
import { rateChecks } from "../../../src/models/lifecourse/charts/rate-checks.js";
import { userIndicators } from "../../../src/models/lifecourse/charts/user-indicators.js";
import { verification } from "../../../src/models/lifecourse/charts/verification.js";
import { runLifecourse } from "../../../src/models/lifecourse/run.js";
import { HistoryRows } from "../../../src/output/history-rows.js";
import { sum, THROUGH_QUEUE } from "../../support/lives.js";
import { load } from "../../support/loading.js";

const [START, END] = [2000, 2010];

/** Later regions draw more people, so the largest are not the first. */
const rateTo = (to, regions) => (0.4 * (to + 1)) / regions ** 2;

async function regionalRun(regions, keys = {}, options = {}) {
  const names = Array.from({ length: regions }, (_, at) => `r${at}`);
  const region = names.flatMap((from) =>
    names.flatMap((to, at) => (to === from ? [] : { from, to, rate: rateTo(at, regions) })),
  );
  const { inputs } = await load({
    start: START,
    end: END,
    states: { region: names },
    population: { cohort: { size: 1500 } },
    ...keys,
    rates: { death: [{ rate: 0.01 }], region, ...keys.rates },
  });
  const kept = new HistoryRows();
  const histories = (batch) => kept.keep(batch);
  const outcome = await runLifecourse(inputs, { seed: 1, details: true, histories, ...options });
  const [people, events] = [kept.rows("people"), kept.rows("events")];
  const moves = events.filter(({ event }) => event === "region");

  // The naive answer: years in each region, from the histories.
  const years = new Map(names.map((name) => [name, 0]));
  const add = (name, amount) => years.set(name, years.get(name) + amount);
  const leaves = new Map(people.map(({ person, left }) => [person, left ?? END]));
  for (const { person, region, entered } of people) add(region, leaves.get(person) - entered);
  for (const { person, time, from, to } of moves) {
    add(from, time - leaves.get(person));
    add(to, leaves.get(person) - time);
  }
  const run = { ...outcome, span: { low: START, high: END }, record: { weight: 1 } };
  return { run, names, people, moves, years };
}

function drawn(section, run) {
  const { source } = html`${section.blocks(run)}`;
  return { source, page: parseHTML(`<html><body>${source}</body></html>`).document };
}
const texts = (within, selector) => [...within.querySelectorAll(selector)].map(({ textContent }) => textContent);
const blockOf = (page, title) => [...page.querySelectorAll("h3")].find((h) => h.textContent.includes(title)).parentNode;
const numbersOf = (row) => texts(row, "td").map((text) => Number(text.replaceAll(",", "")));

const forty = await regionalRun(40);
const sevenLargest = [...forty.years]
  .sort((a, b) => b[1] - a[1])
  .slice(0, 7)
  .map(([name]) => name);

test("a table of transitions that is too wide for half the page gets all of it", async () => {
  const isPanel = async (regions) =>
    blockOf(drawn(lifeCourses, (await regionalRun(regions)).run).page, "Transitions of").className === "panel";
  expect([await isPanel(2), await isPanel(7)]).toEqual([true, false]);
});

describe("with 40 regions", () => {
  const { run, names, people, moves, years } = forty;
  const { page } = drawn(lifeCourses, run);
  const labels = [...names.filter((name) => sevenLargest.includes(name)), "33 other states"];

  test("the shares name the seven most lived in, add up to 100%, and say what is taken together", () => {
    const chart = blockOf(page, "by age: women");
    expect(texts(chart, ".legend li")).toEqual(labels);
    expect(chart.querySelectorAll('[aria-label="area"] path')).toHaveLength(8);
    expect(chart.textContent).toContain("Of the 40 states of “region”, the 7 with the most person-years are named");
    const rows = chart.getAttribute("data-csv").trim().split("\n").slice(1);
    expect(sum(rows.map((row) => Number(row.split(",")[3])))).toBeCloseTo((100 * rows.length) / 8, 6);
  });

  test("each cell of the table of transitions is the count in the histories", () => {
    const women = new Set(people.filter(({ sex }) => sex === "female").map(({ person }) => person));
    const own = moves.filter(({ person }) => women.has(person));
    const labelOf = (name) => (labels.includes(name) ? name : labels[7]);
    const count = (a, b) => own.filter(({ from, to }) => labelOf(from) === a && labelOf(to) === b).length;
    const rows = [...blockOf(page, "Transitions of “region”: women").querySelectorAll("tbody tr")].map(numbersOf);
    expect(rows.slice(0, 8).map((row) => row.slice(0, 8))).toEqual(labels.map((a) => labels.map((b) => count(a, b))));
    expect(rows[8].slice(8)).toEqual([own.length, women.size, own.length + women.size]);
  });

  test("the years lived in the other states are their sum", () => {
    const rows = [...blockOf(page, "Years lived").querySelectorAll("tbody tr")];
    const others = sum([...years].flatMap(([name, lived]) => (labels.includes(name) ? [] : lived)));
    expect(rows).toHaveLength(9);
    expect(numbersOf(rows[8])[2]).toBe(Number((others / people.length).toFixed(1)));
  });

  test("the matrix has a cell for each flow among 24 regions, and says how many moves those are", () => {
    const chart = blockOf(page, "Moves between");
    const shown = texts(chart, '[aria-label="y-axis tick label"] text');
    const among = moves.filter(({ from, to }) => shown.includes(from) && shown.includes(to));
    const flows = new Set(among.map(({ from, to }) => `${from} ${to}`));
    expect(shown).toHaveLength(24);
    expect(chart.querySelectorAll('[aria-label="cell"] rect')).toHaveLength(flows.size);
    expect(chart.textContent.replaceAll(",", "")).toContain(`${among.length} of the ${moves.length} moves`);
  });

  test("the moves are checked all together, and then the five of which most are expected", () => {
    const expected = names.flatMap((from) =>
      names.flatMap((to, at) => (to === from ? [] : { from, to, most: years.get(from) * rateTo(at, 40) })),
    );
    const cells = run.details["rate-checks"].rows.filter(({ rate }) => rate === "region");
    const total = (column, from, to) =>
      sum(cells.filter((cell) => cell.from === from && cell.to === to).map((cell) => cell[column]));
    expect(total("events", null, null)).toBe(moves.length);
    expect(total("most", null, null)).toBeCloseTo(sum(expected.map(({ most }) => most)), 2);
    const commonest = expected.sort((a, b) => b.most - a.most).slice(0, 5);
    for (const { from, to, most } of commonest) {
      expect(total("most", from, to)).toBeCloseTo(most, 3);
      expect(total("events", from, to)).toBe(moves.filter((move) => move.from === from && move.to === to).length);
    }
    expect(texts(drawn(rateChecks, run).page, "tbody th")).toEqual([
      "Deaths",
      "region: all 1,560 kinds of move",
      ...commonest.map(({ from, to }) => `region: ${from} to ${to}`),
    ]);
  });
});

test("named states that are a sliver of the whole are drawn without the others", () => {
  const states = Array.from({ length: 100 }, (_, at) => ({ dimension: "region", state: `r${at}`, years: 200 }));
  const rows = [0, 1].flatMap((age) => states.map((state) => ({ ...state, sex: "female", age, years: 100 })));
  const { page } = drawn(lifeCourses, { tables: {}, details: { states: { rows: states }, "states-by-age": { rows } } });
  const chart = blockOf(page, "by age: women");
  expect(chart.querySelectorAll('[aria-label="area"] path')).toHaveLength(7);
  expect(Number(texts(chart, '[aria-label="y-axis tick label"] text').at(-1))).toBeLessThan(10);
  expect(chart.textContent).toContain("The share of the rest is only in the data.");
  expect(chart.getAttribute("data-csv")).toContain("93 other states,93");
});

test("twice the regions make no larger a page, and no row of the details is of an unused cell", async () => {
  const eighty = await regionalRun(80);
  const bytes = ({ run }) => sum([lifeCourses, rateChecks].map((section) => drawn(section, run).source.length));
  expect(bytes(eighty)).toBeLessThan(1.05 * bytes(forty));
  expect(bytes(eighty)).toBeLessThan(250_000);
  const { details } = eighty.run;
  expect(details.spells.rows.every(({ count }) => count > 0)).toBe(true);
  expect(details["states-by-age"].rows.every(({ years }) => years > 0)).toBe(true);
  // There are seven checks, of two sexes and ten ages each.
  expect(details["rate-checks"].rows.length).toBeLessThanOrEqual(7 * 2 * 10);
});

test("censored spells are left out where newborns' states are not known, and are everyone's last where they are", async () => {
  const keys = { atBirth: { region: { inherit: "mother" } }, rates: { birth: [{ rate: 0.1 }] } };
  const { page } = drawn(lifeCourses, (await regionalRun(3, keys)).run);
  const table = blockOf(page, "Transitions of");
  expect(texts(table, "thead th")).toEqual(["From", "r0", "r1", "r2", "Total"]);
  expect(table.textContent).toContain("Censored spells are not counted");

  const { run, people } = await regionalRun(3, keys, THROUGH_QUEUE);
  expect(sum(run.details.spells.rows.filter(({ to }) => to === null).map(({ count }) => count))).toBe(people.length);
});

test("of 200,000 comparisons with the exact answer, a few hundred are shown, with the worst among them", () => {
  const comparisons = Array.from({ length: 200_000 }, (_, at) => {
    return { quantity: `events: ${at}`, exact: at, simulated: at, se: 1, z: at === 7 ? -9 : Math.sin(at) };
  });
  const { source, page } = drawn(verification, { verification: { comparisons, limit: 6, verdict: "", method: "" } });
  expect(page.querySelectorAll("circle")).toHaveLength(600);
  expect(page.querySelectorAll("tbody tr")).toHaveLength(60);
  expect(texts(page, ".beyond th")).toEqual(["events: 7"]);
  expect(source).toContain("Only 60 of 200,000 are shown");
  expect(source).toContain("Only 600 of 200,000 are shown");
});

test("of a user's 300 indicators, the first 24 are charted, and the page says so", () => {
  const added = Array.from({ length: 300 }, (_, at) => ({ name: `n${at}`, kind: "stock" }));
  const rows = added.map(({ name }) => ({ year: START, indicator: name, sex: "all", value: 1 }));
  const run = { tables: { indicators: { rows } }, details: { "added-indicators": { rows: added } } };
  const { source, page } = drawn(userIndicators, run);
  expect(page.querySelectorAll("figure")).toHaveLength(24);
  expect(source).toContain("Only the first 24 of 300 indicators");
});

test("the largest few keep their order, and none that is left out is larger", () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.nat(5), fc.constant(Infinity))), fc.nat(10), (sizes, count) => {
      const chosen = largest([...sizes.keys()], (at) => sizes[at], count);
      const rest = sizes.filter((_, at) => !chosen.includes(at));
      expect(chosen).toHaveLength(Math.min(count, sizes.length));
      expect(chosen).toEqual(chosen.toSorted((a, b) => a - b));
      expect(chosen.every((at) => sizes[at] >= Math.max(...rest))).toBe(true);
    }),
    { seed: 1 },
  );
});
