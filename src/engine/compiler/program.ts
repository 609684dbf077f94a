// Follows calls from a run's entry points, and writes one function for each method and set of fixed objects.
import { type Code, isAlwaysInlined } from "./compilable.js";
import { braced, Draft } from "./draft.js";
import type { Linker } from "./expressions.js";
import { type Assumptions, Facts, isObject } from "./facts.js";
import { type Source, sourceOf } from "./source.js";
import { Body } from "./statements.js";
import { expression, isSettled, literal, NOTHING, unknown, type Value } from "./values.js";

/** A function of up to this many syntax nodes is copied into its callers unseen. */
const TINY_SOURCE = 24;
/** So is one whose translation has up to this many characters. */
const SHORT_TRANSLATION = 300;

/** The code for one run, and for any other of which the same assumptions hold. */
export interface Program {
  /** The body of a function that takes `parameters`, and returns the entry points by name. */
  readonly text: string;
  /** They stand for the objects that the assumptions give. */
  readonly parameters: readonly string[];
  readonly assumptions: Assumptions;
  /** The functions that it calls as they are, though they were offered, each with the reason. */
  readonly leftPlain: readonly string[];
}

interface Translation {
  readonly name: string;
  /** Undefined while it is being written. */
  text?: string;
}

/** Numbers are passed when the call is made, so that one function serves them all. */
const isBuiltIn = ({ kind, value }: Value): boolean => kind === "fixed" && typeof value !== "number";

class ProgramWriter implements Linker {
  readonly facts: Facts;
  readonly leftPlain = new Set<string>();
  private readonly translations = new Map<string, Translation>();
  private readonly values: Value[] = [];
  /** The calls that are being copied in at this moment. One that comes round again is recursive. */
  private readonly copying = new Set<string>();

  constructor(root: object) {
    this.facts = new Facts(root);
  }

  fixed(value: unknown): Value {
    if (!isObject(value)) return value === undefined ? NOTHING : literal(value);
    const number = this.facts.numberOf(value);
    this.values[number] ??= { kind: "fixed", code: `o${number}`, value, among: undefined };
    return this.values[number];
  }

  call(code: object, self: Value, given: readonly Value[], draft: Draft): Value | undefined {
    const source = sourceOf(code);
    if (typeof source === "string") this.leftPlain.add(`${(code as Code).name} ${source}`);
    if (typeof source !== "object") {
      const method = this.facts.note(code, "method");
      return isObject(method) ? this.call(method, this.fixed(this.facts.note(code, "owner")), given, draft) : undefined;
    }
    const all = [self, ...given];
    const key = `${this.facts.numberOf(code)} ${all.map((value) => this.keyOf(value)).join()}`;
    const isWanted = source.size <= TINY_SOURCE || isAlwaysInlined(code as Code);
    if (this.copying.has(key) || !isWanted) {
      const { name, text } = this.translate(key, source, all);
      if (this.copying.has(key) || text === undefined || text.length > SHORT_TRANSLATION) {
        const passed = all.filter((value) => !isBuiltIn(value));
        return expression(`${name}(${passed.map(({ code }) => code).join(", ")})`);
      }
    }
    // A variable of the caller can stand for itself, unless a later argument could change it.
    const held = all.map((value, index) =>
      value.kind === "variable" && all.slice(index).every((later) => later.kind !== "expression")
        ? unknown("name", value.code)
        : draft.hold(value),
    );
    this.copying.add(key);
    const result = new Body(this, draft, source, held[0], held.slice(1)).writeInline();
    this.copying.delete(key);
    // The caller may change that variable before it uses the result.
    return isSettled(result) && all.some(({ kind, code }) => kind === "variable" && code === result.code)
      ? unknown("variable", result.code)
      : result;
  }

  /** An entry point as a function of its own. */
  entryPoint(code: object, parameters: number): string {
    const draft = new Draft();
    const given = Array.from({ length: parameters }, () => unknown("name", draft.fresh("given")));
    const names = given.map((value) => value.code).join(", ");
    const result = this.call(code, NOTHING, given, draft) ?? expression(`${this.fixed(code).code}(${names})`);
    return `(${names}) => ${braced([...draft.lines, `return ${result.code};`])}`;
  }

  /** The functions that some code calls, however indirectly. The others were only ever copied into their callers. */
  functionsCalledBy(code: string): string[] {
    const byName = new Map([...this.translations.values()].map(({ name, text = "" }) => [name, text]));
    const texts = new Set([code]);
    for (const text of texts) for (const [name] of text.matchAll(/\w*\$\d+(?=\()/g)) texts.add(byName.get(name) ?? "");
    return [...texts].slice(1);
  }

  private keyOf(value: Value): string {
    return isBuiltIn(value) ? value.code : (value.among?.map((object) => this.facts.numberOf(object)).join("|") ?? "");
  }

  private translate(key: string, source: Source, all: readonly Value[]): Translation {
    const known = this.translations.get(key);
    if (known !== undefined) return known;
    const translation: Translation = { name: `${source.name}$${this.translations.size}` };
    this.translations.set(key, translation);
    const draft = new Draft();
    const inside = all.map((value) => (isBuiltIn(value) ? value : unknown("name", draft.fresh("given"), value.among)));
    new Body(this, draft, source, inside[0], inside.slice(1)).writeAlone();
    const parameters = inside.filter((value) => !isBuiltIn(value)).map(({ code }) => code);
    translation.text = `function ${translation.name}(${parameters.join(", ")}) ${braced(draft.lines)}`;
    return translation;
  }
}

/** Writes the program for some entry points, which are bound methods that take numbers. Their names must be our own. */
export function writeProgram(entryPoints: Readonly<Record<string, Code>>): Program {
  const writer = new ProgramWriter(entryPoints);
  const entries = Object.entries(entryPoints).map(
    ([name, code]) => `${name}: ${writer.entryPoint(writer.facts.note(entryPoints, name) as Code, code.length)},`,
  );
  const ending = `return ${braced(entries)};`;
  return {
    text: ['"use strict";', ...writer.functionsCalledBy(ending), ending].join("\n"),
    parameters: Array.from({ length: writer.facts.count }, (_, number) => `o${number}`),
    assumptions: writer.facts.assumptions,
    leftPlain: [...writer.leftPlain].sort(),
  };
}
