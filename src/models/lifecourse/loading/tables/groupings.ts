// The items of a table's `by`.
import { apply, choose, lookUp } from "../../../../engine/formulas/build.js";
import { isStepwise } from "../../../../engine/formulas/calculus.js";
import { type Formula, number } from "../../../../engine/formulas/formula.js";
import { Checker } from "../../../../formulas/check.js";
import { FormulaFault } from "../../../../formulas/fault.js";
import { spelling } from "../../../../formulas/names.js";
import type { Scope, Typed } from "../../../../formulas/scope.js";
import { COUNTERS } from "../../../../tables/counters.js";
import type { Place } from "../../../../tables/problems.js";
import type { Grouping } from "../../own-tables/declared.js";
import type { FormulaReader } from "../formulas.js";
import type { Cut, TableSettings } from "./settings.js";

const UNKNOWN = "unknown";
/** In widths. It keeps 0.3 from falling short of three times 0.1. */
const ROUNDING = 1e-12;
/** These are cut at whole years, unless the table says otherwise. */
const CLOCKS = /^(\w+\.)?(age|year|born|time)$/;
const NEVER_NEGATIVE = new RegExp(
  `^((\\w+\\.)?(age|time|${COUNTERS.join("|")}|(since|living|dead)\\([^()]*\\))|household\\.(size|adults))$`,
);

/** An item of `by`, in one form. */
export interface Item {
  readonly name: string;
  readonly text: string;
  readonly cut?: Cut;
  /** Whether the table gives it its name. Otherwise its name is its formula. */
  readonly isNamed: boolean;
}

export function itemsOf(given: NonNullable<TableSettings["by"]>[number], { dimensions }: Scope): Item[] {
  const textOf = (name: string): string => (dimensions.some((one) => one.name === name) ? spelling(name) : name);
  if (typeof given === "string") return [{ name: given, text: textOf(given), isNamed: false }];
  return Object.entries(given).map(([name, value]) => {
    if (typeof value === "string") return { name, text: value, isNamed: true };
    if (typeof value === "number" || Array.isArray(value))
      return { name, text: textOf(name), cut: value, isNamed: false };
    return { name, text: value.of, cut: value.cut, isNamed: true };
  });
}

type Groups = Pick<Grouping, "key" | "labels" | "width">;

function byLabel({ formula, labels, known }: Typed): Groups {
  const values = labels?.values ?? ["false", "true"];
  if (known === undefined) return { key: formula, labels: values };
  if (values.includes(UNKNOWN)) {
    const fix = `Say what holds for an unknown relative, as in ifUnknown(x, '${UNKNOWN}').`;
    throw new FormulaFault(0, `"${UNKNOWN}" is a state, and would also label an unknown relative`, fix);
  }
  return { key: choose(known, formula, number(values.length)), labels: [...values, UNKNOWN] };
}

function byWidth(formula: Formula, width: number): Groups {
  const widths = apply("divide", formula, number(width));
  return { key: apply("floor", apply("add", widths, number(Number.isInteger(width) ? 0 : ROUNDING))), width };
}

/** Values below the first point are a group too, whose label is the least that they can be. */
function byPoints(formula: Formula, points: readonly number[], text: string, { start }: Scope): Groups {
  if (points.some((point, at) => at > 0 && point <= points[at - 1])) {
    throw new FormulaFault(0, "the points of a cut must rise", "List each once, from the lowest.");
  }
  const least = NEVER_NEGATIVE.test(text) ? 0 : text === "year" ? Math.floor(start) : -Infinity;
  const labels = [least < points[0] ? least : -Infinity, ...points];
  return { key: lookUp([formula], [points], [...labels.keys()]), labels };
}

function byNumber(formula: Formula, { text, cut, isNamed }: Item, scope: Scope): Groups {
  if (Array.isArray(cut)) return byPoints(formula, cut, text, scope);
  if (cut !== undefined || CLOCKS.test(text)) return byWidth(formula, cut ?? 1);
  if (isStepwise(formula)) return { key: formula };
  const fix = `Cut it, as in { ${isNamed ? "name" : "years"}: { of: "${text}", cut: 5 } }.`;
  throw new FormulaFault(0, "this changes at every instant, so it cannot name a row", fix);
}

/** Undefined once its fault has been reported. */
export function readGrouping(item: Item, place: Place, scope: Scope, formulas: FormulaReader): Grouping | undefined {
  const { name, text, cut } = item;
  return formulas.attempt(text, place, (syntax) => {
    if (!item.isNamed && syntax.type !== "name") {
      const named = cut === undefined ? `"${text}"` : `{ of: "${text}", cut: ${JSON.stringify(cut)} }`;
      throw new FormulaFault(0, "a formula in `by` needs a name for its column", `Write { name: ${named} }.`);
    }
    const checker = new Checker(scope);
    const typed = checker.any(syntax);
    const isNumber = cut !== undefined || !(typed.labels || typed.isTest);
    const groups = isNumber ? byNumber(checker.number(syntax), item, scope) : byLabel(typed);
    const value = { text, place, formula: typed.formula, names: [...checker.names.values()] };
    return { name, isNumber, value, ...groups };
  });
}
