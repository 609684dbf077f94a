// YAML reads 01, 1.10 and 1e3 as numbers. Where they name a state or choose rows, they are codes, and keep their spelling.
import type { ModelFormat } from "../models/model.js";
import { findParts, findSchedules, type KeyPath } from "../tables/source-schema.js";
import { child, type Node, nodeAt, plain } from "./nodes.js";

/** Each dimension's states, by the dimension's name in lower case. */
type Declared = ReadonlyMap<string, readonly string[]>;

/** The columns that hold amounts, even where an amount is spelled like a state. */
const AMOUNTS = ["rate", "count", "age", "year", "duration", "parity", "born", "entered"];

const entries = (node: Node | undefined): [string, Node][] => (node?.value instanceof Map ? [...node.value] : []);
const items = (node: Node | undefined): Node[] => (Array.isArray(node?.value) ? node.value : node ? [node] : []);
const written = ({ spelling, value }: Node): string => spelling ?? String(value).trim();

/** The state with this spelling, or else the only one that is the same number, as 01 is for 1. */
function stateFor(text: string, states: readonly string[]): string {
  if (text === "" || states.includes(text)) return text;
  const equal = states.filter((state) => Number(state) === Number(text));
  return equal.length === 1 ? equal[0] : text;
}

/** Turns a value, or each of a list, into text wherever a number would lose the spelling that is meant. */
function respell(node: Node | undefined, states: readonly string[] = []): void {
  for (const item of items(node)) {
    if (typeof item.value !== "number" && typeof item.value !== "string") continue;
    const code = stateFor(written(item), states);
    if (code !== String(item.value).trim()) item.value = code;
  }
}

function renameKeys(node: Node, rename: (key: string, value: Node) => string): void {
  const renamed = entries(node).map(([key, value]): [string, Node] => [rename(key, value), value]);
  if (node.value instanceof Map) node.value = new Map(renamed);
}

class Respeller {
  private readonly allStates: ReadonlySet<string>;

  constructor(
    private readonly declared: Declared,
    private readonly model: ModelFormat,
  ) {
    this.allStates = new Set([...declared.values()].flat());
  }

  /** `dimension` is the one whose states `from`, `to` and `shares` name at this point. */
  visit(node: Node, path: KeyPath, dimension: string): void {
    const isKeyedByDimension = path.length === 2 && (path[0] === "rates" || path[0] === "atBirth");
    const named = child(node, "dimension") ?? child(node, "rate");
    const own = String(isKeyedByDimension ? path[1] : (named?.value ?? dimension));
    if (this.model.isSource(path, () => plain(node)) || child(node, "file")) {
      this.source(node, own);
      return;
    }
    if (Array.isArray(node.value)) for (const [at, item] of node.value.entries()) this.visit(item, [...path, at], own);
    const isShares = path[0] === "atBirth" && path.length > 2 && path.at(-1) === "shares";
    renameKeys(node, (key, value) => (isShares ? stateFor(key, this.statesOf(own) ?? []) : (value.keyNumber ?? key)));
    for (const [key, value] of entries(node)) {
      if (key === "where") this.condition(value);
      else if ((key === "from" || key === "to") && this.statesOf(own)) respell(value, this.statesOf(own));
      else this.visit(value, [...path, key], own);
    }
  }

  private statesOf(name: string): readonly string[] | undefined {
    return this.declared.get(name.toLowerCase());
  }

  /** The `where` of a rule. Its ages and counts stay numbers. */
  private condition(where: Node): void {
    for (const [name, value] of entries(where)) {
      if (name === "mother" || name === "father") this.condition(value);
      else if (this.statesOf(name)) respell(value, this.statesOf(name));
    }
  }

  private source(source: Node, dimension: string): void {
    const given = plain(source);
    const statesIn = (column: string): readonly string[] | undefined =>
      this.statesOf(column === "from" || column === "to" ? dimension : column);
    for (const { path } of findSchedules(given)) {
      for (const [key, value] of entries(nodeAt(source, path))) {
        if (key === "from" || key === "to") respell(value, statesIn(key));
        else this.visit(value, [key], dimension);
      }
    }
    for (const { path, form } of findParts(given)) {
      const part = nodeAt(source, path) as Node;
      const option = (key: string): Node | undefined => (form === "described" ? child(part, key) : undefined);
      const where = new Map(entries(option("where")));
      for (const [column, value] of where) respell(value, statesIn(column));
      const isHeading = (key: string): boolean =>
        this.allStates.has(key) || where.has(key) || entries(option("columns")).some(([heading]) => heading === key);
      for (const row of items(option("rows") ?? part)) {
        renameKeys(row, (key, { keyNumber }) => (keyNumber === undefined || isHeading(key) ? key : keyNumber));
        if (form === "described" && row === part) continue;
        for (const [column, cell] of entries(row)) {
          // A column of states may go by another heading, which only the table's reader knows.
          const looksLikeState = this.allStates.has(written(cell)) && !AMOUNTS.includes(column);
          if (statesIn(column) || where.has(column) || looksLikeState) respell(cell, statesIn(column));
        }
      }
    }
  }
}

/** Gives the codes of a merged scenario their spelling, as text, and so as `run.json` can keep them. */
export function keepCodes(root: Node, model: ModelFormat): void {
  const lists = entries(child(root, "states"));
  for (const [, list] of lists) respell(list);
  const declared = new Map(lists.map(([name, list]) => [name.toLowerCase(), items(list).map(written)]));
  const respeller = new Respeller(declared, model);
  for (const [key, node] of entries(root))
    if (key !== "states" && key !== "processes") respeller.visit(node, [key], "");
}
