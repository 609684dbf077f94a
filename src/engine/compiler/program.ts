// Follows calls from a run's entry points, and writes one function for each method and set of fixed objects.
import { type Code, isAlwaysInlined, isNeverInlined } from "./compilable.js";
import { braced, Draft } from "./draft.js";
import type { Linker } from "./expressions.js";
import { type Assumptions, Facts, isObject } from "./facts.js";
import { type Source, sourceOf } from "./source.js";
import { Body } from "./statements.js";
import { expression, literal, NOTHING, unknown, type Value } from "./values.js";

/** A function of up to this many tokens is copied into its callers unseen. */
const TINY_SOURCE = 44;
/** So is one whose translation has up to this many characters, unless the caller of the compiler says otherwise. */
const SHORT_TRANSLATION = 300;
/** Once a function has had this many characters copied in, it makes calls. V8 does not optimise a very long one. */
const MAX_COPIED = 40_000;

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

/** A function's body, translated for some fixed arguments. */
interface Translation {
  readonly name: string;
  /** The names of the arguments that are not fixed, the receiver first. */
  readonly parameters: readonly string[];
  /** These two are missing while it is being written. */
  lines?: string;
  result?: Value;
}

/** A function of its own takes numbers as arguments, so that one serves them all. */
const isBuiltIn = ({ kind, value }: Value): boolean => kind === "fixed" && typeof value !== "number";
const isFixed = ({ kind }: Value): boolean => kind === "fixed";

class ProgramWriter implements Linker {
  readonly facts: Facts;
  readonly leftPlain = new Set<string>();
  private readonly draft = new Draft();
  private readonly translations = new Map<string, Translation>();
  private readonly values: Value[] = [];
  /** The functions that are being translated at this moment. One that comes round again is recursive. */
  private readonly inHand = new Set<Source>();
  /** Into the function in hand. */
  private copied = 0;

  constructor(
    root: object,
    private readonly short: number,
  ) {
    this.facts = new Facts(root);
  }

  fixed(value: unknown): Value {
    if (!isObject(value)) return value === undefined ? NOTHING : literal(value);
    const number = this.facts.numberOf(value);
    this.values[number] ??= { kind: "fixed", code: `o${number}`, value, among: undefined };
    return this.values[number];
  }

  call(code: object, self: Value, given: readonly Value[]): Value | undefined {
    const source = sourceOf(code);
    if (typeof source === "string") this.leftPlain.add(`${(code as Code).name} ${source}`);
    if (typeof source !== "object") {
      const method = this.facts.note(code, "method");
      return isObject(method) ? this.call(method, this.fixed(this.facts.note(code, "owner")), given) : undefined;
    }
    const all = [self, ...given];
    const isCalled = isNeverInlined(code as Code);
    const isWanted = !isCalled && (source.size <= TINY_SOURCE || isAlwaysInlined(code as Code));
    if (!isWanted || this.inHand.has(source)) {
      const { name, lines, result } = this.translate(code, source, all, isBuiltIn);
      if (
        isCalled ||
        lines === undefined ||
        result === undefined ||
        lines.length + result.code.length > Math.min(this.short, MAX_COPIED - this.copied)
      ) {
        return this.callTo(
          name,
          all.filter((value) => !isBuiltIn(value)),
        );
      }
    }
    // Inside itself, a function is not translated for its numbers, which might change without end.
    const fixes = this.inHand.has(source) ? isBuiltIn : isFixed;
    return this.copy(
      this.translate(code, source, all, fixes),
      all.filter((value) => !fixes(value)),
    );
  }

  /** An entry point as a function of its own. */
  entryPoint(code: object, parameters: number): string {
    const { draft } = this;
    const given = Array.from({ length: parameters }, () => unknown("name", draft.fresh("given")));
    const lines = draft.block(() => {
      const result = this.call(code, NOTHING, given) ?? this.callTo(this.fixed(code).code, given);
      draft.add(`return ${result.code};`);
    });
    return `(${given.map((value) => value.code).join(", ")}) => ${braced(lines)}`;
  }

  /** The functions that some code calls, however indirectly. The others were only ever copied into their callers. */
  functionsCalledBy(code: string): string[] {
    const unwritten = new Map([...this.translations.values()].map((translation) => [translation.name, translation]));
    const texts = [code];
    for (const text of texts) {
      for (const name of text.match(/\b\w+\$\d+(?=\()/g) ?? []) {
        const { parameters, lines, result } = unwritten.get(name) ?? {};
        if (unwritten.delete(name))
          texts.push(`function ${name}(${parameters}) {\n${lines}\nreturn ${result?.code};\n}`);
      }
    }
    return texts.slice(1);
  }

  private callTo(name: string, given: readonly Value[]): Value {
    return expression(`${name}(${given.map(({ code }) => code).join(", ")})`);
  }

  /** Writes a translated body into its caller, with `given` for its parameters. */
  private copy({ parameters, lines = "", result = NOTHING }: Translation, given: readonly Value[]): Value {
    let { code } = result;
    let handedBack: Value | undefined;
    for (let index = 0; index < given.length; index++) {
      // A variable of the caller can stand for itself, unless a later argument could change it.
      const stands = given[index].kind === "variable" && !given.slice(index).some(({ kind }) => kind === "expression");
      const value = stands ? given[index] : this.draft.hold(given[index]);
      if (result.code === parameters[index]) handedBack = value;
      lines = lines.replaceAll(parameters[index], () => value.code);
      code = code.replaceAll(parameters[index], () => value.code);
    }
    if (lines !== "") this.draft.add(lines);
    this.copied += lines.length + code.length;
    // Any other result may rest on the body's own names, which its next copy will assign again.
    return result.kind === "fixed" ? result : (handedBack ?? expression(code, result.among));
  }

  private translate(
    code: object,
    source: Source,
    all: readonly Value[],
    fixes: (value: Value) => boolean,
  ): Translation {
    const { draft, facts } = this;
    let key = String(facts.numberOf(code));
    for (const value of all)
      key += fixes(value) ? ` ${value.code}` : ` ?${value.among?.map((one) => facts.numberOf(one))}`;
    const known = this.translations.get(key);
    if (known !== undefined) return known;
    const inside = all.map((value) => (fixes(value) ? value : unknown("name", draft.fresh("given"), value.among)));
    const parameters = inside.filter((value) => !isFixed(value)).map((value) => value.code);
    const name = `${source.name}$${this.translations.size}`;
    const translation: Translation = { name, parameters, lines: undefined, result: undefined };
    this.translations.set(key, translation);
    const wasInHand = this.inHand.has(source);
    const copiedOutside = this.copied;
    this.inHand.add(source);
    this.copied = 0;
    let result = NOTHING;
    translation.lines = draft
      .block(() => (result = new Body(this, draft, source, inside[0], inside.slice(1)).writeAll()))
      .join("\n");
    translation.result = result;
    this.copied = copiedOutside;
    if (!wasInHand) this.inHand.delete(source);
    return translation;
  }
}

/** Writes the program for some entry points, which are bound methods that take numbers. Their names must be our own. */
export function writeProgram(entryPoints: Readonly<Record<string, Code>>, short = SHORT_TRANSLATION): Program {
  const writer = new ProgramWriter(entryPoints, short);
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
