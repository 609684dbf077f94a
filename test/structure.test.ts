import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const LAYERS = "engine node tables rates population charts processes models scenario experiments output cli".split(" ");
const SOURCE = new URL("../src/", import.meta.url);

/** Each file's text and imports, by its path under src. Our own files are named the same way. */
const files = new Map(
  readdirSync(SOURCE, { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".ts"))
    .map((path) => {
      const text = readFileSync(new URL(path, SOURCE), "utf8");
      const imports = ts
        .preProcessFile(text)
        .importedFiles.map(({ fileName: name }) =>
          name.startsWith(".") ? posix.join(posix.dirname(path), name).replace(/\.js$/, ".ts") : name,
        );
      return [path, { text, imports }];
    }),
);
const links = [...files].flatMap(([from, { imports }]) => imports.map((to) => ({ from, to })));
const ownLinks = links.filter(({ to }) => files.has(to));

/** The files beside the folders make the library's face, and stand below all of them. */
const layerOf = (path) => (path.includes("/") ? LAYERS.indexOf(path.split("/")[0]) : LAYERS.length);
const modelOf = (path) => /^models\/([^/]+)\//.exec(path)?.[1];

test("a folder imports only from those above it", () => {
  expect([...files.keys()].filter((path) => layerOf(path) < 0)).toEqual([]);
  expect(ownLinks.length).toBeGreaterThan(files.size);
  expect(ownLinks.filter(({ from, to }) => layerOf(to) > layerOf(from))).toEqual([]);
});

test("no model imports another, and experiments import none", () => {
  const intoModels = ownLinks.filter(({ to }) => modelOf(to));
  expect(intoModels.filter(({ from, to }) => modelOf(from) && modelOf(from) !== modelOf(to))).toEqual([]);
  expect(intoModels.filter(({ from }) => from.startsWith("experiments/"))).toEqual([]);
});

test("no process imports another", () => {
  const processOf = (path) => /^processes\/([^/.]+)/.exec(path)?.[1];
  const makers = [...files].filter(([, { text }]) => /\): Process \{|implements Process\b/.test(text));
  const processes = new Set(makers.map(([path]) => processOf(path)).filter(Boolean));
  expect(processes).toContain("marriage");
  const across = ownLinks.filter(
    ({ from, to }) => processOf(from) && processes.has(processOf(to)) && processOf(from) !== processOf(to),
  );
  expect(across).toEqual([]);
});

test("only tables, scenario, output and cli touch the disk, and only cli the terminal", () => {
  const mayTouchDisk = (path) => /^(tables|scenario|output|cli)\//.test(path);
  expect(links.filter(({ from, to }) => /^(node:)?fs\b/.test(to) && !mayTouchDisk(from))).toEqual([]);
  const printers = [...files].filter(([, { text }]) => /\bconsole\.|process\.std(out|err)/.test(text));
  expect(printers.map(([path]) => path).filter((path) => !path.startsWith("cli/"))).toEqual([]);
});

test("every file is reached from the command, the library or a thread", () => {
  const reached = new Set(["cli/main.ts", "index.ts", ...[...files.keys()].filter((path) => /thread\.ts$/.test(path))]);
  for (const path of reached) for (const next of files.get(path)?.imports ?? []) reached.add(next);
  expect([...files.keys()].filter((path) => !reached.has(path) && !path.endsWith(".d.ts"))).toEqual([]);
});
