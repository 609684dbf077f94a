import { basename, isAbsolute, relative, resolve, sep } from "node:path";
import { Document } from "yaml";
import { Findings } from "../tables/problems.js";
import { isMap } from "../tables/source-schema.js";
import { shippedPath } from "./files.js";
import { modelOf, readLayers } from "./layers.js";
import { merge } from "./merge.js";
import { type Node, plain } from "./nodes.js";
import type { LoadOptions, Scenario } from "./scenario.js";

function nameFrom(folder: string | undefined, path: string): string {
  const stem = basename(path, ".yaml");
  if (path === shippedPath(stem)) return stem;
  const way = folder === undefined ? path : relative(resolve(folder), path);
  return isAbsolute(way) ? path : way.split(sep).join("/");
}

/**
 * The YAML of a scenario that extends `original`, and gives what `original` gave with `options`, which was `changed`.
 * It is to lie in `folder`; without one, it names the original by its whole path.
 */
export async function extensionOf(
  original: string,
  options: LoadOptions,
  changed: Pick<Scenario, "settings">,
  folder: string | undefined,
  comment: readonly string[],
): Promise<string> {
  const findings = new Findings();
  const layers = await readLayers(original, findings);
  const model = await modelOf(layers);
  const root = layers.reduceRight<Node | undefined>(
    (below, { root }) => merge(below, root, model, findings),
    undefined,
  );
  const touched = (options.set ?? []).map((text) =>
    text
      .slice(0, text.indexOf("="))
      .trim()
      .replace(/\[(\d+)\]/g, ".$1")
      .split("."),
  );
  // A scenario that names its processes is refused without them.
  if (changed.settings.processes) touched.push(["processes"]);
  if (options.seed !== undefined) touched.push(["seed"]);
  if (options.size !== undefined) touched.push(model.sizeKey(changed.settings).map(String));

  function patch(before: unknown, after: unknown, path: readonly string[]): unknown {
    // Lists and table sources replace the one below, so they are written whole.
    if (!isMap(after) || model.isSource(path, () => after)) return after ?? null;
    const below = isMap(before) ? before : {};
    const keys = Object.keys({ ...after, ...below }).filter((key) =>
      touched.some((steps) => [...path, key].every((step, depth) => depth >= steps.length || steps[depth] === step)),
    );
    return Object.fromEntries(keys.map((key) => [key, patch(below[key], after[key], [...path, key])]));
  }

  const changes = patch(plain(root as Node), changed.settings, []) as object;
  const base = nameFrom(folder, layers[0].file?.path ?? original);
  const document = new Document({ extends: base, ...changes }, { aliasDuplicateObjects: false });
  document.commentBefore = comment.map((line) => ` ${line.replace(/\p{Cc}/gu, " ")}`).join("\n");
  return document.toString();
}
