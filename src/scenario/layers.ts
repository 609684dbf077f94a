import { dirname, join } from "node:path";
import type { ModelFormat } from "../models/model.js";
import { DEFAULT_MODEL, loadFormat, MODEL_NAMES } from "../models/registry.js";
import { decodeText } from "../tables/files/decode-text.js";
import { suggest } from "../tables/nearest.js";
import { type Findings, InputError, type Place, type Problem } from "../tables/problems.js";
import { absolutePath, isFile, readBytes, shippedNames, shippedPath, shownName } from "./files.js";
import { annotate, child, type Node } from "./nodes.js";
import { newerFormat } from "./scenario.js";
import { parseYaml } from "./yaml-nodes.js";

/** Links can give one file endless names, which a search for a repeated name would not catch. */
const LONGEST_CHAIN = 50;
/** Some 100,000 rows in place. The parser takes far more memory than the text. */
const MAX_SCENARIO_BYTES = 5 * 2 ** 20;

/** One scenario of a chain of `extends`. */
export interface Layer {
  readonly root: Node;
  /** Missing for a scenario in place. */
  readonly file?: { readonly path: string; readonly bytes: Uint8Array; readonly text: string };
}

function stop(problem: Problem): never {
  throw new InputError([problem]);
}

/** A file comes before a shipped name, and that before a folder that holds a scenario.yaml. */
async function findScenario(
  name: string,
  folder: string,
  place: Place | undefined,
  findings: Findings,
): Promise<string> {
  const path = absolutePath(name, folder);
  if (await isFile(path)) return path;
  const inside = join(path, "scenario.yaml");
  const names = await shippedNames();
  if (names.includes(name)) {
    if (await isFile(inside)) {
      const cause = `"${name}" is the shipped scenario, and not the folder of that name`;
      findings.warnings.push({ ...place, cause, fix: `For your own, write ${shownName(inside)}.` });
    }
    return shippedPath(name);
  }
  if (await isFile(inside)) return inside;
  if (/[./\\]/.test(name)) return path;
  const fix = `${suggest(name, names)} Otherwise give a scenario file's path.`;
  return stop({ ...place, cause: `there is no file or shipped scenario "${name}"`, fix });
}

async function readLayer(path: string, namedAt: Place | undefined, findings: Findings): Promise<Layer> {
  const bytes = await readBytes(path, MAX_SCENARIO_BYTES);
  if ("cause" in bytes) stop({ ...namedAt, ...bytes });
  const place = { file: shownName(path) };
  const text = await decodeText(bytes, place.file, { fix: "Save the scenario in UTF-8." }, findings);
  if (text === undefined) throw new InputError(findings.errors);
  return { root: parseYaml(text, { place, folder: dirname(path) }, findings), file: { path, bytes, text } };
}

export function checkFormat(root: Node): void {
  const format = child(root, "format");
  const newer = newerFormat("scenario", format?.value);
  if (newer) stop({ ...format?.place, ...newer });
}

/** A scenario and those that it extends, the scenario itself first. Throws when one cannot be read. */
export async function readLayers(scenario: string | object, findings: Findings): Promise<Layer[]> {
  const folder = process.cwd();
  const layers = [
    typeof scenario === "string"
      ? await readLayer(await findScenario(scenario, folder, undefined, findings), undefined, findings)
      : { root: annotate(scenario, { place: { file: "scenario" }, folder }) },
  ];
  for (;;) {
    const { root } = layers[layers.length - 1];
    if (!(root.value instanceof Map)) {
      const fix = "A scenario has keys such as `start`, `end` and `population`; `lifecourse init` writes an example.";
      stop({ ...root.place, cause: root.value === null ? "the scenario is empty" : "this is not a scenario", fix });
    }
    checkFormat(root);
    const base = child(root, "extends");
    if (base === undefined || base.value === null) return layers;
    if (typeof base.value !== "string") {
      stop({
        ...base.place,
        cause: "`extends` is not one name",
        fix: "Give one path, or one shipped scenario's name.",
      });
    }
    const path = await findScenario(base.value, base.folder, base.place, findings);
    if (layers.some(({ file }) => file?.path === path) || layers.length >= LONGEST_CHAIN) {
      const chain = [...layers.map((layer) => layer.root.place.file), shownName(path)].slice(0, 6).join(" → ");
      stop({ ...base.place, cause: `\`extends\` goes round in a circle: ${chain}`, fix: "Remove one `extends`." });
    }
    layers.push(await readLayer(path, base.place, findings));
  }
}

/** The model that the uppermost layer to name one names. */
export function namedModel(layers: readonly Layer[]): { name: string; place?: Place } {
  const named = layers.map(({ root }) => child(root, "model")).find((node) => node !== undefined);
  if (named?.value instanceof Map || Array.isArray(named?.value)) {
    stop({ ...named.place, cause: "`model` is not one name", fix: `Use one of: ${MODEL_NAMES.join(", ")}.` });
  }
  return { name: String(named?.value ?? DEFAULT_MODEL), place: named?.place };
}

export function modelOf(layers: readonly Layer[]): Promise<ModelFormat> {
  const { name, place } = namedModel(layers);
  return loadFormat(name, place);
}
