// The experiments as the library runs them: on this machine, with no kept runs, and with plain rows as results.
import { availableParallelism } from "node:os";
import { absolutePath } from "../scenario/files.js";
import type { Scenario } from "../scenario/scenario.js";
import { describeProblem, Findings } from "../tables/problems.js";
import type { ResultTable } from "../tables/results.js";
import { calibrate } from "./calibration/calibrate.js";
import { planCalibration } from "./calibration/plan.js";
import { calibrationTables } from "./calibration/tables.js";
import { readTargets, readTargetsFile, type Target } from "./calibration/targets.js";
import { calibrationWarnings } from "./calibration/warnings.js";
import { compare, mismatches } from "./compare.js";
import { comparisonTables, differenceTables } from "./compare-tables.js";
import { createRunner } from "./create-runner.js";
import { DEFAULT_PAIRS, DEFAULT_RUNS_A_POINT } from "./defaults.js";
import { localExecutor } from "./local.js";
import { parseMeasure } from "./measures.js";
import { levelAt, overridesOf, type Parameter, readParameters } from "./parameters.js";
import type { Runner, Variant } from "./runner.js";
import { sweep } from "./sweep.js";
import { checkSizeIsFixed, design, loadPoints } from "./sweep-points.js";
import { sweepTables } from "./sweep-tables.js";
import type { CalibrateOptions, Calibration, CompareOptions, Comparison, Sweep, SweepOptions } from "./types.js";

/** A scenario, and a way to load it with other values. */
interface Subject {
  readonly scenario: Scenario;
  readonly variant: Variant;
  /** It was loaded with the option `size`. */
  readonly hasFixedSize: boolean;
}

async function runLocally<Result>(
  scenarios: readonly Scenario[],
  { threads = availableParallelism(), signal }: Pick<CompareOptions, "threads" | "signal">,
  experiment: (runner: Runner) => Promise<Result>,
): Promise<Result> {
  // Another thread can import a module, but cannot be sent an object's functions.
  const hasObjects = scenarios.some(({ processes = [], modules = [] }) => processes.length > modules.length);
  const executor = localExecutor(hasObjects ? 1 : threads);
  return experiment(createRunner({ executor, signal })).finally(() => executor.close());
}

/** The rows with the table's columns and no others, and with null wherever its file would have an empty cell. */
function rowsOf({ columns, rows }: ResultTable): ResultTable["rows"] {
  const cell = (value: string | number | null = null): string | number | null =>
    value === "" || Number.isNaN(value) ? null : value;
  return rows.map((row) => Object.fromEntries(columns.map((name) => [name, cell(row[name])])));
}

function warningsOf(scenarios: readonly Pick<Scenario, "warnings">[], others: readonly string[]): string[] {
  return [...new Set([...scenarios.flatMap(({ warnings }) => warnings.map(describeProblem)), ...others])];
}

async function parametersOf({ variant, hasFixedSize }: Subject, vary: readonly string[]): Promise<Parameter[]> {
  const parameters = await readParameters(vary, variant);
  if (hasFixedSize) await checkSizeIsFixed(parameters, variant);
  return parameters;
}

async function targetsOf(given: CalibrateOptions["targets"], findings: Findings): Promise<Target[]> {
  if (typeof given === "string") return readTargetsFile(absolutePath(given, process.cwd()), findings);
  const columns = [...new Set(given.flatMap(Object.keys))];
  const rows = given.map((row, at) => ({ line: at + 1, cells: columns.map((name) => String(row[name] ?? "").trim()) }));
  return readTargets({ file: "targets", columns, rows }, findings);
}

export async function compareInMemory(a: Scenario, b: Scenario, options: CompareOptions): Promise<Comparison> {
  const { replicates = DEFAULT_PAIRS, independent } = options;
  const found = await runLocally([a, b], options, (runner) => compare(runner, a, b, { replicates, independent }));
  const tables = comparisonTables(found);
  return {
    wholeRun: rowsOf(tables["whole-run"]),
    summary: rowsOf(tables.summary),
    sides: rowsOf(tables.sides),
    userTables: Object.fromEntries(differenceTables(found).map((table) => [table.name, rowsOf(table)])),
    warnings: warningsOf([a, b], [...mismatches(a, b), ...found.warnings, ...found.notes]),
  };
}

export async function sweepInMemory(subject: Subject, options: SweepOptions): Promise<Sweep> {
  const { replicates = DEFAULT_RUNS_A_POINT, lhs } = options;
  const { seed } = subject.scenario;
  const measures = [...new Set(options.measures?.map((text) => text.trim()))].map(parseMeasure);
  const parameters = await parametersOf(subject, options.vary);
  const points = await loadPoints(parameters, design(parameters, seed, lhs), subject.variant, () =>
    options.signal?.throwIfAborted(),
  );
  const scenarios = points.map(({ scenario }) => scenario);
  const found = await runLocally(scenarios, options, (runner) => sweep(runner, points, { seed, replicates, measures }));
  const tables = sweepTables({ parameters, points, isGrid: lhs === undefined }, found.responses);
  return {
    points: rowsOf(tables.points),
    measures: rowsOf(tables.measures),
    warnings: warningsOf(scenarios, found.warnings),
  };
}

export async function calibrateInMemory(subject: Subject, options: CalibrateOptions): Promise<Calibration> {
  const { scenario, variant } = subject;
  const { method = "search", budget, refine, replicates: checks } = options;
  const parameters = await parametersOf(subject, options.vary);
  // The bounds are loaded first, so that a bad one costs no run.
  const bounds = [0, 1].map((share) => parameters.map((parameter) => levelAt(parameter, share)));
  await loadPoints(parameters, bounds, variant);
  const findings = new Findings();
  const targets = await targetsOf(options.targets, findings);
  const { settings, seed } = scenario;
  const plan = planCalibration({ method, parameters, targets, settings, seed, budget, checks, refine });
  const found = await runLocally([scenario], options, (runner) => calibrate(plan, variant, runner));
  const tables = calibrationTables(found);
  const values = found.parameters.map(({ value }) => value);
  return {
    set: overridesOf(parameters, values),
    parameters: rowsOf(tables.parameters),
    fit: rowsOf(tables.fit),
    points: rowsOf(tables.points),
    warnings: warningsOf([scenario, findings], calibrationWarnings(found)),
  };
}
