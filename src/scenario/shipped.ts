import { parse } from "node:path";
import { suggest } from "../tables/nearest.js";
import { Findings, InputError } from "../tables/problems.js";
import { absolutePath, readBytes, shippedNames, shippedPath } from "./files.js";
import { jsonSchema } from "./json-schema.js";
import { modelOf, namedModel, readLayers } from "./layers.js";
import { child, fileNodes, type Node } from "./nodes.js";

const SCHEMA_FILE = "scenario.schema.json";

export interface CopiedFile {
  /** Relative to the folder of the copy. */
  readonly path: string;
  readonly content: string | Uint8Array;
}

export async function listShipped(): Promise<{ name: string; description: string }[]> {
  const describe = async (name: string): Promise<{ name: string; description: string }> => {
    const [{ root }] = await readLayers(shippedPath(name), new Findings());
    return { name, description: String((child(root, "description") ?? child(root, "name"))?.value ?? "").trim() };
  };
  return Promise.all((await shippedNames()).map(describe));
}

/** Changes scalars in the text itself, which keeps its comments and layout as they are. */
function rewrite(text: string, changes: readonly (readonly [Node, string])[]): string {
  // An alias and its anchor are the same piece of text.
  const pieces = new Map(
    changes.flatMap(([{ range }, value]) => (range ? [[range[0], { end: range[1], value }]] : [])),
  );
  return [...pieces]
    .sort(([a], [b]) => b - a)
    .reduce((changed, [start, { end, value }]) => {
      const written = /^[a-z][\w./-]*$/i.test(value) ? value : JSON.stringify(value);
      return changed.slice(0, start) + written + changed.slice(end);
    }, text);
}

/** A scenario file as `scenario.yaml`, with the scenarios that it extends and all their tables beside it. */
export async function copyScenario(path: string): Promise<CopiedFile[]> {
  const layers = await readLayers(path, new Findings());
  const model = await modelOf(layers);
  const copies = new Map([[layers[0].file?.path, "scenario.yaml"]]);
  const nameFor = (source: string): string => {
    const { name, ext } = parse(source);
    const taken = [...copies.values()].map((copy) => copy.toLowerCase());
    let copy = name + ext;
    for (let count = 2; taken.includes(copy.toLowerCase()); count++) copy = `${name}-${count}${ext}`;
    if (!copies.has(source)) copies.set(source, copy);
    return copies.get(source) as string;
  };

  const scenarios: CopiedFile[] = [];
  const tables = new Map<string, CopiedFile>();
  for (const [index, { root, file }] of layers.entries()) {
    if (file === undefined) continue;
    const changes: [Node, string][] = [];
    const base = layers[index + 1]?.file;
    if (base) changes.push([child(root, "extends") as Node, nameFor(base.path)]);
    for (const node of fileNodes(root, model)) {
      const source = absolutePath(node.value, node.folder);
      const content = await readBytes(source);
      if ("cause" in content) throw new InputError([{ ...node.place, ...content }]);
      tables.set(source, { path: nameFor(source), content });
      changes.push([node, nameFor(source)]);
    }
    scenarios.push({ path: nameFor(file.path), content: rewrite(file.text, changes) });
  }
  return [...scenarios, ...tables.values()];
}

/** The files that `init` writes for a shipped scenario. The schema lies beside them, so that an editor needs no network. */
export async function editableCopy(name: string): Promise<CopiedFile[]> {
  const names = await shippedNames();
  if (!names.includes(name)) {
    throw new InputError([{ cause: `there is no shipped scenario "${name}"`, fix: suggest(name, names) }]);
  }
  const path = shippedPath(name);
  const schema = await jsonSchema(namedModel(await readLayers(path, new Findings())).name);
  const withSchema = (file: CopiedFile): CopiedFile =>
    file.path.endsWith(".yaml")
      ? { ...file, content: `# yaml-language-server: $schema=${SCHEMA_FILE}\n${file.content}` }
      : file;
  return [
    ...(await copyScenario(path)).map(withSchema),
    { path: SCHEMA_FILE, content: `${JSON.stringify(schema, null, 2)}\n` },
  ];
}
