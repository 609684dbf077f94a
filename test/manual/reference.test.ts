import { expect, test } from "vitest";
import { program } from "../../src/cli/program.js";
import { MODEL_NAMES } from "../../src/models/registry.js";
import { jsonSchema } from "../../src/scenario/json-schema.js";
import { PAGES, withoutBlocks } from "./pages.js";

const helpOf = (...command: string[]) => program(command).getHelp();
const commands = (await helpOf()).match(/(?<=^ +lifecourse )\w+/gm);
const reference = PAGES.get("docs/commands.md");
const flagsIn = (text: string) => new Set(text.match(/(?<=--)[a-z][\w-]*/g)?.map((flag) => flag.replace(/^no-/, "")));

test("the reference has every command, and no other", () => {
  expect(commands).toContain("fit");
  expect(reference.match(/(?<=^\| `lifecourse )\w+/gm).sort()).toEqual([...commands].sort());
});

test.each(commands)("the reference has every flag of %s, and no other", async (command) => {
  const [run, others] = reference.split("## Flags of ").slice(1);
  const shared = /experiment flags\*\* are ([^.]*)/.exec(others)[1];
  const row = new RegExp(`^\\| \\[?\`${command}\`.*?\\|(.*)`, "m").exec(others)?.[1] ?? "";
  const listed = command === "run" ? run.match(/^\| `--.*?\|/gm).join() : row.replace("experiment flags", shared);
  const real = flagsIn((await helpOf(command)).match(/^ +--\S+/gm).join());
  real.delete("version");
  expect(flagsIn(listed)).toEqual(real);
});

/** The dotted paths of all named keys. Lists and users' own names add nothing to a path. */
function pathsOf(schema, above: string[] = []): string[][] {
  if (typeof schema !== "object") return [];
  const same = [schema.items, schema.additionalProperties, schema.anyOf, schema.oneOf, schema.allOf].flat();
  return [
    ...same.flatMap((part) => (part ? pathsOf(part, above) : [])),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, part]) => [
      [...above, key],
      ...pathsOf(part, [...above, key]),
    ]),
  ];
}

/** The keys that all models have, and the options of a table. */
const COMMON = ["scenarios", "limits", "tables", "files", "units", "layouts"];
const OWN_PAGES = {
  lifecourse: [...COMMON, "mafe", "states", "attributes", "alignment", "schedules", "own-tables"],
  circular: ["circular"],
  remittances: ["remittances"],
  "dynamic-choice": ["dynamic-choice", "dynamic-choice-keys"],
};

/** The names that stand as code in the pages, split at their dots. */
function namesIn(pages: string[]) {
  const text = pages.map((page) => withoutBlocks(PAGES.get(`docs/${page}.md`) ?? "")).join("\n");
  const code = text.match(/`[^`\n]+`/g).join(" ");
  return code.match(/[\w*]+(\.[\w*]+)*/g).map((name) => name.split("."));
}

test.each(MODEL_NAMES)("the reference has every key of the model %s", async (model) => {
  const schema = await jsonSchema(model);
  const paths = pathsOf(schema);
  const [own, common] = [namesIn(OWN_PAGES[model]), namesIn(COMMON)];
  // Under a block's heading, a page leaves out the start of the path.
  const ends = (path: string[], name: string[]) =>
    name.length <= path.length && name.every((part, at) => part === "*" || part === path.at(at - name.length));
  const isNamed = (path: string[], names: string[][]) =>
    names.some((name) => name.some((_, last) => name[last] !== "*" && ends(path, name.slice(0, last + 1))));
  const options = Object.values(schema.definitions).flatMap((shape) => pathsOf(shape));
  const missing = [
    ...paths.filter((path) => !isNamed(path, path.length === 1 ? [...own, ...common] : own)),
    ...options.filter((path) => !isNamed(path, [...own, ...common])),
  ];
  expect(paths.length).toBeGreaterThan(30);
  expect([...new Set(missing.map((path) => path.join(".")))]).toEqual([]);
});
