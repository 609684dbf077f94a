import type { Pick } from "./campaign.js";

export const upTo = (count: number): number[] => [...Array(count).keys()];

/** Every object has these, so a lookup in a plain one finds something. */
export const INHERITED = ["__proto__", "constructor", "toString", "valueOf", "hasOwnProperty", "length"];

export const NUMBERS = [0, 1, 2, 3, -1, 0.5, 0.999999, 1e-9, 1e-300, 5e-324, 17, 99, 150, 1999.5, 2003, 1e9, 1e308];

export const TIMES = [
  ..."0-0 0-4 5-1 20-24 85+ 0+ <1 <0 [20,25) [5,5) 0.5-0.5 1-Apr Oct-14 15-49.5 2000+ 2000-2004 2004-2000".split(" "),
  ..."2001-02-29 2000-02-29 0000-01-01 9999-12-31 2000-13-01 01/02/2001 31/12/1999 1/2/03 20010101 -2000".split(" "),
  ...["1 Jan 2001", "under 5", "100 and over", `${"9".repeat(400)}+`, `1-${"9".repeat(400)}`, "9".repeat(400)],
];

const CELLS = [
  ...NUMBERS.map(String),
  ...TIMES,
  ...INHERITED,
  ...["", "", "", " ", "NA", ".", ":", "…", "-", "-0", "-1e308", "1e999", "Inf", "0x10", "1,5", "1.234,5", "1 000"],
  ...["5%", "total", "all", "female", "M", "yes", "true", '"', '"a\nb"', "=1+1", "#", "*", "é", "１２", "\0", "$&"],
];

const DELIMITER = /([,\t;]| +)/;

/** Edits of a table's lines, each of which says what it did. */
const LINE_EDITS: ((lines: string[], at: number, pick: Pick) => unknown)[] = [
  (lines, at) => ["drop", lines.splice(at, 1)],
  (lines, at) => ["repeat", lines.splice(at, 0, lines[at])],
  (lines, at) => ["cut after", lines.splice(at + 1).length],
  (lines, at, pick) => [
    "move to",
    lines.splice(pick(upTo(lines.length)), 0, ...lines.splice(at, 1)) && lines.join("\n"),
  ],
  (lines, at, pick) => ["insert", lines.splice(at, 0, pick(CELLS)) && lines[at]],
  (lines, at, pick) => {
    lines[at] += pick([",", "\t", " "]) + pick(CELLS);
    return lines[at];
  },
  (lines, at, pick) => {
    const column = 2 * pick(upTo(Math.ceil(lines[at].split(DELIMITER).length / 2)));
    const cell = pick([undefined, pick(CELLS), pick(CELLS)]);
    for (const row of upTo(lines.length).slice(cell === undefined ? 0 : Math.max(at, 1))) {
      const parts = lines[row].split(DELIMITER);
      if (cell === undefined) parts.splice(Math.max(column - 1, 0), 2);
      else if (column < parts.length) parts[column] = cell;
      lines[row] = parts.join("");
    }
    return ["column", column / 2, cell ?? "dropped"];
  },
];

function changeCell(lines: string[], at: number, pick: Pick): string {
  const parts = lines[at].split(DELIMITER);
  const neighbour = pick(
    pick(lines)
      .split(DELIMITER)
      .filter((_, place) => place % 2 === 0),
  );
  const place = 2 * pick(upTo(Math.ceil(parts.length / 2)));
  const alike = Number.isFinite(Number(parts[place])) ? String(pick(NUMBERS)) : neighbour;
  parts[place] = pick([pick(CELLS), pick(CELLS), alike, alike, neighbour]);
  lines[at] = parts.join("");
  return lines[at];
}

/** One byte changed, put in or taken out, or the end cut off. */
export function damageBytes(content: string | Uint8Array, pick: Pick, edits: unknown[]): Uint8Array {
  const bytes = [...Buffer.from(content)];
  const at = pick(upTo(bytes.length)) ?? 0;
  const byte = pick([pick(upTo(256)), pick([...Buffer.from("\0\n\r\t \"',;:.-+[]{}&*!|>#09e")])]);
  const [removed, ...added] = pick([[1, byte], [1, byte], [0, byte], [1], [bytes.length]]);
  edits.push({ at, removed, added, after: Buffer.from(bytes.slice(Math.max(at - 25, 0), at)).toString("latin1") });
  return Uint8Array.from(bytes.toSpliced(at, removed, ...added));
}

