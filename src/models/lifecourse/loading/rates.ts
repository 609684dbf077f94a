// Reads `rates` and `adjust`.
import { COUNTRY, SEX } from "../../../engine/dimensions.js";
import { isMeantAsFormula } from "../../../formulas/recognise.js";
import { USUAL_MAX_RATE } from "../../../processes/formula-rates.js";
import { SHIPPED } from "../../../processes/index.js";
import { checkMaritalRows, checkPolygyny } from "../../../processes/marriage/checks.js";
import { marriageMarketSettings } from "../../../processes/marriage/settings.js";
import { namesUnder } from "../../../processes/user/definition.js";
import type { Process } from "../../../processes/user/types.js";
import { hasFormulas } from "../../../rates/formula-cells.js";
import { graduated } from "../../../rates/graduate.js";
import { compiledBytes, sizeProblem } from "../../../rates/rate-grid.js";
import type { RateTable } from "../../../rates/rate-table.js";
import { adjustmentSettings, readAdjustment } from "../../../rates/read-adjustments.js";
import { insteadOfDuration, type RateRow, rateSourceRules, readRateRows } from "../../../rates/read-rate-rows.js";
import { type RateContext, resolveRates } from "../../../rates/read-rates.js";
import { bySex } from "../../../rates/table-parts.js";
import { entriesOf } from "../../../tables/entries.js";
import { maxMemoryProblem } from "../../../tables/max-memory.js";
import { suggest } from "../../../tables/nearest.js";
import type { InputReader } from "../../../tables/read-source.js";
import type { CellSetting } from "../../../tables/request.js";
import { mapAt } from "../../../tables/source-schema.js";
import { type Inputs, VITAL_RATES } from "../inputs.js";
import { rateProblem } from "../limits.js";
import { sharingProblem } from "./alignments.js";
import { DelayReader } from "./delays.js";
import type { FormulaReader } from "./formulas.js";
import type { Loaded } from "./plausibility/doubt.js";
import { checkableSource, type LoadContext } from "./population.js";
import { lifecourseKeys } from "./schema.js";

type Given = Readonly<Record<string, unknown>>;

export async function loadRates(
  given: Given,
  occurs: RateContext["occurs"],
  context: LoadContext,
  processes: readonly Process[],
  formulas: FormulaReader,
): Promise<{ rates: Record<string, RateTable>; rows: Loaded["rows"]; delays: Inputs["delays"] }> {
  const { dimensions, refused, run, reader } = context;
  const { findings } = reader;
  const usual = [...VITAL_RATES, ...dimensions.map(({ name }) => name)];
  const names = [...usual, ...processes.flatMap((process) => namesUnder(process, "rates"))];
  const rates: Record<string, RateTable> = {};
  const rowsByRate: Record<string, readonly RateRow[]> = {};
  const delayed = new DelayReader(given, context, formulas);
  for (const [name, value] of Object.entries(mapAt(given.rates))) {
    if (refused.includes(name)) continue;
    if (!names.includes(name)) {
      const fix = `${suggest(name, names)} Otherwise add the dimension under \`states\`, or load the process that uses it with --process.`;
      findings.errors.push({ ...reader.place(["rates", name]), cause: `unknown key rates.${name}`, fix });
      continue;
    }
    const isFormula = (cell: string, setting: CellSetting): boolean => isMeantAsFormula(cell, setting, formulas.scope);
    const source = await checkableSource(
      value,
      ["rates", name],
      { ...rateSourceRules(name, dimensions), isFormula },
      context,
    );
    const rows = readRateRows(
      delayed.takeFrom(name, source),
      name,
      dimensions,
      findings,
      name === "marital" && "marriageMarket" in given,
      (text, place) => formulas.number(text, place),
    );
    rowsByRate[name] = rows.rows;
    const timed = usual.includes(name) ? undefined : rows.rows.find(({ duration }) => duration !== undefined);
    if (timed)
      findings.errors.push({ ...timed.place, cause: `${name} rates have no duration`, fix: insteadOfDuration(name) });
    rates[name] = resolveRates(rows, { dimensions, run, occurs, findings });
    delayed.check(name, rates[name]);
    if (name === "return" && !("migration" in given)) {
      const cause = "without `migration` nobody is abroad, so the return rates are unused";
      findings.notes.push({ ...reader.place(["rates", name]), cause });
      delete rates[name];
    }
    if (name === "death" && given.graduateMortality === true) rates[name] = graduated(rates[name]);
    const driven = dimensions.find((dimension) => dimension.name === name);
    if (driven?.name === "marital" && "marriageMarket" in given) {
      checkMaritalRows(rows.rows, driven, findings);
      checkPolygyny(rows.rows, driven, given, reader);
    }
  }
  if (!("death" in rates)) {
    const cause = "the scenario has no death rates, so nobody dies";
    findings.warnings.push({ ...reader.place(["rates"]), cause, fix: "Name a table under `rates.death`." });
  }
  return { rates, rows: rowsByRate, delays: delayed.delays.length > 0 ? delayed.delays : undefined };
}

