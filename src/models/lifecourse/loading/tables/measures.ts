import { isDeepStrictEqual } from "node:util";
import { FEMALE, SEX } from "../../../../engine/dimensions.js";
import { apply } from "../../../../engine/formulas/build.js";
import { type Formula, number, ONE } from "../../../../engine/formulas/formula.js";
import { Checker } from "../../../../formulas/check.js";
import { FormulaFault } from "../../../../formulas/fault.js";
import { read } from "../../../../formulas/names.js";
import type { Syntax } from "../../../../formulas/parse.js";
import type { Scope, ScopedFunction, WrittenFormula } from "../../../../formulas/scope.js";
import type { NamedEvents } from "../../../../processes/event-words.js";
import { suggest } from "../../../../tables/nearest.js";
import type { Place } from "../../../../tables/problems.js";
import type { Inputs } from "../../inputs.js";
import { type Figure, figureRead, type Measure, SUMS, type Sum } from "../../own-tables/declared.js";
import { evaluatorOf, valueOrNull } from "../../own-tables/measures.js";
import type { FormulaReader } from "../formulas.js";
import { PERIOD_MEASURES, scopeWithin } from "./scopes.js";

type Call = Parameters<ScopedFunction>[0];
type Origin = Pick<WrittenFormula, "text" | "place">;

export interface TableContext {
  readonly inputs: Inputs;
  readonly formulas: FormulaReader;
  /** It is costly, and so is asked for only where a table counts events. */
  events(): ReadonlyMap<string, NamedEvents>;
}

const IS_FEMALE = apply("equal", read("state", SEX.name), number(FEMALE));
const OUTSIDE_SUMS = {
  cause: "a measure is of a whole cell, so it can read a person or the time only inside a sum",
  fix: "Put it in one, as in years(age) / years() or people(sex == 'female').",
};

function needArguments({ parts, args, at }: Call, least: number, most: number, example: string): void {
  if (args.length >= least && args.length <= most) return;
  const cause = `${parts[0]}() cannot take ${args.length} argument${args.length === 1 ? "" : "s"}`;
  throw new FormulaFault(at, cause, `Write ${example}.`);
}

/** The position of the item that `isSame` finds, or else of `item`, which is added. */
function positionIn<Item>(list: Item[], item: Item, isSame: (other: Item) => boolean): number {
  const known = list.findIndex(isSame);
  return known >= 0 ? known : list.push(item) - 1;
}

/** Checks the measures of one table, and gathers the sums that they need, each once. */
export class MeasureReader {
  readonly sums: Sum[] = [];
  readonly figures: Figure[] = [];

  constructor(private readonly context: TableContext) {}

  /** Undefined once its fault has been reported. */
  read(name: string, text: string, place: Place): Measure | undefined {
    const { formulas } = this.context;
    const origin = { text, place };
    return formulas.attempt(text, place, (syntax) => {
      const functions = new Map(
        [...SUMS, ...PERIOD_MEASURES].map((called): [string, ScopedFunction] => [
          called,
          (call) => ({ formula: this.figureRead(this.figureOf(called, call, origin)) }),
        ]),
      );
      const formula = new Checker({ ...this.cellScope(), functions }).number(syntax);
      const nothing = this.figures.map(({ is }) => (is === "sum" ? 0 : Number.NaN));
      return { name, formula, empty: valueOrNull(evaluatorOf(formula)(nothing)) };
    });
  }

  private cellScope(): Scope {
    const { formulas, inputs } = this.context;
    const { refused } = scopeWithin([{ over: "years" }], formulas.scope, inputs);
    return { ...formulas.scope, refused, noPerson: OUTSIDE_SUMS };
  }

  private figureRead(figure: Figure): Formula {
    return figureRead(positionIn(this.figures, figure, (other) => isDeepStrictEqual(other, figure)));
  }

  private figureOf(name: Sum["over"] | (typeof PERIOD_MEASURES)[number], call: Call, origin: Origin): Figure {
    const [first, second] = call.args;
    const byAge = (over: Sum["over"], x: Formula, events?: NamedEvents): number =>
      this.add({ over, ...(events && { events }), x: { ...origin, formula: x, names: [] }, isByAge: true });
    if (name === "tfr") {
      needArguments(call, 0, 1, "tfr(), or tfr(x)");
      const births = this.sum("events", first, origin, this.vital("birth", call));
      const x = { ...births.x, formula: apply("multiply", IS_FEMALE, births.x.formula) };
      const events = this.add({ ...births, x, isByAge: true });
      return { is: "tfr", events, exposure: byAge("years", IS_FEMALE) };
    }
    if (name === "e0" || name === "expectancy") {
      if (name === "e0") needArguments(call, 0, 0, "e0(), or expectancy(age, x)");
      else needArguments(call, 1, 2, "expectancy(age, x)");
      const age = first ? this.wholeAge(first) : 0;
      const events = byAge("events", ONE, this.vital("death", call));
      const counted = second && this.add({ ...this.sum("years", second, origin), isByAge: true });
      return { is: "expectancy", events, exposure: byAge("years", ONE), age, ...(second && { counted }) };
    }
    if (name === "events") {
      needArguments(call, 1, 2, "events('death'), or events('death', x)");
      return { is: "sum", sum: this.add(this.sum(name, second, origin, this.named(first))) };
    }
    needArguments(call, 0, 1, `${name}(), or ${name}(x)`);
    if (name === "households" && !this.context.inputs.households) {
      throw new FormulaFault(call.at, "the scenario has no households", "Add `households: {}` to it.");
    }
    return { is: "sum", sum: this.add(this.sum(name, first, origin)) };
  }

  private sum(over: Sum["over"], syntax: Syntax | undefined, origin: Origin, events?: NamedEvents): Sum {
    const { formulas, inputs } = this.context;
    const checker = new Checker(scopeWithin([{ over, events }], formulas.scope, inputs));
    const formula = syntax ? checker.number(syntax) : ONE;
    const x = { ...origin, formula, names: [...checker.names.values()] };
    return { over, ...(events && { events }), x, isByAge: false };
  }

  private add(sum: Sum): number {
    const essence = ({ over, events, x, isByAge }: Sum): unknown => [over, events?.name, isByAge, x.formula];
    return positionIn(this.sums, sum, (other) => isDeepStrictEqual(essence(other), essence(sum)));
  }

  private named(syntax: Syntax): NamedEvents {
    const all = this.context.events();
    if (syntax.type !== "text") {
      throw new FormulaFault(syntax.at, "events() takes an event's name in quotes", "Write events('death').");
    }
    const events = all.get(syntax.text);
    if (events) return events;
    const fix = all.size > 0 ? suggest(syntax.text, [...all.keys()]) : "Give the scenario some rates.";
    throw new FormulaFault(syntax.at, `the scenario has no event "${syntax.text}"`, fix);
  }

  private vital(name: string, { parts, at }: Call): NamedEvents {
    const events = this.context.events().get(name);
    if (events) return events;
    throw new FormulaFault(at, `${parts[0]}() needs ${name}s, and the scenario has none`, `Add \`rates.${name}\`.`);
  }

  private wholeAge(syntax: Syntax): number {
    const age = new Checker(this.cellScope()).number(syntax);
    if (age.op === "number" && Number.isInteger(age.value) && age.value >= 0) return age.value;
    throw new FormulaFault(syntax.at, "expectancy() starts from a whole age", "Write one, as in expectancy(65).");
  }
}
