import { z } from "zod";
import { COUNTRY, MALE, SEX } from "../../../engine/dimensions.js";
import type { Span } from "../../../engine/time.js";
import { isMeantAsFormula } from "../../../formulas/recognise.js";
import { USUAL_MAX_RATE } from "../../../processes/formula-rates.js";
import { SHIPPED } from "../../../processes/index.js";
import { checkMaritalRows, checkPolygyny } from "../../../processes/marriage/checks.js";
import { marriageMarketSettings } from "../../../processes/marriage/settings.js";
import { Plan } from "../../../processes/plan.js";
import { checkProcesses, likelySlips, namesUnder } from "../../../processes/user/definition.js";
import type { Process } from "../../../processes/user/types.js";
import { hasFormulas } from "../../../rates/formula-cells.js";
import { graduated } from "../../../rates/graduate.js";
import { compiledBytes, sizeProblem } from "../../../rates/rate-grid.js";
import type { RateTable } from "../../../rates/rate-table.js";
import { adjustmentSettings, moment, readAdjustment, timeOf } from "../../../rates/read-adjustments.js";
import { insteadOfDuration, type RateRow, rateSourceRules, readRateRows } from "../../../rates/read-rate-rows.js";
import { type RateContext, resolveRates } from "../../../rates/read-rates.js";
import { bySex } from "../../../rates/table-parts.js";
import { headcount } from "../../../tables/cells.js";
import { entriesOf } from "../../../tables/entries.js";
import { maxMemoryProblem } from "../../../tables/max-memory.js";
import { suggest } from "../../../tables/nearest.js";
import type { InputReader } from "../../../tables/read-source.js";
import { isMap } from "../../../tables/source-schema.js";
import { type Inputs, VITAL_RATES } from "../inputs.js";
import { alignmentProblem, immigrationProblem, rateProblem, usualMaxPeople } from "../limits.js";
import { loadAlignments, sharingProblem } from "./alignments.js";
import { withChanges } from "./attributes/changes.js";
import { loadAttributeColumns, loadAttributes } from "./attributes/index.js";
import { loadCommunities } from "./communities.js";
import { withDeathDuration } from "./death-duration.js";
import { DelayReader } from "./delays.js";
import { settleFormulaRates } from "./formula-rates.js";
import { FormulaReader } from "./formulas.js";
import { checkNeeds } from "./needs.js";
import { loadParameters } from "./parameters/index.js";
import type { Loaded } from "./plausibility/doubt.js";
import { warnOfImplausible } from "./plausibility/index.js";
import { checkableSource, type LoadContext, loadFounders, loadImmigrants, loadNetMigration } from "./population.js";
import { agesSetting, blocks, lifecourseKeys } from "./schema.js";
import { loadSexRatio } from "./sex-ratio.js";
import { loadStateRules } from "./state-rules.js";
import { loadStates } from "./states.js";
import { withTables } from "./tables/index.js";
import { reportUnused } from "./value-names.js";

type Given = Readonly<Record<string, unknown>>;

const LONGEST_RUN = 2000;
/** Without `migration`, everyone is at the first level of these. */
const NEED_MIGRATION = [COUNTRY.name, "apart", "yearsAbroad"];

const { adultAge, maxPeople } = lifecourseKeys;
/** The keys that become inputs as they are. */
const plainSettings = z.object({ adultAge, maxPeople, ...blocks });

const mapAt = (value: unknown): Given => (isMap(value) ? value : {});

function loadRun(given: Given, reader: InputReader): Span {
  const [low, high] = [given.start, given.end].map((value) => {
    const time = moment.safeParse(value).data;
    return time === undefined ? Number.NaN : timeOf(time);
  });
  const refuse = (cause: string, fix: string): Span => {
    reader.findings.errors.push({ ...reader.place(["end"]), cause, fix });
    return { low, high: Number.NaN };
  };
  if (high <= low) {
    return refuse(`the end (${given.end}) is not after the start (${given.start})`, "Make `end` later than `start`.");
  }
  if (high - low > LONGEST_RUN) {
    const cause = `the run lasts ${headcount(high - low)} years; the limit is ${headcount(LONGEST_RUN)}`;
    return refuse(cause, "Check `start` and `end`.");
  }
  return { low, high };
}

