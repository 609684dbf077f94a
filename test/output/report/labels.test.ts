import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ruleY } from "@observablehq/plot";
import { describe, expect, test } from "vitest";
import { countAxis, figure } from "../../../src/charts/chart.js";
import { meansChart } from "../../../src/charts/means-chart.js";
import { rowChart } from "../../../src/charts/row-chart.js";
import { timeChart } from "../../../src/charts/time-chart.js";
import { framedPage } from "../../../src/output/report/frame.js";
import { NO_CHROMIUM, startBrowser } from "../../support/browser.js";
import { lifecourse } from "../../support/cli.js";
import { scratchFolder } from "../../support/scratch.js";

/** Runs in the browser, and names each label that is not wholly inside its chart. */
function measureLabels() {
  const labels = [...document.querySelectorAll("figure > svg text")].filter(({ textContent }) => textContent);
  const clipped = labels.filter((label) => {
    const [own, chart] = [label, label.closest("svg")].map((element) => element.getBoundingClientRect());
    const over = [chart.left - own.left, own.right - chart.right, chart.top - own.top, own.bottom - chart.bottom];
    // A text's box has blank room above its letters, and is rounded to whole pixels.
    return Math.max(...over) > 1;
  });
  return { count: labels.length, clipped: clipped.map((one) => `${one.closest("svg").ariaLabel}: ${one.textContent}`) };
}

async function expectWholeLabels(source) {
  const page = await (await startBrowser()).newPage();
  await page.setContent(source);
  for (const width of [1100, 375]) {
    await page.setViewportSize({ width, height: 700 });
    const { count, clipped } = await page.evaluate(measureLabels);
    expect(count).toBeGreaterThan(10);
    expect(clipped).toEqual([]);
  }
}

test.each([
  [9999, 9000, "People", "9,000"],
  [14_000, 14_000, "People (thousands)", "14"],
  [3e7, 2.5e7, "People (millions)", "25"],
  [8e9, 8e9, "People (billions)", "8"],
  [5e17, 4e17, "People (× 1e15)", "400"],
])("on an axis up to %d, %d is in the unit that the label names", (largest, value, label, tick) => {
  const axis = countAxis("People", largest);
  expect([axis.label, axis.tickFormat(value)]).toEqual([label, tick]);
});

describe.skipIf(NO_CHROMIUM)("no label is clipped", () => {
  test("for numbers of any size, and long names", async () => {
    const name = "migration.attitude.householdSize/WOMEN_MOVING@2020-2029";
    const blocks = [1.4e-9, 1.4e-4, 1400, 14_000, 1.4e6, 1.4e11, 1.4e18].flatMap((size) => {
      const title = String(size);
      const data = { columns: [], rows: [] };
      const domain = [-size, size];
      const means = domain.map((x) => ({ x, mean: x, low: null, high: null }));
      const row = { row: 0, value: size, low: -size, high: size, colour: "black" };
      return [
        figure({ title, data, plot: { x: { domain }, y: { domain }, marks: [ruleY([0])] } }),
        ...timeChart({ title, unit: name, lines: [{ label: "", points: [{ year: 2000, value: size }] }] }),
        meansChart({ title, along: name, unit: name, lines: [{ label: "", points: means }] }),
        rowChart({ title, data, labels: [name], points: [row], axis: name, reach: [], behind: [] }),
      ];
    });
    await expectWholeLabels(
      framedPage({ title: "", subtitle: "", sections: [{ title: "", blocks }], footer: "" }).source,
    );
  });

  test.each([
    "run ecuador-remittances --size 1500",
    "run senegal --size 1000 --set end=2000",
    "run mexico-circular --size 500 --replicates 2",
    "run mexico-choice --size 4 --set sample.fullShare=0",
    "sweep cohort --size 50 --replicates 2 --vary maxAge=5,50 --vary maxPeople=100000,20000000",
  ])("in the report of `%s`", async (line) => {
    const folder = scratchFolder();
    const { code, stderr } = await lifecourse([...line.split(" "), "--threads", "1", "--out", "out"], folder);
    expect(code, stderr).toBe(0);
    await expectWholeLabels(readFileSync(join(folder, "out", "report.html"), "utf8"));
  });
});
