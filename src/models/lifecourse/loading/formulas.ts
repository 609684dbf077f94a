import { COUNTRY, SEX } from "../../../engine/dimensions.js";
import { type Formula, readsOf } from "../../../engine/formulas/formula.js";
import { Checker } from "../../../formulas/check.js";
import { FormulaFault } from "../../../formulas/fault.js";
import { HOUSEHOLD, namesIn, SELF } from "../../../formulas/names.js";
import { parse, type Syntax } from "../../../formulas/parse.js";
import type { Scope, WrittenFormula } from "../../../formulas/scope.js";
import type { FormulaReads } from "../../../processes/world.js";
import type { Findings, Place, Problem } from "../../../tables/problems.js";
import { isMap } from "../../../tables/source-schema.js";
import type { States } from "./states.js";

type Given = Readonly<Record<string, unknown>>;

/** The key that must be on for each of these names to have a value. */
const NEEDS = [
  ["father", "marriageMarket"],
  ["spouse", "marriageMarket"],
  ["wives", "marriageMarket"],
  [HOUSEHOLD, "households"],
  [`${HOUSEHOLD}.capital`, "budget"],
];

/** Checks a scenario's formulas, reports their faults, and notes what they read. */
export class FormulaReader {
  /** Filled as `parameters` is read. */
  readonly parameters = new Map<string, Formula>();
  /** Dimensions, parameters and attributes that were refused. A formula that names one is not blamed again. */
  readonly refused: Set<string>;
  /** Every name in a formula so far. */
  readonly named = new Set<string>();
  /** The attributes that the formulas so far that act on lives read. */
  readonly actingAttributes = new Set<string>();
  readonly scope: Scope;
  /** Formulas that have passed with no special scope, by text. A table may have the same one in every row. */
  private readonly passed = new Map<string, WrittenFormula>();
  private readonly read = { acting: new Set<string>(), watching: new Set<string>() };

  constructor(
    given: Given,
    { dimensions, refused }: States,
    start: number,
    private readonly findings: Findings,
  ) {
    this.refused = new Set(refused);
    const lacking = NEEDS.filter(([, key]) => !(key in given)).map(([name, key]): [string, Problem] => [
      name,
      { cause: `\`${name}\` has no value without \`${key}\``, fix: `Add \`${key}\` to the scenario.` },
    ]);
    this.scope = {
      start: start || 0,
      dimensions: [SEX, COUNTRY, ...dimensions],
      attributes: Object.keys(isMap(given.attributes) ? given.attributes : {}),
      parameters: this.parameters,
      refused: new Map(lacking),
    };
  }

  /** What the formulas so far read beyond the person's own states and attributes, if anything. */
  get reads(): FormulaReads | undefined {
    const [acting, watching] = [this.read.acting, this.read.watching].map((names) => [...names].sort());
    return acting.length + watching.length > 0 ? { acting, watching } : undefined;
  }

  /** A formula that gives a number, and acts on lives. Undefined once its fault has been reported. */
  number(text: string, place: Place, more?: Partial<Scope>): WrittenFormula | undefined {
    const known = more ? undefined : this.passed.get(text);
    if (known) return { ...known, place };
    const written = this.attempt(text, place, (syntax) => {
      const checker = new Checker({ ...this.scope, ...more });
      const formula = checker.number(syntax);
      this.noteReads(formula, "acting");
      return { text, place, formula, names: [...checker.names.values()] };
    });
    if (written && !more) this.passed.set(text, written);
    return written;
  }

  /** What `check` makes of a formula's syntax. Undefined once a fault has been reported. */
  attempt<Result>(text: string, place: Place, check: (syntax: Syntax) => Result): Result | undefined {
    try {
      const syntax = parse(text);
      for (const name of namesIn(syntax)) this.named.add(name);
      return check(syntax);
    } catch (error) {
      if (!(error instanceof FormulaFault)) throw error;
      const [word = ""] = /[\p{L}\p{M}\p{N}_]+/u.exec(text.slice(error.at)) ?? [];
      if (!this.refused.has(word)) this.findings.errors.push({ ...place, ...error.in(text) });
      return undefined;
    }
  }

  /** Every formula that a run works out must be noted, so that the run keeps and follows what it reads. */
  noteReads(formula: Formula, role: keyof FormulaReads): void {
    for (const { who, what, name } of readsOf(formula)) {
      if (what === "attribute" && role === "acting") this.actingAttributes.add(name as string);
      if (who !== SELF) this.read[role].add(who);
      if (who === HOUSEHOLD) this.read[role].add(`${who}.${what}`);
      if (what === "count" || what === "since") this.read[role].add(what === "count" ? (name as string) : what);
    }
  }
}