async function loadRates(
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
    const isFormula = (cell: string, isInPlace: boolean): boolean => isMeantAsFormula(cell, isInPlace, formulas.scope);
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

function loadAdjustments(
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
function checkSizes(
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
    const context = { dimensions, rates, adultAge: adultAge.parse(given.adultAge) };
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

/**
 * Reads the tables and makes the checks that span several keys. `given` may have failed the schema, which has then
 * reported that: whatever can still be checked is. Undefined means that there are errors.
 */
export async function loadInputs(
  given: Given,
  reader: InputReader,
  processes: readonly Process[] = [],
): Promise<Inputs | undefined> {
  checkProcesses(processes);
  const run = loadRun(given, reader);
  const states = loadStates(mapAt(given.states), reader, "migration" in given);
  checkNeeds(given, states, reader);
  const formulas = new FormulaReader(given, states, run.low, reader.findings);
  const stateRules = loadStateRules(given, states, reader);
  const maxAge = lifecourseKeys.maxAge.safeParse(given.maxAge).data ?? Infinity;
  const ages = agesSetting.safeParse(mapAt(given.population).ages).data;
  const columns = loadAttributeColumns(given.attributes, formulas, reader);
  const drawnAtBirth = Object.keys(mapAt(given.atBirth));
  const context = { ...states, attributes: columns, run, maxAge, ages, reader, drawnAtBirth };
  const { founders, size } = await loadFounders(given.population, context);
  const gross = await loadImmigrants(given.immigration, context);
  const { arrivals, departures } = await loadNetMigration(given.netMigration, context);
  const immigrants = [...gross, ...arrivals];

  const sexRatio = await loadSexRatio(given.sexRatio, reader);
  const sexes = new Set([...founders, ...immigrants].filter(({ count }) => count > 0).map(({ sex }) => sex));
  if ("birth" in mapAt(given.rates)) {
    const ratio = sexRatio ?? 0;
    if ((typeof ratio === "number" ? [ratio] : Object.values(ratio)).some((boys) => boys > 0)) sexes.add(MALE);
  }
  const occurs = (covariate: string, level: number): boolean =>
    covariate === SEX.name
      ? sexes.has(level)
      : level === 0 || !NEED_MIGRATION.includes(covariate) || "migration" in given;
  const parameters = await loadParameters(given.parameters, formulas, { ...context, occurs });
  const { rates: asWritten, rows, delays } = await loadRates(given, occurs, context, processes, formulas);
  const adjustEntries = loadAdjustments(given, asWritten.death, context, formulas);
  const adjustments = adjustEntries.flatMap((entry) => entry.adjustments);
  if (asWritten.death) asWritten.death = withDeathDuration(asWritten.death, rows.death, adjustEntries, context);
  const { dimensions } = states;
  const setting = { start: run.low, end: run.high, maxAge, dimensions, founders, immigrants };
  const rates = reader.findings.errors.length > 0 ? asWritten : settleFormulaRates(asWritten, adjustments, setting);
  const withFormulas = Object.keys(rates).filter((name) => hasFormulas(rates[name]));
  for (const name of withFormulas.filter((one) => !VITAL_RATES.includes(one) && !(one in mapAt(given.states)))) {
    const cause = `the ${name} rates are for a process of yours, so their formulas can only be steps in states, age and year`;
    reader.findings.errors.push({
      ...reader.place(["rates", name]),
      cause,
      fix: "Use its clock's `multiply` for the rest.",
    });
  }
  const maxRate = lifecourseKeys.maxRate.safeParse(given.maxRate).data;
  const alignments = await loadAlignments(given, rates, context, delays);
  const entrants = { founders, immigrants, hasBirths: "birth" in rates };
  const attributes = loadAttributes(given.attributes, columns, entrants, formulas, reader);
  checkSizes(given, { dimensions, rates, adjustments }, reader);

  if (reader.findings.errors.length > 0 || sexRatio === undefined) return undefined;
  const settings = plainSettings.parse(given);
  const unchanging = {
    start: run.low,
    end: run.high,
    maxAge,
    dimensions,
    ...stateRules,
    ...parameters,
    ...attributes,
    founders,
    size,
    immigrants,
    ...(departures.length > 0 && { netMigration: { departures } }),
    rates,
    adjustments,
    ...(delays && { delays }),
    ...((withFormulas.length > 0 || delays) && maxRate !== undefined && { maxRate }),
    ...(formulas.reads && { formulaReads: formulas.reads }),
    ...(alignments.length > 0 && { alignments }),
    sexRatio,
    ...settings,
    maxPeople: settings.maxPeople ?? usualMaxPeople({ founders, immigrants, size }, run.high - run.low),
  };
  const whole = withChanges(unchanging, given.attributes, formulas, reader, processes);
  const communities = loadCommunities(given, whole, reader, processes);
  const inputs: Inputs =
    communities === 1
      ? whole
      : {
          ...whole,
          communities,
          maxPeople: settings.maxPeople ?? usualMaxPeople({ ...whole, communities }, run.high - run.low),
        };
  const floods = [
    [gross.length > 0 ? "immigration" : "netMigration", immigrationProblem(inputs)],
    ["align", alignmentProblem(inputs)],
  ] as const;
  for (const [key, problem] of floods) if (problem) reader.findings.errors.push({ ...reader.place([key]), ...problem });
  if (reader.findings.errors.length > 0) return undefined;
  // Making a plan refuses the user's processes that cannot run in this scenario.
  if (processes.length > 0) new Plan(inputs, processes);
  const known = [...SHIPPED, ...processes].map(({ name }) => name);
  reader.findings.warnings.push(...processes.flatMap((process) => likelySlips(process, known)));
  const allowed = lifecourseKeys.allow.parse(given.allow) ?? [];
  warnOfImplausible({ inputs, rows, adjustEntries, given, place: reader.place }, allowed, reader.findings);
  const tabulated = withTables(inputs, given.tables, formulas, reader, processes);
  reportUnused(formulas, reader);
  return reader.findings.errors.length > 0 ? undefined : tabulated;
}
