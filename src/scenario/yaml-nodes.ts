import { type Document, isAlias, isMap, isNode, isScalar, isSeq, Lexer, LineCounter, parseDocument, visit } from "yaml";
import { type Findings, InputError, type Place } from "../tables/problems.js";
import type { Node, Origin, Scalar } from "./nodes.js";

// An alias can stand for itself, or for a list of aliases of lists of aliases.
const DEEPEST = 50;
const MAX_ALIASED_VALUES = 200_000;

/** The parser recurses, and would run out of stack before any value could be counted. */
function checkNesting(text: string, { place, override }: Origin): void {
  let [brackets, dashes, line] = [0, 0, 1];
  for (const token of new Lexer().lex(text)) {
    if (token === "[" || token === "{") brackets++;
    else if (token === "]" || token === "}") brackets--;
    else if (token === "-") dashes++;
    else if (token.includes("\n")) [line, dashes] = [line + token.split("\n").length - 1, 0];
    if (brackets + dashes <= DEEPEST) continue;
    const cause = `values nest more than ${DEEPEST} deep`;
    throw new InputError([{ ...place, ...(!override && { line }), cause, fix: "Close each bracket that is opened." }]);
  }
}

/** What each alias stands for, in one pass: asking an alias searches the whole document each time. */
function aliasTargets(document: Document): Map<unknown, unknown> {
  const [anchors, targets] = [new Map<string, unknown>(), new Map<unknown, unknown>()];
  visit(document, {
    Node: (_, node) => {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return targets;
}

/** The text of a number that would print in another way. */
function spellingOf(item: unknown): string | undefined {
  return isScalar(item) && typeof item.value === "number" && item.source !== String(item.value)
    ? item.source
    : undefined;
}

/** Parses YAML or JSON. Throws when it cannot be read at all, and adds lesser problems to `findings`. */
export function parseYaml(text: string, origin: Origin, findings: Findings): Node {
  checkNesting(text, origin);
  const lines = new LineCounter();
  const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, uniqueKeys: false, schema: "core" });
  const placeOf = (offset = 0): Place =>
    origin.override ? origin.place : { file: origin.place.file, line: lines.linePos(offset).line };
  const [error] = [...document.errors, ...document.warnings];
  if (error) {
    if (error.code === "RESOURCE_EXHAUSTION") {
      const cause = `values nest more than ${DEEPEST} deep`;
      throw new InputError([{ ...placeOf(error.pos[0]), cause, fix: "Check the indentation." }]);
    }
    // What the parser finds after its first error mostly follows from it.
    const cause = error.code === "MULTIPLE_DOCS" ? "a second document begins here" : error.message;
    const fix =
      "Indent with spaces, close each bracket and quotation mark, and quote text that has a colon or a comma.";
    throw new InputError([{ ...placeOf(error.pos[0]), cause: `this is not valid YAML: ${cause}`, fix }]);
  }

  let aliased = 0;
  let targets: Map<unknown, unknown> | undefined;
  const convert = (item: unknown, place: Place, depth: number, inAlias: boolean): Node => {
    if (depth > DEEPEST || (inAlias && ++aliased > MAX_ALIASED_VALUES)) {
      const cause =
        depth > DEEPEST
          ? `values nest more than ${DEEPEST} deep`
          : `aliases stand for too many values; the limit is ${MAX_ALIASED_VALUES.toLocaleString("en-US")}`;
      throw new InputError([{ ...place, cause, fix: "Write the values out, or put a large table in a file." }]);
    }
    const here = { ...origin, place };
    const placeOfItem = (inner: unknown): Place => (isNode(inner) && inner.range ? placeOf(inner.range[0]) : place);
    if (isAlias(item)) {
      targets ??= aliasTargets(document);
      const target = targets.get(item);
      if (target) return convert(target, place, depth + 1, true);
      throw new InputError([
        { ...place, cause: `*${item.source} has no anchor`, fix: `Put &${item.source} above it.` },
      ]);
    }
    if (isSeq(item)) {
      return { ...here, value: item.items.map((inner) => convert(inner, placeOfItem(inner), depth + 1, inAlias)) };
    }
    if (isScalar(item)) {
      const range = item.range ? ([item.range[0], item.range[1]] as const) : undefined;
      return { ...here, value: item.value as Scalar, range, spelling: spellingOf(item) };
    }
    if (!isMap(item)) return { ...here, value: null };
    const entries = new Map<string, Node>();
    for (const pair of item.items) {
      const printed = String(isScalar(pair.key) ? pair.key.value : pair.key);
      const key = spellingOf(pair.key) ?? printed;
      const at = placeOfItem(pair.key);
      const first = entries.get(key)?.place.line;
      if (entries.has(key)) {
        const cause = `the key ${key} is given twice${first === undefined ? "" : `, first on line ${first}`}`;
        findings.errors.push({ ...at, cause, fix: "Keep one, or join what they hold." });
      } else if (pair.value === null && key.includes(":")) {
        // In { size:100 } YAML sees one key with no value, which would remove nothing and say nothing.
        findings.errors.push({ ...at, cause: `"${key}" is read as one word`, fix: "Put a space after the colon." });
      } else if (pair.value === null) {
        const fix = `Write \`${key}: VALUE\`. Numbers take a decimal point and no commas, and a list takes [ ].`;
        findings.errors.push({ ...at, cause: `"${key}" stands alone, with no colon or value`, fix });
      } else {
        const node = convert(pair.value, at, depth + 1, inAlias);
        entries.set(key, key === printed ? node : { ...node, keyNumber: printed });
      }
    }
    return { ...here, value: entries };
  };
  return convert(document.contents, origin.place, 0, false);
}
