import { parse } from "csv-parse/sync";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { SECTIONS } from "../../../src/models/dynamic-choice/charts/index.js";
import { model } from "../../../src/models/dynamic-choice/run.js";
import { loadScenario } from "../../../src/scenario/load.js";

async function drawn(size, ...set) {
  const { inputs, seed } = await loadScenario("mexico-choice", { size, set });
  const run = await model.run(inputs, { seed });
  const page = SECTIONS.flatMap((section) => section.blocks(run).map(({ source }) => source)).join("");
  const figures = [...parseHTML(`<html><body>${page}</body></html>`).document.querySelectorAll("figure")];
  const data = (figure) => parse(figure.getAttribute("data-csv"), { columns: true, cast: true });
  return { page, run, charts: Object.fromEntries(figures.map((one) => [one.getAttribute("aria-label"), data(one)])) };
}

const sum = (rows, value) => rows.reduce((total, row) => total + value(row), 0);

test("the charts draw the run's own rates, wages and crossings", async () => {
  const { run, charts } = await drawn(700, "sample.fullShare=0", "sample.partial.male=1");
  const within = (clock, { from, to }) =>
    run.tables[`by-${clock}`].rows.filter((row) => row[clock] >= from && row[clock] <= to);
  for (const clock of ["year", "age"]) {
    const ratios = {
      Departures: [(row) => 100 * row.departures, (row) => row.atOrigin],
      Returns: [(row) => 100 * row.returns, (row) => row.abroad],
      "Wages abroad": [(row) => row.wages * row.wageMean, (row) => row.wages],
    };
    for (const [title, [top, bottom]] of Object.entries(ratios)) {
      const points = charts[`${title} by ${clock}`];
      expect(points.length).toBeGreaterThan(1);
      for (const point of points) {
        expect(point.value).toBeCloseTo(sum(within(clock, point), top) / sum(within(clock, point), bottom), 8);
      }
    }
  }
  const shares = charts["Where people cross"];
  expect(sum(shares, ({ value }) => value)).toBeCloseTo((100 * shares.length) / 7, 8);
});

test.each([
  [1, []],
  [100, ["parameters.mover_share=0"]],
  [50, ["end=1982", "sample.full.meanAge=17", "sample.partial.meanAge=17"]],
])("a run of %d with %j has no undefined figure", async (size, set) => {
  expect((await drawn(size, ...set)).page).not.toMatch(/NaN|undefined|Infinity/);
});
