import { z } from "zod";
import { COUNTRY, MALE, SEX } from "../../../engine/dimensions.js";
import type { Span } from "../../../engine/time.js";
import { SHIPPED } from "../../../processes/index.js";
import { Plan } from "../../../processes/plan.js";
import { checkProcesses, likelySlips } from "../../../processes/user/definition.js";
import type { Process } from "../../../processes/user/types.js";
import { hasFormulas } from "../../../rates/formula-cells.js";
import { moment, timeOf } from "../../../rates/read-adjustments.js";
import { headcount } from "../../../tables/cells.js";
import type { InputReader } from "../../../tables/read-source.js";
import { mapAt } from "../../../tables/source-schema.js";
import type { Inputs } from "../inputs.js";
import { alignmentProblem, immigrationProblem, usualMaxPeople } from "../limits.js";
import { loadAlignments } from "./alignments.js";
import { withChanges } from "./attributes/changes.js";
import { loadAttributeColumns, loadAttributes } from "./attributes/index.js";
import { loadCommunities } from "./communities.js";
import { withDeathDuration } from "./death-duration.js";
import { settleFormulaRates } from "./formula-rates.js";
import { FormulaReader } from "./formulas.js";
import { checkNeeds } from "./needs.js";
import { loadParameters } from "./parameters/index.js";
import { warnOfImplausible } from "./plausibility/index.js";
import { loadFounders, loadImmigrants, loadNetMigration } from "./population.js";
import { checkSizes, loadAdjustments, loadRates, refuseFormulasForProcesses } from "./rates.js";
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
  const entrants = { founders, immigrants, hasBirths: "birth" in asWritten };
  const attributes = loadAttributes(given.attributes, columns, entrants, formulas, reader);
  const setting = { start: run.low, end: run.high, maxAge, dimensions, founders, immigrants, ...attributes };
  const rates = reader.findings.errors.length > 0 ? asWritten : settleFormulaRates(asWritten, adjustments, setting);
  refuseFormulasForProcesses({ rates, dimensions }, reader);
  const maxRate = lifecourseKeys.maxRate.safeParse(given.maxRate).data;
  const alignments = await loadAlignments(given, rates, context, delays);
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
    ...((Object.values(rates).some(hasFormulas) || delays) && maxRate !== undefined && { maxRate }),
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
