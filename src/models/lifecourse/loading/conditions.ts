import type { Allowed, Condition } from "../../../engine/conditions.js";
import { COUNTRY, type Dimension, SEX } from "../../../engine/dimensions.js";
import { findDimension, unknownState } from "../../../rates/levels.js";
import { suggest } from "../../../tables/nearest.js";
import type { Problem } from "../../../tables/problems.js";
import type { InputReader } from "../../../tables/read-source.js";
import { isMap, type KeyPath, scalars, texts } from "../../../tables/source-schema.js";
import type { States } from "./states.js";

type Given = Readonly<Record<string, unknown>>;
const WHO = ["self", "mother", "father"] as const;

/** Reads the names of dimensions and states in a scenario's rules, and reports those that are wrong. */
export class ConditionReader {
  /** Grows with each fault, including those that are reported under `states`. */
  faults = 0;

  constructor(
    private readonly states: States,
    readonly reader: InputReader,
    readonly hasMarket: boolean,
  ) {}

  refuse(path: KeyPath, problem: Problem): undefined {
    this.faults++;
    this.reader.findings.errors.push({ ...this.reader.place(path), ...problem });
  }

  /** One of the user's dimensions, or of `builtIn`. */
  dimension(name: string, path: KeyPath, builtIn: readonly Dimension[] = []): Dimension | undefined {
    const known = [...builtIn, ...this.states.dimensions];
    const found = known.find((dimension) => dimension.name === name);
    if (found) return found;
    if (this.states.refused.includes(name)) {
      this.faults++;
      return undefined;
    }
    const names = known.map((dimension) => dimension.name);
    const fix = names.length > 0 ? suggest(name, names) : "Add it there.";
    return this.refuse(path, { cause: `"${name}" is not a dimension under \`states\``, fix });
  }

  values(given: unknown, dimension: Dimension, path: KeyPath): string[] {
    const values = texts(scalars.parse(given));
    for (const text of values) if (!dimension.values.includes(text)) this.refuse(path, unknownState(text, dimension));
    return values;
  }

  allowed(where: Given, path: KeyPath, builtIn = [SEX, COUNTRY]): Allowed {
    return Object.fromEntries(
      Object.entries(where).flatMap(([name, given]) => {
        const dimension = this.dimension(name, [...path, name], builtIn);
        return dimension ? [[name, this.values(given, dimension, [...path, name])]] : [];
      }),
    );
  }

  condition({ mother, father, ...self }: Given, path: KeyPath): Condition {
    if (father !== undefined) this.needFathers([...path, "father"]);
    return {
      self: this.allowed(self, path),
      mother: this.allowed(isMap(mother) ? mother : {}, [...path, "mother"], [COUNTRY]),
      father: this.allowed(isMap(father) ? father : {}, [...path, "father"], [COUNTRY]),
    };
  }

  needFathers(path: KeyPath): void {
    if (this.hasMarket) return;
    this.refuse(path, {
      cause: "a rule that reads the father needs `marriageMarket`: without it, no child has a father",
      fix: "Add `marriageMarket: {}`, or use the mother.",
    });
  }

  /** Each set of entries that hold together for somebody, with such a case in words. A set may be empty. */
  meetings<Entry extends { readonly when: Condition }>(entries: readonly Entry[]): [Entry[], string][] {
    let found: [number[], string[]][] = [[entries.map((_, at) => at), []]];
    for (const who of WHO) {
      for (const name of new Set(entries.flatMap(({ when }) => Object.keys(when[who])))) {
        const distinct = new Map<string, [number[], string[]]>();
        for (const [members, words] of found) {
          for (const value of findDimension(name, this.states.dimensions)?.values ?? []) {
            const left = members.filter((at) => entries[at].when[who][name]?.includes(value) ?? true);
            const word = `${who === "self" ? "" : `${who}'s `}${name} ${value}`;
            if (!distinct.has(left.join())) distinct.set(left.join(), [left, [...words, word]]);
          }
        }
        found = [...distinct.values()];
      }
    }
    return found.map(([members, words]) => [members.map((at) => entries[at]), words.join(", ") || "everyone"]);
  }

  /** An item of a list, as in `atAge.2 (line 14)`. */
  cite(path: KeyPath): string {
    const { line } = this.reader.place(path);
    return `${path.join(".")}${line === undefined ? "" : ` (line ${line})`}`;
  }
}
