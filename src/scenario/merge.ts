import type { ModelFormat } from "../models/model.js";
import { suggest } from "../tables/nearest.js";
import { type Findings, InputError, type Problem } from "../tables/problems.js";
import { findParts, type KeyPath } from "../tables/source-schema.js";
import { child, type Node, type Origin, plain } from "./nodes.js";
import { parseYaml } from "./yaml-nodes.js";

/** A list laid over named entries replaces only those that were listed: dropping the rest unseen would change results. */
function keepingNamed(below: Node | undefined, above: Node, model: ModelFormat, path: KeyPath): Node {
  if (!(below?.value instanceof Map && Array.isArray(above.value) && above.value.length > 0)) return above;
  if (!model.keepsNamed?.(path)) return above;
  const named = [...below.value].filter(([name]) => !/^\d+$/.test(name));
  return { ...above, value: new Map([...named, ...above.value.map((node, at): [string, Node] => [`${at}`, node])]) };
}

/** Maps merge, lists and table sources replace, and null removes. */
export function merge(
  below: Node | undefined,
  above: Node,
  model: ModelFormat,
  findings: Findings,
  path: KeyPath = [],
): Node {
  if (!(above.value instanceof Map) || model.isSource(path, () => plain(above)))
    return keepingNamed(below, above, model, path);
  const entries = new Map(below?.value instanceof Map ? below.value : []);
  const present = new Set(entries.keys());
  for (const [key, node] of above.value) {
    if (node.value !== null)
      for (const other of model.displaces?.([...path, key], [...present]) ?? []) entries.delete(other);
  }
  for (const [key, node] of above.value) {
    if (node.value !== null) entries.set(key, merge(entries.get(key), node, model, findings, [...path, key]));
    else entries.delete(key);
    if (node.value === null && !present.has(key) && node.range && node.range[0] === node.range[1]) {
      findings.warnings.push({
        ...node.place,
        cause: `${[...path, key].join(".")} has no value, so it is left out`,
        fix: `Give it a value, or remove it. \`${key}: {}\` switches a block on with its defaults.`,
      });
    }
  }
  return { ...above, value: entries };
}

export function flagOrigin(flag: string): Origin {
  return { place: { file: flag }, folder: process.cwd(), override: true };
}

/** Puts `value` at `path`, making the maps on the way, or removes what is there if it is null. */
export function assign(root: Node, path: KeyPath, value: Node, model: ModelFormat, findings: Findings): void {
  const refuse = (problem: Problem): void => {
    findings.errors.push({ ...value.place, ...problem });
  };
  const removing = value.value === null;
  let node = root;
  for (const [depth, step] of path.entries()) {
    const key = String(step);
    const above = path.slice(0, depth);
    const last = depth === path.length - 1;
    const isPosition = /^\d+$/.test(key);
    const [part] = model.isSource(above, () => plain(node)) && !isPosition && !removing ? findParts(plain(node)) : [];
    if (part?.path.length === 0 && part.form !== "described") {
      // `rates.death.per=1000` adds to a source that was only a path, or only rows.
      node.value = new Map([[part.form, { ...node }]]);
    }
    const parent = node.value;
    let next = last ? keepingNamed(child(node, key), value, model, path) : child(node, key);
    if (removing && child(node, key) === undefined) {
      const hint = parent instanceof Map ? suggest(key, [...parent.keys()]) : "";
      const cause = `there is no ${[...above, key].join(".")} to remove`;
      findings.warnings.push({ ...value.place, cause, ...(hint.endsWith("?") && { fix: hint }) });
      return;
    }
    if (next === undefined || (!last && next.value === null)) {
      next = { ...flagOrigin(value.place.file), value: path[depth + 1] === "0" ? [] : new Map() };
    }
    if (parent instanceof Map) {
      for (const other of removing ? [] : (model.displaces?.([...above, key], [...parent.keys()]) ?? [])) {
        // A size given by an earlier flag was meant for this population, whatever the order of the flags.
        if (!(other === "size" && parent.get(other)?.override)) parent.delete(other);
      }
      if (last && removing) parent.delete(key);
      else parent.set(key, next);
    } else if (!Array.isArray(parent)) {
      refuse({
        cause: `${above.join(".")} is a single value, with no "${key}" in it`,
        fix: `Set ${above.join(".")} as a whole.`,
      });
      return;
    } else if (!isPosition || Number(key) > parent.length) {
      const fix = `Give a position counted from 0; ${parent.length} adds an item.`;
      refuse({ cause: `${above.join(".")} is a list of ${parent.length}, with no item "${key}"`, fix });
      return;
    } else if (last && removing) parent.splice(Number(key), 1);
    else parent[Number(key)] = next;
    node = next;
  }
}

/** Applies one `--set PATH=VALUE`. A relative path in the value starts from `folder`. */
export function applyOverride(root: Node, text: string, model: ModelFormat, findings: Findings, folder: string): void {
  const origin = { ...flagOrigin(`--set ${text}`), folder };
  const refuse = (cause: string, fix: string): void => {
    findings.errors.push({ ...origin.place, cause, fix });
  };
  const equals = text.indexOf("=");
  const path = text
    .slice(0, Math.max(equals, 0))
    .trim()
    .replace(/\[(\d+)\]/g, ".$1")
    .split(".");
  const given = text.slice(equals + 1);
  if (path.includes("")) refuse("this is not PATH=VALUE", "Write it as in --set population.size=5000.");
  // An unset shell variable must not take a table out of the run.
  else if (given.trim() === "") refuse("the value is empty", "Give a value, or null to remove the key.");
  else if (path[0] === "extends" || path[0] === "model") {
    refuse(`\`${path[0]}\` cannot be overridden`, "Change it in the scenario file.");
  } else {
    try {
      assign(root, path, parseYaml(given, origin, findings), model, findings);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      findings.errors.push(...error.problems);
    }
  }
}
