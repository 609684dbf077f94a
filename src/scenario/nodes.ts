import type { ModelFormat } from "../models/model.js";
import type { Place } from "../tables/problems.js";
import { fileKeys, isMap, type KeyPath } from "../tables/source-schema.js";

/** Where a value was written. */
export interface Origin {
  readonly place: Place;
  /** What a relative path in it starts from. */
  readonly folder: string;
  /** It comes from the command line. */
  readonly override?: boolean;
}

export type Scalar = string | number | boolean | null;

/** A value of a scenario that remembers where it was written, through `extends` and overrides. */
export interface Node extends Origin {
  value: Scalar | Node[] | Map<string, Node>;
  /** Where a scalar begins and ends in its file's text. */
  readonly range?: readonly [number, number];
  /** A number as it was typed, where that is not how it prints, as with 01 and 1.10. */
  readonly spelling?: string;
  /** Where the key that holds this value was typed in such a way: how that number prints. */
  readonly keyNumber?: string;
}

export function child({ value }: Node, key: string | number): Node | undefined {
  if (value instanceof Map) return value.get(String(key));
  return Array.isArray(value) ? value[Number(key)] : undefined;
}

export function nodeAt(root: Node, path: KeyPath): Node | undefined {
  return path.reduce<Node | undefined>((node, key) => node && child(node, key), root);
}

/** The place of the key, or of the nearest one above it that exists. */
export function placeAt(root: Node, path: KeyPath): Place {
  return nodeAt(root, path)?.place ?? placeAt(root, path.slice(0, -1));
}

/** One that overrides may change, without touching the original. */
export function copyOf(node: Node): Node {
  const { value } = node;
  if (value instanceof Map) return { ...node, value: new Map([...value].map(([key, item]) => [key, copyOf(item)])) };
  return { ...node, value: Array.isArray(value) ? value.map(copyOf) : value };
}

/** The bare value. A key whose value is null is not there. */
export function plain({ value }: Node): unknown {
  if (Array.isArray(value)) return value.map(plain);
  if (!(value instanceof Map)) return value;
  return Object.fromEntries([...value].flatMap(([key, node]) => (node.value === null ? [] : [[key, plain(node)]])));
}

/** A value that was given in place, with one origin for all of it. */
export function annotate(value: unknown, origin: Origin): Node {
  if (Array.isArray(value)) return { ...origin, value: value.map((item) => annotate(item, origin)) };
  if (value instanceof Date) return { ...origin, value: value.toJSON()?.slice(0, 10) ?? String(value) };
  if (!isMap(value)) return { ...origin, value: (value ?? null) as Scalar };
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return { ...origin, value: new Map(entries.map(([key, item]) => [key, annotate(item, origin)])) };
}

/** The nodes that name a table's file. */
export function fileNodes(node: Node, model: ModelFormat, path: KeyPath = []): (Node & { value: string })[] {
  if (model.isSource(path, () => plain(node))) {
    return fileKeys(plain(node))
      .map((key) => nodeAt(node, key))
      .filter((found): found is Node & { value: string } => typeof found?.value === "string" && found.value !== "");
  }
  return node.value instanceof Map || Array.isArray(node.value)
    ? [...node.value.entries()].flatMap(([key, below]) => fileNodes(below, model, [...path, key]))
    : [];
}
