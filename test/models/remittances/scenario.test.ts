import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { format } from "../../../src/models/remittances/format.js";
import { model } from "../../../src/models/remittances/run.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { lifecourse } from "../../support/cli.js";
import { folderWith, refusal } from "../../support/loading.js";
import { scratchFolder } from "../../support/scratch.js";

test("a smaller run is weighted to Table 4's populations and New York's wealth, and rural wealth exceeds urban", async () => {
  const { inputs } = await loadScenario("ecuador-remittances", { size: 30000 });
  const { published } = await model.run(inputs, { seed: 1, indicatorsOnly: true });
  const figure = (name) => published.find(({ quantity }) => quantity === name);
  for (const name of ["ruralPopulation", "urbanPopulation", "newYorkPopulation", "newYorkWealth"]) {
    const { simulated, published } = figure(name);
    expect(Math.abs(simulated / published - 1), name).toBeLessThan(0.1);
  }
  const gap = figure("ruralUrbanWealthGap");
  expect(gap.simulated).toBeGreaterThan(4 * gap.se);
}, 30000);

test("the shipped scenario spells out the defaults", async () => {
  expect((await loadScenario("ecuador-remittances")).inputs).toEqual(
    (await loadScenario({ model: "remittances" })).inputs,
  );
});

test("check gives the settled wealth and the wealth at which going pays", async () => {
  const lines = format.describe((await loadScenario("ecuador-remittances")).inputs).join("\n");
  // 13,200 × 0.49 / 0.51; and 15 × 5,000 over half of 13,200 / 230, and of 13,200 / 450.
  for (const figure of ["12,682", "2,614", "5,114"]) expect(lines).toContain(figure);
});

test("each bad key is refused with its line and a fix", async () => {
  const text = "model: remittances\nconsume: 30\ndraws: 2\nreadings:\n  receipts: nextstep\n  bass: none\n";
  const { problems } = await refusal(loadScenario(folderWith({ "s.yaml": text })("s.yaml")));
  expect(problems.map(({ line }) => line).sort()).toEqual([2, 3, 5, 6]);
  expect(problems.filter(({ fix }) => !fix)).toEqual([]);
});

test("a size that cannot fit in memory is refused before the run", async () => {
  const { message } = await refusal(loadScenario("ecuador-remittances", { size: 1e12 }));
  expect(message).toMatch(/--size.*42,000 GB of memory/);
});

test("a run that ends before the flows are counted warns of it", async () => {
  const { warnings } = await loadScenario("ecuador-remittances", { set: ["steps=50"] });
  expect(warnings.map(({ cause }) => cause)).toEqual([expect.stringContaining("no gross and net migration")]);
});

test.each([
  [["--size", "3000", "--set", "steps=40", "--set", "flowsFrom=20"], 12],
  [["--size", "1", "--set", "steps=1"], 3],
])(
  "a run with %j draws every chart that it has the people for",
  async (flags, charts) => {
    const folder = scratchFolder();
    const { code } = await lifecourse(["run", "ecuador-remittances", "--out", "out", ...flags], folder);
    expect(code).toBe(0);
    const page = readFileSync(join(folder, "out", "report.html"), "utf8");
    expect(
      page
        .split("<h2")
        .filter((section) => !/^[^<]*Beside the paper/.test(section))
        .join("")
        .match(/<figure /g),
    ).toHaveLength(charts);
    expect(page).not.toMatch(/NaN|undefined/);
  },
  30000,
);
