import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { extensionOf } from "../../src/scenario/extension.js";
import { loadScenario } from "../../src/scenario/load.js";
import { scratchFolder } from "../support/scratch.js";

test.each([
  ["cohort", { set: ["rates.marital[1].rate=0.03", "end=2050"], seed: "a", size: 50 }],
  ["cohort", { set: ["states={ marital: [NM, M, D] }", "rates.employment=null", "rates.death.per=2"] }],
  ["senegal", { set: ["migration=null", "adjust=[{ rate: death, multiply: 0.9 }]"], size: 500 }],
])("an extension of %s loads as the original did with %j", async (name, options) => {
  const folder = scratchFolder();
  const changed = await loadScenario(name, options);
  const yaml = await extensionOf(name, options, changed, folder, ["A comment\nend: 1"]);
  writeFileSync(join(folder, "new.yaml"), yaml);
  expect(yaml).toContain(`extends: ${name}\n`);
  expect((await loadScenario(join(folder, "new.yaml"))).settings).toEqual(changed.settings);
});