export function loadAdjustments(
  given: Given,
  deaths: RateTable | undefined,
  { dimensions, refused, reader }: LoadContext,
  formulas: FormulaReader,
): Loaded["adjustEntries"] {
  const rates = Object.keys(mapAt(given.rates));
  return entriesOf(given.adjust).flatMap(([index, value]) => {
    const entry = adjustmentSettings.safeParse(value).data;
    if (!entry || [entry.rate, ...Object.keys(entry.where ?? {})].some((name) => refused.includes(name))) return [];
    const problem = entry.keepAverage && sharingProblem("keepAverage", entry.rate, given, dimensions);
    if (problem) reader.findings.errors.push({ ...reader.place(["adjust", index, "keepAverage"]), ...problem });
    const path = ["adjust", index];
    return [
      {
        path,
        adjustments: readAdjustment(entry, path, rates, dimensions, reader, deaths, (text, place) =>
          formulas.number(text, place),
        ),
      },
    ];
  });
}

/** Reports the rates that a run would refuse to compile, or could not get through. */
export function checkSizes(
  given: Given,
  loaded: Pick<Inputs, "dimensions" | "rates" | "adjustments">,
  reader: InputReader,
): void {
  const { dimensions, rates } = loaded;
  const marriageMarket = marriageMarketSettings.safeParse(given.marriageMarket).data;
  const inputs = { ...loaded, marriageMarket };
  // Processes' own multipliers add to a rate's size too. They can be read only if the rest of the scenario is sound.
  const added = (reader.findings.errors.length > 0 ? [] : SHIPPED).flatMap((process) => {
    const settings = process.schema?.safeParse(given[process.name]).data;
    const context = { dimensions, rates, adultAge: lifecourseKeys.adultAge.parse(given.adultAge) };
    return settings === undefined ? [] : (process.adjustments?.(settings, context) ?? []);
  });
  const maxRate = lifecourseKeys.maxRate.safeParse(given.maxRate).data ?? USUAL_MAX_RATE;
  for (const name of Object.keys(loaded.rates)) {
    const table = name === "death" || (name === "marital" && marriageMarket) ? bySex(rates[name]) : rates[name];
    const problem =
      sizeProblem(name, table, [...loaded.adjustments, ...added], [SEX, COUNTRY, ...dimensions]) ??
      maxMemoryProblem(compiledBytes(name, table, loaded.adjustments), "Use wider groups of age, year or duration") ??
      rateProblem(name, inputs, maxRate);
    if (problem) reader.findings.errors.push({ ...reader.place(["rates", name]), ...problem });
  }
}

/** A user's clock takes a plain table. */
export function refuseFormulasForProcesses(
  { rates, dimensions }: Pick<Inputs, "rates" | "dimensions">,
  reader: InputReader,
): void {
  const usual = [...VITAL_RATES, ...dimensions.map(({ name }) => name)];
  for (const name of Object.keys(rates).filter((one) => !usual.includes(one) && hasFormulas(rates[one]))) {
    const cause = `the ${name} rates are for a process of yours, so their formulas can only be steps in states, age and year`;
    reader.findings.errors.push({
      ...reader.place(["rates", name]),
      cause,
      fix: "Use its clock's `multiply` for the rest.",
    });
  }
}
