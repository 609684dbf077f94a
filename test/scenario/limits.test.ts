import { truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROWS } from "../../src/tables/limits.js";
import { folderWith, load, refusal } from "../support/loading.js";

const SCENARIO = "name: Sénégal – 1\nstart: 2000\nend: 2010\npopulation:\n  cohort: { size: 10 }\n";
const scenario = (content) => loadScenario(folderWith({ "s.yaml": content })("s.yaml"));

test.each([
  ["UTF-16", Buffer.from(`\uFEFF${SCENARIO.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["Windows-1252", Buffer.from(SCENARIO.replace("–", "\x96"), "latin1")],
  ["old Mac line ends", SCENARIO.replaceAll("\n", "\r")],
])("a scenario in %s is the same scenario", async (_, content) => {
  expect((await scenario(content)).settings).toEqual((await scenario(SCENARIO)).settings);
});

const laughs = Array.from({ length: 9 }, (_, at) => `k${at + 1}: &k${at + 1} [${Array(9).fill(`*k${at}`)}]\n`);

test.each([
  ["brackets", `a: ${"[".repeat(100_000)}`, "more than 50 deep"],
  ["dashes", `${"- ".repeat(100_000)}a`, "more than 50 deep"],
  ["indents", Array.from({ length: 60 }, (_, at) => `${" ".repeat(at)}a:\n`).join(""), "more than 50 deep"],
  ["an alias inside itself", "a: &a [*a]", "more than 50 deep"],
  ["aliases of aliases", `k0: &k0 1\n${laughs.join("")}`, "the limit is 200,000"],
  ["6 MB", "#".repeat(6 * 2 ** 20), "larger than 5 MB"],
])("a scenario of %s is refused with its limit", async (_, content, message) => {
  expect((await refusal(scenario(content))).message).toContain(message);
});

test("a table with too many bytes, lines or columns is refused with its limit", async () => {
  const path = folderWith({ big: "", long: `rate\n${"1\n".repeat(MAX_ROWS)}`, wide: "1,".repeat(MAX_COLUMNS + 1) });
  truncateSync(path("big"), MAX_FILE_BYTES + 1);
  const { message } = await refusal(load({ rates: { death: ["big", "long", "wide"].map(path) } }));
  expect(message).toMatch(/larger than 500 MB.*5,000,000 lines.*20,000 cells/s);
});
