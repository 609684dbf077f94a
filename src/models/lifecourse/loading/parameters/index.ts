// `parameters`: each becomes a formula, which is written out wherever its name is used.
import { lookUp } from "../../../../engine/formulas/build.js";
import { type Formula, NOW, number } from "../../../../engine/formulas/formula.js";
import { byYear } from "../../../../engine/series.js";
import { Checker } from "../../../../formulas/check.js";
import { namesIn } from "../../../../formulas/names.js";
import type { Syntax } from "../../../../formulas/parse.js";
import { headcount, isMoment } from "../../../../tables/cells.js";
import type { Problem } from "../../../../tables/problems.js";
import { isMap } from "../../../../tables/source-schema.js";
import type { Inputs } from "../../inputs.js";
import type { FormulaReader } from "../formulas.js";
import { nameProblem } from "../value-names.js";
import { type ParameterContext, readParameterRows } from "./rows.js";
import { isParameterTable, parameterSeries } from "./settings.js";
import { tableFormula } from "./table.js";

const MAX_PARAMETERS = 1000;

interface Parameter {
  readonly formula: Formula;
  /** For `check`. */
  readonly summary: string;
}

const shown = (value: number): string => String(Number(value.toPrecision(12)));

/** Each calendar year has one value, as in every series. */
function seriesFormula(series: Readonly<Record<string, number>>, first: number, last: number): Formula {
  const valueIn = byYear(series);
  const years = Array.from({ length: last - first }, (_, step) => first + step + 1);
  const cuts = years.filter((year) => valueIn(year) !== valueIn(year - 1));
  return cuts.length === 0 ? number(valueIn(first)) : lookUp([NOW], [cuts], [first, ...cuts].map(valueIn));
}

class ParameterReader {
  readonly summaries = new Map<string, string>();
  /** The formulas that have been parsed and have yet to be checked. */
  private readonly waiting = new Map<string, { text: string; syntax: Syntax }>();

  constructor(
    private readonly formulas: FormulaReader,
    private readonly context: ParameterContext,
  ) {}

  async read(name: string, given: unknown): Promise<void> {
    if (isParameterTable(given)) this.keep(name, await this.table(name, given));
    else if (isMap(given)) this.keep(name, this.series(name, given));
    else if (typeof given === "string") this.parse(name, given);
    else
      this.keep(
        name,
        Number.isFinite(Number(given)) ? { formula: number(Number(given)), summary: String(given) } : undefined,
      );
  }

  /** Checks each formula after those that it names, so that they may be listed in any order. */
  checkFormulas(): void {
    for (const name of this.waiting.keys()) this.check(name, []);
  }

  refuse(name: string, problem: Problem): undefined {
    const { reader } = this.context;
    reader.findings.errors.push({ ...reader.place(["parameters", name]), ...problem });
  }

  private keep(name: string, parameter: Parameter | undefined): void {
    this.waiting.delete(name);
    if (parameter === undefined) this.formulas.refused.add(name);
    else {
      this.formulas.parameters.set(name, parameter.formula);
      this.summaries.set(name, parameter.summary);
    }
  }

  private async table(name: string, given: unknown): Promise<Parameter | undefined> {
    const rows = await readParameterRows(given, name, this.context);
    const table = rows && tableFormula(name, rows, this.context);
    if (rows === undefined || table === undefined) return undefined;
    const values = rows.map(({ value }) => value).sort((a, b) => a - b);
    const range = [...new Set([values[0], values[values.length - 1]])].map(shown).join(" to ");
    return { formula: table.formula, summary: table.keys.length > 0 ? `${range}, by ${table.keys.join(", ")}` : range };
  }

  private series(name: string, given: unknown): Parameter | undefined {
    const series = parameterSeries.safeParse(given).data;
    if (typeof series !== "object") return undefined;
    const years = Object.keys(series)
      .map(Number)
      .sort((a, b) => a - b);
    const odd = years.find((year) => !isMoment(year));
    if (odd !== undefined) {
      return this.refuse(name, {
        cause: `${odd} is not a year`,
        fix: "Key a series by years, as in { 1980: 1, 2020: 2 }.",
      });
    }
    const [first, last] = [years[0], years[years.length - 1]];
    const ends = [...new Set([first, last])].map((year) => `${shown(byYear(series)(year))} in ${year}`);
    return { formula: seriesFormula(series, first, last), summary: `a series, ${ends.join(" to ")}` };
  }

  private parse(name: string, text: string): void {
    const syntax = this.formulas.attempt(text, this.context.reader.place(["parameters", name]), (parsed) => parsed);
    if (syntax === undefined) this.keep(name, undefined);
    else this.waiting.set(name, { text, syntax });
  }

  /** `askers` are the parameters that wait for this one. */
  private check(name: string, askers: readonly string[]): void {
    const written = this.waiting.get(name);
    if (written === undefined) return;
    if (askers.includes(name)) {
      const circle = [...askers.slice(askers.indexOf(name)), name].join(" → ");
      const fix = "Give one of them a value that does not use the others.";
      this.keep(name, this.refuse(name, { cause: `the parameter ${name} depends on itself: ${circle}`, fix }));
      return;
    }
    for (const other of namesIn(written.syntax)) this.check(other, [...askers, name]);
    if (!this.waiting.has(name)) return;
    const { formulas } = this;
    const place = this.context.reader.place(["parameters", name]);
    // What it reads is noted where it is used, so a parameter that nothing uses links no lives.
    const formula = formulas.attempt(written.text, place, (syntax) => new Checker(formulas.scope).number(syntax));
    const value = formula?.op === "number" && written.syntax.type !== "number" ? ` = ${shown(formula.value)}` : "";
    this.keep(name, formula && { formula, summary: written.text + value });
  }
}

/** Reads `parameters` into `formulas`. Call it before any other formula is read. */
export async function loadParameters(
  given: unknown,
  formulas: FormulaReader,
  context: ParameterContext,
): Promise<Pick<Inputs, "parameters">> {
  const entries = Object.entries(isMap(given) ? given : {});
  const read = new ParameterReader(formulas, context);
  if (entries.length > MAX_PARAMETERS) {
    const cause = `there are ${headcount(entries.length)} parameters; the limit is ${headcount(MAX_PARAMETERS)}`;
    read.refuse(entries[MAX_PARAMETERS][0], { cause, fix: "Put values that differ by state, age or year in a table." });
    for (const [name] of entries) formulas.refused.add(name);
    return {};
  }
  for (const [name, value] of entries) {
    const problem = nameProblem("parameter", name, formulas.scope);
    if (problem === undefined) await read.read(name, value);
    else {
      read.refuse(name, problem);
      formulas.refused.add(name);
    }
  }
  read.checkFormulas();
  const parameters = entries.map(([name]) => ({ name, value: read.summaries.get(name) ?? "" }));
  return parameters.length > 0 ? { parameters } : {};
}
