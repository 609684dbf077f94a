// Reads the source of a function that has been offered to the compiler.
import { type Code, type Offer, offerOf } from "./compilable.js";
import { Parser, UnknownSyntax } from "./parser.js";
import type { FunctionSyntax } from "./syntax.js";

export const GLOBALS = new Set(["Error", "Math", "Number", "Int32Array", "Float64Array", "Uint8Array"]);

/** A function that the compiler can translate. */
export interface Source extends FunctionSyntax {
  readonly name: string;
  /** What its file's names stand for. */
  readonly constants: ReadonlyMap<string, unknown>;
  /** Its local names that are assigned after they are declared. */
  readonly reassigned: ReadonlySet<string>;
  /** Its count of tokens. */
  readonly size: number;
}

const sources = new Map<Code, Source | string>();
const constantsOfOffers = new Map<Offer, ReadonlyMap<string, unknown>>();

/** Pairs the names in the offer's lists with their values, so that it holds however a bundler has renamed them. */
function constantsOf(offer: Offer): ReadonlyMap<string, unknown> {
  const known = constantsOfOffers.get(offer);
  if (known !== undefined) return known;
  const constants = new Map<string, unknown>([
    ["undefined", undefined],
    ["Infinity", Infinity],
    ["NaN", Number.NaN],
  ]);
  for (const list of offer.uses ? [offer.code, offer.uses] : [offer.code]) {
    const values = list();
    const { body } = new Parser(String(list), { has: () => true }).function();
    const items = body.type === "Return" && body.value?.type === "Array" ? body.value.items : [];
    for (const [index, item] of items.entries()) {
      if (item.type === "Identifier" && typeof values[index] !== "string") constants.set(item.name, values[index]);
    }
  }
  constantsOfOffers.set(offer, constants);
  return constants;
}

function read(code: Code, offer: Offer): Source | string {
  try {
    const constants = constantsOf(offer);
    const parser = new Parser(String(code), constants);
    const { parameters, body } = parser.function();
    const { named, declared, reassigned, tokens } = parser;
    for (const name of named) {
      if (declared.has(name)) continue;
      if (reassigned.has(name) || !(constants.has(name) || GLOBALS.has(name))) return `names ${name}`;
    }
    return { name: code.name.replace(/\W/g, ""), parameters, body, constants, reassigned, size: tokens.length };
  } catch (error) {
    if (error instanceof UnknownSyntax) return `has ${error.message}`;
    throw error;
  }
}

/** Undefined for code that was not offered, and the reason where it was offered and cannot be translated. */
export function sourceOf(code: unknown): Source | string | undefined {
  const offer = offerOf(code);
  if (offer === undefined) return undefined;
  const source = sources.get(code as Code) ?? read(code as Code, offer);
  sources.set(code as Code, source);
  return source;
}
