import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { jsonSchema } from "../../src/scenario/json-schema.js";
import { loadScenario } from "../../src/scenario/load.js";
import { importProcess, loadModules } from "../../src/scenario/process-modules.js";
import { lifecourse, STACK_TRACE } from "../support/cli.js";
import { ORPHANS, VILLAGE, village } from "../support/orphans.js";

const load = (folder, set = []) =>
  loadScenario(join(folder, "village.yaml"), { processFiles: [join(folder, "orphans.mjs")], set });

test("a scenario's settings, and then --set, are laid over the process's own, map by map", async () => {
  const folder = village({ "village.yaml": `${VILLAGE}processes: { orphans: { ages: { to: 5 } } }\n` });
  const { inputs, settings, modules } = await load(folder, ["processes.orphans.extraRate=0.3"]);
  const whole = { orphans: { extraRate: 0.3, ages: { from: 0, to: 5 } } };
  expect(inputs.processes).toEqual(whole);
  expect(settings.processes).toEqual(whole);
  expect(modules).toEqual([
    { name: "orphans", file: join(folder, "orphans.mjs"), sha256: expect.stringMatching(/^[\da-f]{64}$/) },
  ]);
});

test("without processes, the inputs have no key for them", async () => {
  expect((await loadScenario(join(village(), "village.yaml"))).inputs).not.toHaveProperty("processes");
});

test("an unknown setting, or one of the wrong type, is refused at its line", async () => {
  const folder = village({
    "village.yaml": `${VILLAGE}processes:\n  orphans:\n    extraRat: 1\n    ages: { to: old }\n`,
  });
  expect((await load(folder).catch((error) => error)).problems).toMatchObject([
    { line: 11, cause: "unknown key processes.orphans.extraRat", fix: 'Did you mean "extraRate"?' },
    { line: 12, cause: 'processes.orphans.ages.to cannot be "old"', fix: "Give a number, as its default is." },
  ]);
});

test("editors are offered `processes` only for a model that takes them", async () => {
  expect((await jsonSchema("lifecourse")).properties).toHaveProperty("processes");
  expect((await jsonSchema("circular")).properties).not.toHaveProperty("processes");
});

test("the hash covers the files that a module imports, and not the folder that they are in", async () => {
  const hash = async (rate) => {
    const folder = village({
      "orphans.mjs": `import "./lib/a.mjs";\n${ORPHANS}`,
      "lib/a.mjs": 'export * from "../rate.mjs";',
      "rate.mjs": `export const rate = ${rate};`,
    });
    return (await loadModules([join(folder, "orphans.mjs")]))[0].sha256;
  };
  expect(await hash(1)).toBe(await hash(1));
  expect(await hash(2)).not.toBe(await hash(1));
});

test("an edited module is never run under its former hash", async () => {
  const file = join(village(), "orphans.mjs");
  const { module } = await importProcess(file);
  writeFileSync(file, ORPHANS.replace("0.1", "0.2"));
  await expect(importProcess(file, module.sha256)).rejects.toThrow("has changed since it was loaded");
  expect((await importProcess(file)).process.settings.extraRate).toBe(0.2);
});

test("a module whose import was edited is refused, since Node would keep the former code", async () => {
  const folder = village({ "orphans.mjs": `import "./rate.mjs";\n${ORPHANS}`, "rate.mjs": "" });
  await load(folder);
  appendFileSync(join(folder, "rate.mjs"), "export const rate = 1;");
  await expect(load(folder)).rejects.toThrow("has changed since it was loaded");
});

const process = (body) => `export default { name: "p", settings: { n: 1 }, setUp(world, settings) {\n${body}\n} };`;
const THROWS = process('world.on("left", (person) => person.mother.age);');
const CHECK = "check village.yaml --process p.mjs";
const COMPARE = "compare village.yaml end=2029 --process p.mjs --threads";

test.each([
  ["a missing file", "", "check village.yaml --process orphan.mjs", /--process: .*orphan\.mjs/],
  ["a syntax error", process("let = = 1;"), CHECK, /^p\.mjs:2: syntax error/],
  ["a missing import", 'import "./gone.mjs";', CHECK, /^p\.mjs: the module cannot be loaded: .*gone\.mjs/],
  ["an error on loading", "\n\nnothing();", CHECK, /^p\.mjs:3: .*nothing is not defined/],
  ["no default export", "export const p = 1;", CHECK, /^p\.mjs: the default export is missing/],
  ["a function as the export", "export default () => {};", CHECK, /^p\.mjs: the default export is not a process/],
  ["two of one name", ORPHANS, `${CHECK} --process orphans.mjs`, /^orphans\.mjs: Two .* "orphans".* p\.mjs/],
  ["another model", ORPHANS, "check mexico-circular --process p.mjs", /^p\.mjs: .*`model: circular`/],
  ["settings without the process", "", "check village.yaml --set processes.p.n=2", /"p", which is not loaded/],
  ["an error in a run", THROWS, "run village.yaml --process p.mjs", /^p\.mjs:2: the process "p" stopped the run/m],
  ["an error in an experiment", THROWS, `${COMPARE} 1`, /^p\.mjs:2: the process "p" stopped the run/m],
  ["an error on a thread", THROWS, `${COMPARE} 2`, /^p\.mjs:2: the process "p" stopped the run/m],
  ["a wrong call", process('world.exit("boredom");'), `${COMPARE} 2`, /^p\.mjs:2: .*boredom/m],
  ["a change to the settings", process("settings.n++;"), `${COMPARE} 2`, /^p\.mjs:2: .*read only/m],
  ["thrown text", process('throw "no";'), `${COMPARE} 2`, /^p\.mjs: a process stopped the run: no/m],
])("%s gets a message with its place and a fix, and no stack trace", async (_, module, command, message) => {
  const { code, stderr } = await lifecourse(command.split(" "), village({ "p.mjs": module }));
  expect(stderr).toMatch(message);
  expect(stderr).toContain("Fix:");
  expect(stderr).not.toMatch(STACK_TRACE);
  expect(code).toBe(2);
});
