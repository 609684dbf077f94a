import { createHash } from "node:crypto";
import { type Job, MODULE_HASHES } from "./job.js";

// What JSON lacks is written as a list that starts with MARK. So is a real list that starts with it.
const MARK = "$";
const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array };

/** Makes plain data fit for JSON. A typed array becomes a list of numbers, or with `asText` its bytes in base 64. */
export function pack(value: unknown, asText?: (array: ArrayBufferView) => string): unknown {
  const packItem = (item: unknown): unknown => pack(item, asText);
  if (value === undefined) return [MARK, "undefined"];
  if (Object.is(value, -0)) return [MARK, "number", "-0"];
  if (typeof value === "number") return Number.isFinite(value) ? value : [MARK, "number", String(value)];
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (Array.isArray(value)) {
    const items = Array.from(value, packItem);
    return value[0] === MARK ? [MARK, "list", items] : items;
  }
  const prototype = Object.getPrototypeOf(value);
  if (prototype === null || prototype === Object.prototype) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, packItem(item)]));
  }
  const kind: string = prototype.constructor.name;
  if (Object.hasOwn(ARRAYS, kind)) {
    return [MARK, kind, asText?.(value as Float64Array) ?? Array.from(value as Float64Array, packItem)];
  }
  throw new TypeError(`A job must be plain data, but this one holds a ${kind}.`);
}

/** The inverse of `pack`. */
export function unpack(value: unknown): unknown {
  if (value === null || typeof value !== "object") return value;
  if (!Array.isArray(value)) return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unpack(item)]));
  if (value[0] !== MARK) return value.map(unpack);
  const [, kind, content] = value;
  if (kind === "undefined") return undefined;
  if (kind === "number") return Number(content);
  if (typeof content === "string" && Object.hasOwn(ARRAYS, kind)) {
    // The copy starts at the beginning of its buffer, as a wider array needs.
    return new ARRAYS[kind as keyof typeof ARRAYS](new Uint8Array(Buffer.from(content, "base64")).buffer);
  }
  if (Array.isArray(content)) {
    if (kind === "list") return content.map(unpack);
    if (Object.hasOwn(ARRAYS, kind)) return new ARRAYS[kind as keyof typeof ARRAYS](content.map(unpack) as number[]);
  }
  throw new SyntaxError("This is not a job: it holds a value of an unknown kind.");
}

const sha256 = (text: string): string => createHash("sha256").update(text).digest("hex");

const encoded = new WeakMap<object, { readonly text: string; readonly hash: string }>();

function withoutPlaces(this: object, key: string, value: unknown): unknown {
  return key === "place" && ("formula" in this || "sums" in this) ? undefined : value;
}

function encodeInputs(inputs: Job["inputs"]): { readonly text: string; readonly hash: string } {
  let known = encoded.get(inputs);
  if (!known) {
    const packed = pack(inputs) as Readonly<Record<string, unknown>>;
    // The limit changes no result, so an experiment that it stopped goes on from its kept runs once it is raised. Nor
    // does the place where a formula or a table was written. Users' settings are taken whole.
    const { maxMemory: _, processes = pack(undefined), ...work } = packed;
    const hash = sha256(JSON.stringify(work, withoutPlaces) + JSON.stringify(processes));
    known = { text: JSON.stringify(packed), hash };
    encoded.set(inputs, known);
  }
  return known;
}

/** JSON that keeps Infinity, NaN, undefined and typed arrays. */
export function encodeJob({ version, model, seed, inputs, modules, part }: Job): string {
  return `${JSON.stringify({ version, model, seed, modules, part }).slice(0, -1)},"inputs":${encodeInputs(inputs).text}}`;
}

/** Throws a SyntaxError for text that is not a job. */
export function decodeJob(text: string): Job {
  const { version, model, seed, inputs, modules, part } = JSON.parse(text) ?? {};
  const isSeed = typeof seed === "number" || typeof seed === "string";
  if (typeof version !== "string" || typeof model !== "string" || !isSeed || typeof inputs !== "object" || !inputs) {
    throw new SyntaxError("This is not a job: it needs a version, a model, a seed and inputs.");
  }
  const hashes = MODULE_HASHES.optional().safeParse(modules);
  if (!hashes.success) throw new SyntaxError("This is not a job: each of its modules needs a name and a hash.");
  return {
    version,
    model,
    seed,
    inputs: unpack(inputs) as Job["inputs"],
    ...(hashes.data && { modules: hashes.data }),
    ...(part !== undefined && { part }),
  };
}

/** The same for the same work, in any process: 64 hexadecimal digits. */
export function jobKey({ version, model, seed, inputs, modules = [], part }: Job): string {
  const code = modules.map(({ name, sha256 }) => [name, sha256]);
  return sha256(
    JSON.stringify([version, model, seed, encodeInputs(inputs).hash, ...code, ...(part === undefined ? [] : [part])]),
  );
}
