// Lays a scenario's `processes.NAME` over the defaults that a user's process declares.
import type { Process } from "../processes/user/types.js";
import { nearest, suggest } from "../tables/nearest.js";
import type { Findings, Problem } from "../tables/problems.js";
import { child, type Node, plain } from "./nodes.js";

type Settings = Readonly<Record<string, unknown>>;

const SCALAR_KINDS: Readonly<Record<string, string>> = { number: "a number", string: "text", boolean: "true or false" };

function isPlainMap(value: unknown): value is Settings {
  return typeof value === "object" && value !== null && [null, Object.prototype].includes(Object.getPrototypeOf(value));
}

/** Undefined for null, and for what a scenario cannot hold. */
function kindOf(value: unknown): string | undefined {
  if (Array.isArray(value)) return "a list";
  return isPlainMap(value) ? "a map of keys" : SCALAR_KINDS[typeof value];
}

/** The limit on depth also stops at a value that holds itself. */
function isData(value: unknown, depth = 0): boolean {
  if (value === null) return true;
  if (kindOf(value) === undefined || depth > 20) return false;
  return typeof value !== "object" || Object.values(value).every((item) => isData(item, depth + 1));
}

const hasDefaults = ({ settings }: Process): boolean => isPlainMap(settings) && isData(settings);

/** Why `value` is no Process, if it is none. `subject` is what the message calls it. */
export function shapeProblem(value: unknown, subject: string): Problem | undefined {
  const process = value as Process | undefined;
  if (typeof value !== "object" || typeof process?.name !== "string" || typeof process.setUp !== "function") {
    const fix = "A process is an object with a name and a function setUp(world, settings), with a capital U.";
    return { cause: `${subject} is ${value === undefined ? "missing" : "not a process"}`, fix };
  }
  // A process whose setUp takes no settings may keep anything it likes in a field of that name.
  if (process.settings === undefined || hasDefaults(process) || process.setUp.length < 2) return undefined;
  const fix = "Give a map of numbers, text, true, false, null, lists and maps, as in `settings: { rate: 0.1 }`.";
  return { cause: `the settings of the process "${process.name}" are not plain data`, fix };
}

/** Runs share their settings, so a process that changed them would change the runs after it. */
export function deepFreeze<Data>(data: Data): Data {
  if (typeof data === "object" && data !== null) for (const item of Object.values(data)) deepFreeze(item);
  return Object.freeze(data);
}

/** A default of null takes any value, and an empty map within the settings takes any keys. */
function overlay(fallback: unknown, node: Node | undefined, path: readonly string[], findings: Findings): unknown {
  if (node === undefined || node.value === null) return structuredClone(fallback);
  const [given, wanted, name] = [plain(node), kindOf(fallback), path.join(".")];
  if (wanted !== undefined && kindOf(given) !== wanted) {
    const cause = `${name} cannot be ${JSON.stringify(given).slice(0, 60)}`;
    findings.errors.push({ ...node.place, cause, fix: `Give ${wanted}, as its default is.` });
  } else if (Array.isArray(fallback) && Array.isArray(node.value)) {
    const [kind, ...others] = new Set(fallback.map(kindOf));
    for (const [at, item] of node.value.entries()) {
      if (kind === undefined || others.length > 0 || kindOf(plain(item)) === kind) continue;
      const cause = `${name}.${at} cannot be ${JSON.stringify(plain(item)).slice(0, 60)}`;
      findings.errors.push({ ...item.place, cause, fix: `Give ${kind}, as in the default list.` });
    }
  } else if (isPlainMap(fallback) && node.value instanceof Map) {
    const known = Object.keys(fallback);
    if (known.length === 0 && path.length > 2) return given;
    for (const [key, { place }] of node.value) {
      if (known.includes(key)) continue;
      findings.errors.push({ ...place, cause: `unknown key ${name}.${key}`, fix: suggest(key, known) });
    }
    return Object.fromEntries(
      known.map((key) => [key, overlay(fallback[key], child(node, key), [...path, key], findings)]),
    );
  }
  return given;
}

/** The whole settings of each process, by its name. Faults go to `findings`. */
export function processSettings(
  root: Node,
  processes: readonly Process[],
  findings: Findings,
): Record<string, Settings> {
  const block = child(root, "processes");
  const entries = processes.map((process) => {
    const node = block && child(block, process.name);
    const defaults = hasDefaults(process) ? process.settings : {};
    // The schema reports an entry that is no map.
    const given = node?.value instanceof Map ? node : undefined;
    return [process.name, overlay(defaults, given, ["processes", process.name], findings)];
  });
  return deepFreeze(Object.fromEntries(entries));
}

/** A problem for each `processes.NAME` whose process is not among `processes`. */
export function missingProcesses(root: Node, processes: readonly Process[]): Problem[] {
  const block = child(root, "processes")?.value;
  const names = processes.map(({ name }) => name);
  return [...(block instanceof Map ? block : [])]
    .filter(([name]) => !names.includes(name))
    .map(([name, { place }]) => ({
      ...place,
      cause: `the scenario has settings for the process "${name}", which is not loaded`,
      fix: `${nearest(name, names) ? `${suggest(name, names)} Otherwise name` : "Name"} its module with --process FILE.mjs, or in the library's option \`processes\`.`,
    }));
}
