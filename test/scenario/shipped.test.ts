import { expect, test } from "vitest";
import { jobKey } from "../../src/experiments/job-codec.js";
import { loadScenario } from "../../src/scenario/load.js";
import { copyScenario, editableCopy, listShipped } from "../../src/scenario/shipped.js";
import { folderWith, refusal } from "../support/loading.js";

const written = (files) => folderWith(Object.fromEntries(files.map(({ path, content }) => [path, content])));

test("a copy keeps comments, brings what it extends, and keeps tables of one name apart", async () => {
  const path = folderWith({
    "a/s.yaml": "# Mine\nextends: ../b/base.yaml # why\nrates: { emigration: [{ file: '../a/r.csv' }] }\n",
    "b/base.yaml": "start: 2000\nend: 2001\npopulation: { cohort: { size: 1 } }\nrates:\n  death: r.csv # deaths\n",
    "a/r.csv": "rate\n0.1\n",
    "b/r.csv": "rate\n0.2\n",
  })("a/s.yaml");
  const files = await copyScenario(path);
  expect(files.map((file) => file.path)).toEqual(["scenario.yaml", "base.yaml", "r.csv", "r-2.csv"]);
  expect(files[0].content).toBe("# Mine\nextends: base.yaml # why\nrates: { emigration: [{ file: r.csv }] }\n");
  expect((await loadScenario(written(files)("scenario.yaml"))).inputs).toEqual((await loadScenario(path)).inputs);
});

test("each shipped scenario and its editable copy have the same inputs, and the copy needs no shipped file", async () => {
  const shipped = await listShipped();
  expect(shipped.map(({ name }) => name)).toContain("senegal");
  for (const { name } of shipped) {
    const original = await loadScenario(name);
    const copy = await loadScenario(written(await editableCopy(name))("scenario.yaml"));
    // Formulas know their files and lines, which a job's key leaves out.
    const keyOf = ({ model, seed, inputs }) => jobKey({ version: "", model, seed, inputs });
    expect(keyOf(copy), name).toBe(keyOf(original));
    expect(original.files.every(({ file }) => file.startsWith("lifecourse:"))).toBe(true);
    expect(copy.files.some(({ file }) => file.startsWith("lifecourse:"))).toBe(false);
  }
});

test("a misspelt shipped name gets the nearest one", async () => {
  expect((await refusal(loadScenario("senegl"))).message).toContain('Did you mean "senegal"?');
  expect((await refusal(editableCopy("senegl"))).message).toContain('Did you mean "senegal"?');
});
