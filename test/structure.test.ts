import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { MODEL_NAMES } from "../src/models/registry.js";

const LAYERS =
  "engine node tables formulas rates population charts processes models scenario experiments output cli".split(" ");
const SOURCE = new URL("../src/", import.meta.url);

function importsIn(path, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.map(({ fileName: name }) =>
      name.startsWith(".") ? posix.join(posix.dirname(path), name).replace(/\.js$/, ".ts") : name,
    );
}

/** Each file's text and imports, by its path under src. `loads` are the imports that are more than types. */
const files = new Map(
  readdirSync(SOURCE, { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".ts"))
    .map((path) => {
      const text = readFileSync(new URL(path, SOURCE), "utf8");
      const loads = importsIn(path, text.replace(/^(import|export) type [^;]*;/gm, ""));
      return [path, { text, imports: importsIn(path, text), loads }];
    }),
);
const paths = [...files.keys()];
const links = [...files].flatMap(([from, { imports }]) => imports.map((to) => ({ from, to })));
const ownLinks = links.filter(({ to }) => files.has(to));

/** The files beside the folders make the library's face, and may import from all of them. */
const layerOf = (path) => (path.includes("/") ? LAYERS.indexOf(path.split("/")[0]) : LAYERS.length);
const modelOf = (path) => /^models\/([^/]+)\//.exec(path)?.[1];
const processOf = (path) => /^processes\/(?!user\/)([^/]+)\//.exec(path)?.[1];
const matching = (pattern, among = paths) => among.filter((path) => pattern.test(files.get(path).text));
const under = (...folders) => paths.filter((path) => folders.includes(path.split("/")[0]));

function reachedFrom(starts, kind) {
  const reached = new Set(starts);
  for (const path of reached) for (const next of files.get(path)?.[kind] ?? []) reached.add(next);
  return reached;
}

test("a folder imports only from those before it", () => {
  expect(paths.filter((path) => layerOf(path) < 0)).toEqual([]);
  expect(ownLinks.length).toBeGreaterThan(files.size);
  expect(ownLinks.filter(({ from, to }) => layerOf(to) > layerOf(from))).toEqual([]);
});

test("no file imports itself by way of others, even for a type", () => {
  expect(paths.filter((path) => reachedFrom(files.get(path).imports, "imports").has(path))).toEqual([]);
});

test("the engine and the processes load nothing of Node's, however indirectly", () => {
  const loaded = [...reachedFrom(under("engine", "processes"), "loads")];
  expect(loaded).toContain("zod");
  expect(loaded.filter(isBuiltin)).toEqual([]);
  const ours = loaded.filter((path) => files.has(path));
  expect(matching(/\bBuffer\.|\bprocess\.(env|argv|memoryUsage)/, ours)).toEqual([]);
});

test("the engine knows no wedding, household or budget", () => {
  expect(matching(/wed(ding|ded)|spouse|wife|wives|divorce|marri|budget|Households/i, under("engine"))).toEqual([]);
});

test("only the registries import from a model's folder, and no model imports another", () => {
  const outsiders = ownLinks.filter(({ from, to }) => modelOf(to) && modelOf(from) !== modelOf(to));
  expect(new Set(outsiders.map(({ from }) => from))).toEqual(
    new Set(["models/registry.ts", "models/indicator-meanings.ts"]),
  );
});

test("general code names no model, and imports no shipped process", () => {
  const general = under("scenario", "experiments", "output", "cli");
  // The first model has the program's name.
  const names = MODEL_NAMES.slice(1).join("|");
  expect(matching(new RegExp(`^(?! *(/?\\*|//)).*"(${names}|senegal)"`, "m"), general)).toEqual([]);
  const intoProcesses = ownLinks.filter(({ from, to }) => general.includes(from) && to.startsWith("processes/"));
  expect(new Set(intoProcesses.map(({ to }) => to))).toEqual(new Set(["processes/user/types.ts"]));
});

test("each process's folder is registered, and the folders depend on each other one way only", () => {
  const folders = [...new Set(paths.map(processOf).filter(Boolean))];
  expect(files.get("processes/index.ts").loads.map(processOf).sort()).toEqual(folders.sort());
  const uses = (folder) =>
    ownLinks.filter(({ from, to }) => processOf(from) === folder && processOf(to) && processOf(to) !== folder);
  for (const folder of folders) {
    const reached = new Set(uses(folder).map(({ to }) => processOf(to)));
    for (const other of reached) for (const { to } of uses(other)) reached.add(processOf(to));
    expect(reached, folder).not.toContain(folder);
  }
});

test("nothing outside the budget's folder imports from it, but the registry and migration", () => {
  const users = ownLinks.filter(({ from, to }) => processOf(to) === "budget" && processOf(from) !== "budget");
  expect(new Set(users.map(({ from }) => processOf(from) ?? from))).toEqual(
    new Set(["processes/index.ts", "migration"]),
  );
});

test("only the outer folders and `explain` touch the disk, and only cli the terminal", () => {
  const mayTouchDisk = (path) => /^(tables|scenario|output|cli|models\/lifecourse\/explain)\//.test(path);
  expect(links.filter(({ from, to }) => /^(node:)?fs\b/.test(to) && !mayTouchDisk(from))).toEqual([]);
  expect(
    matching(/\bconsole\.|process\.std(out|err)/).filter((path) => !/^cli\/|types\.ts$|^library/.test(path)),
  ).toEqual([]);
});

test("every file is reached from the command, the library or a thread", () => {
  const reached = reachedFrom(
    ["cli/main.ts", "index.ts", ...paths.filter((path) => /thread\.ts$/.test(path))],
    "imports",
  );
  expect(paths.filter((path) => !reached.has(path) && !path.endsWith(".d.ts"))).toEqual([]);
});