/** A table after one or two edits of its cells, lines or bytes, which are added to `edits`. */
export function damageTable(text: string, pick: Pick, edits: unknown[]): string | Uint8Array {
  if (pick(upTo(7)) === 0) return damageBytes(text, pick, edits);
  const lines = text.trimEnd().split("\n");
  for (let left = pick([1, 1, 2]); left > 0 && lines.length > 0; left--) {
    const at = pick(upTo(lines.length));
    edits.push([at + 1, pick([changeCell, pick(LINE_EDITS)])(lines, at, pick)]);
  }
  return `${lines.join("\n")}\n`;
}

const OTHER_VALUES = [
  ...[null, true, false, "", " ", "text", "1", "all", "female", "M", "marital", "death", "a\nb", "\0", ".", "/"],
  ...[Number.NaN, Infinity, -Infinity, -1e308, -0, 2 ** 53, "2000-02-30", "2001-07-01", "20-24", ...INHERITED],
  ...[[], [[]], [null], [1, 1], ["a", "a"], [{}], {}, { 2000: 0 }, { 2000: 1e308, 2001: -1e308 }, { rows: [{}] }],
  ...[{ file: 1 }, { schedule: {} }, { toString: 1 }, [{ toString: 1, valueOf: 1 }], { ["9".repeat(400)]: 1 }],
];

/** The way to every value inside `value`. */
export function pathsIn(value: unknown): string[][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => [[key], ...pathsIn(item).map((path) => [key, ...path])]);
}

export const valueAt = (root, path: readonly string[]) => path.reduce((value, key) => value[key], root);

/** Something to put in the place of `old`: often of its own kind, so that it gets past the schema. */
export function otherValue(old: unknown, root: object, pick: Pick): unknown {
  const anywhere = valueAt(root, pick(pathsIn(root)));
  const alike = typeof old === "number" ? pick([...NUMBERS, -old, old + 1, -1e308]) : pick([anywhere, pick(TIMES)]);
  return structuredClone(pick([alike, alike, pick(OTHER_VALUES), pick([anywhere, pick(OTHER_VALUES)])]));
}

/** A copy with one or two of its numbers at an extreme. Many such scenarios are valid, and so reach the models. */
export function stretchNumbers<Root extends object>(original: Root, pick: Pick, edits: unknown[]): Root {
  const root = structuredClone(original);
  const paths = pathsIn(root).filter((path) => typeof valueAt(root, path) === "number");
  for (let left = pick([1, 1, 2]); left > 0; left--) {
    const [path, value] = [pick(paths), pick([...NUMBERS, 0, 0, 1, 1, 1e308, -1e308, 1000, -1000])];
    valueAt(root, path.slice(0, -1))[path.at(-1)] = value;
    edits.push(`${path.join(".")}=${value}`);
  }
  return root;
}

/** A copy with one or two values changed, removed, renamed or added, which are added to `edits`. */
export function damageKeys<Root extends object>(original: Root, pick: Pick, edits: unknown[]): Root {
  const root = structuredClone(original);
  for (let left = pick([1, 1, 2]); left > 0; left--) {
    const path = pick(pathsIn(root));
    if (path === undefined) break;
    const [parent, key] = [valueAt(root, path.slice(0, -1)), path.at(-1)];
    const how = pick(["change", "change", "change", "change", "change", "remove", "rename", "add"]);
    const value = how === "rename" ? parent[key] : otherValue(parent[key], root, pick);
    const keeps = how === "change" || Array.isArray(parent);
    const name = keeps ? key : pick([pick(INHERITED), pick(pathsIn(root)).at(-1), pick(["", "0", "1.5", "age"])]);
    if (how === "remove" && Array.isArray(parent)) parent.splice(Number(key), 1);
    else if (how === "remove" || how === "rename") delete parent[key];
    const own = { value, enumerable: true, writable: true, configurable: true };
    if (how !== "remove") Object.defineProperty(parent, name, own);
    edits.push(how === "remove" ? [how, path.join(".")] : [how, path.join("."), name, structuredClone(value)]);
  }
  return root;
}
