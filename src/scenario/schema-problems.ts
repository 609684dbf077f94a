import { z } from "zod";
import { LARGEST_NUMBER } from "../tables/cells.js";
import { suggest } from "../tables/nearest.js";
import type { Problem } from "../tables/problems.js";
import { SHAPES } from "../tables/shapes.js";
import type { KeyPath } from "../tables/source-schema.js";
import { type Node, nodeAt, placeAt } from "./nodes.js";

type Issue = z.core.$ZodIssue;

const KINDS: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list, as in [a, b]",
  object: "a map of keys, as in { key: value } or {}",
  record: "a map of keys, as in { key: value }",
};

/** The forms of map that the schema takes at `path`. */
function formsAt(schema: z.core.$ZodType | undefined, path: KeyPath): z.ZodObject[] {
  if (schema === undefined) return [];
  const checkedByCode = SHAPES.get(schema);
  if (checkedByCode) return formsAt(checkedByCode.shape() as z.ZodType, path);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => formsAt(option, path));
  if (schema instanceof z.ZodArray) return typeof path[0] === "number" ? formsAt(schema.element, path.slice(1)) : [];
  if (schema instanceof z.ZodRecord) return typeof path[0] === "string" ? formsAt(schema.valueType, path.slice(1)) : [];
  if (schema instanceof z.ZodPipe) return formsAt(schema.in, path);
  if (schema instanceof z.ZodObject)
    return path.length === 0 ? [schema] : formsAt(schema.shape[path[0]], path.slice(1));
  const { def } = schema._zod;
  return "innerType" in def ? formsAt(def.innerType as z.core.$ZodType, path) : [];
}

/** The keys that the map at `path` may have. Where it has several forms, a fixed value such as `schedule` picks one. */
function keysAt(schema: z.ZodType, path: KeyPath, root: Node): string[] {
  const forms = formsAt(schema, path);
  const fixedKeys = ({ shape }: z.ZodObject): string[] =>
    Object.keys(shape).filter((key) => shape[key] instanceof z.ZodLiteral);
  const named = forms.filter((form) =>
    fixedKeys(form).some((key) => form.shape[key].values.has(nodeAt(root, [...path, key])?.value)),
  );
  const meant = named.length > 0 ? named : forms.filter((form) => fixedKeys(form).length === 0);
  const has = (key: string): boolean => nodeAt(root, [...path, key]) !== undefined;
  const begun = meant.filter(({ shape }) => Object.keys(shape).some(has));
  return (begun.length > 0 ? begun : meant).flatMap(({ shape }) => Object.keys(shape));
}

function shown({ value }: Node): string {
  if (value instanceof Map) return "a map";
  if (Array.isArray(value)) return value.length === 0 ? "an empty list" : "a list";
  if (typeof value !== "string") return value === null ? "empty" : String(value);
  return `"${value.length > 60 ? `${value.slice(0, 60)}…` : value}"`;
}

const isWrongKind = ({ code, path }: Issue): boolean =>
  path.length === 0 && (code === "invalid_type" || code === "invalid_value" || code === "invalid_union");

/** What would have been taken, for the issues that can say so. */
function wanted(issue: Issue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return KINDS[issue.expected];
    case "invalid_value":
      return issue.values.join(" or ");
    case "invalid_union":
      return [...new Set(issue.errors.flatMap(([first]) => wanted(first) ?? []))].join(", or ");
    case "too_small":
      if (issue.origin === "array") return "a list with at least one item";
      if (issue.origin === "string") return "text that is not empty";
      return issue.inclusive ? `a number that is ${issue.minimum} or more` : `a number above ${issue.minimum}`;
    case "too_big":
      if (!issue.message.startsWith("Too big")) return undefined;
      return issue.inclusive ? `a number up to ${issue.maximum}` : `a number below ${issue.maximum}`;
    default:
      return undefined;
  }
}

function explain(issue: Issue, above: KeyPath, schema: z.ZodType, root: Node): Problem[] {
  const path = [...above, ...(issue.path as KeyPath)];
  if (issue.code === "unrecognized_keys") {
    const known = keysAt(schema, path, root);
    return issue.keys.map((key) => ({
      ...placeAt(root, [...path, key]),
      cause: `unknown key ${[...path, key].join(".")}`,
      fix: suggest(key, known, Infinity),
    }));
  }
  if (issue.code === "invalid_union") {
    const meant = issue.errors.find((issues) => !issues.some(isWrongKind));
    if (meant) return meant.flatMap((inner) => explain(inner, path, schema, root));
  }
  const node = nodeAt(root, path);
  const name = path.join(".");
  const message = issue.code === "invalid_key" ? issue.issues[0].message : issue.message;
  const kind = wanted(issue);
  const fix = kind ? `Give ${kind}.` : `${message[0].toUpperCase()}${message.slice(1)}.`;
  const place = placeAt(root, path);
  if (node === undefined) return [{ ...place, cause: `${name} is missing`, fix: `Add \`${path.at(-1)}\`. ${fix}` }];
  if (issue.code === "invalid_key") return [{ ...place, cause: `unknown key ${name}`, fix }];
  const asGiven = issue.code === "custom" && node.value instanceof Map;
  return [{ ...place, cause: asGiven ? `${name} cannot be used as it is` : `${name} cannot be ${shown(node)}`, fix }];
}

/** The schema passes over a key named __proto__ in silence. */
function hiddenKeys({ value }: Node, path: KeyPath): Problem[] {
  if (!(value instanceof Map || Array.isArray(value))) return [];
  return [...value.entries()].flatMap(([key, node]) =>
    key === "__proto__"
      ? [{ ...node.place, cause: `${[...path, key].join(".")} cannot be a key`, fix: "Rename it." }]
      : hiddenKeys(node, [...path, key]),
  );
}

/** Numbers that would overflow in a model's sums, whatever their key. */
export function outsizedNumbers({ value, place }: Node, path: KeyPath = []): Problem[] {
  if (value instanceof Map || Array.isArray(value)) {
    return [...value.entries()].flatMap(([key, node]) => outsizedNumbers(node, [...path, key]));
  }
  if (typeof value !== "number" || Math.abs(value) <= LARGEST_NUMBER || path[0] === "seed" || path[0] === "name")
    return [];
  const cause = `${path.join(".")} is ${value}, which is too large to compute with`;
  return [{ ...place, cause, fix: "Give a number between -1e18 and 1e18." }];
}

/** What the schema finds wrong with `given`, the bare value of `root`, in the user's terms and at the user's lines. */
export function schemaProblems(schema: z.ZodType, given: unknown, root: Node): Problem[] {
  const issues = schema.safeParse(given).error?.issues ?? [];
  return [...hiddenKeys(root, []), ...issues.flatMap((issue) => explain(issue, [], schema, root))];
}
