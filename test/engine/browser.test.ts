import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { runLifecourse } from "../../src/models/lifecourse/run.js";
import { loadScenario } from "../../src/scenario/load.js";
import { NO_CHROMIUM, startBrowser } from "../support/browser.js";

const ENTRY = `
import { LinkedSimulation } from "./models/lifecourse/simulation/linked.ts";
import { outcomeOf } from "./models/lifecourse/results/outcome.ts";
import { Plan } from "./processes/plan.ts";

globalThis.indicatorsOf = async (inputs, seed) => {
  const simulation = new LinkedSimulation(new Plan(inputs), { seed });
  await simulation.run();
  return outcomeOf(inputs, simulation.world, simulation.world.people.count).tables.indicators.rows;
};`;

test.skipIf(NO_CHROMIUM)("linked lives, bundled for a browser, give Node's indicators in Chromium", async () => {
  // With this platform and no externals, any import of `node:` fails the build.
  const { outputFiles } = await build({
    stdin: { contents: ENTRY, resolveDir: fileURLToPath(new URL("../../src", import.meta.url)) },
    platform: "browser",
    bundle: true,
    // The run is large enough to be compiled, from source whose names have all been changed.
    minify: true,
    write: false,
  });
  const { inputs } = await loadScenario("senegal", { size: 6000, set: ["end=2000"] });
  const page = await (await startBrowser()).newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  const found = await page.evaluate((given) => globalThis.indicatorsOf(given, "ñandú"), inputs);

  const { rows } = (await runLifecourse(inputs, { seed: "ñandú" })).tables.indicators;
  expect(rows.some(({ indicator, value }) => indicator === "migrations" && value > 0)).toBe(true);
  // Two versions of V8 may round a logarithm differently in its last digit.
  const rounded = (all) => all.map((row) => ({ ...row, value: Number(row.value.toPrecision(9)) }));
  expect(rounded(found)).toEqual(rounded(rows));
});
