import { type IndicatorKinds, isZeroIfAbsent } from "../models/indicator-meanings.js";
import type { Scenario } from "../scenario/scenario.js";
import { CellComparison } from "./compare-cells.js";
import { difference, indicatorNames, type Pair, pairValues, wholeRun } from "./compare-runs.js";
import { forBothSexes, type JudgedCell, judge, type Sides, verdicts, type WholeRunFigure } from "./compare-verdict.js";
import type { JobResult } from "./job.js";
import { jobKey } from "./job-codec.js";
import { hashesOf } from "./job-processes.js";
import { type Runner, replicateSeed, type Trial } from "./runner.js";
import { Summary } from "./summary.js";
import { type CellTable, partialNotes } from "./table-summary.js";

export interface CompareOptions {
  readonly replicates: number;
  /** B gets seeds of its own. */
  readonly independent?: boolean;
}

export interface Comparison extends CompareOptions {
  readonly byYear: Sides;
  readonly wholeRun: readonly WholeRunFigure[];
  /** In all, and in each state. */
  readonly yearsLived: readonly WholeRunFigure[];
  /** The tables that both sides declare alike. */
  readonly tables: readonly CellTable<JudgedCell>[];
  /** A and B are the same work on the same seeds, so that their runs are the same in every way. */
  readonly isSameWork: boolean;
  /** What was done about indicators and tables that the sides do not share. */
  readonly notes: readonly string[];
  readonly indicatorKinds?: IndicatorKinds;
  readonly warnings: readonly string[];
}

class SideSummaries {
  private readonly summaries = { a: new Summary(), b: new Summary(), difference: new Summary() };

  add(pairs: readonly Pair[]): void {
    for (const side of ["a", "b", "difference"] as const) {
      const value = (pair: Pair): number => (side === "difference" ? difference(pair) : pair[side]);
      this.summaries[side].add(pairs.map((pair) => ({ ...pair, value: value(pair) })));
    }
  }

  rows(): Sides {
    const { a, b, difference } = this.summaries;
    return { a: a.rows(), b: b.rows(), difference: difference.rows() };
  }
}

/** Ways in which A and B differ that a reader might take for the effect under study. */
export function mismatches(a: Scenario, b: Scenario): string[] {
  const shown = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 10 });
  const years = ({ inputs }: Scenario): string => `${inputs.start} to ${inputs.end}`;
  const [sizes, weights] = [
    [a.inputs.size, b.inputs.size],
    [a.weight, b.weight],
  ].map((both) => both.map(shown));
  if (a.model !== b.model) {
    return [
      `A has \`model: ${a.model}\` and B \`model: ${b.model}\`. Only the indicators and years that both have are compared, each in its own model's people and money, and pairing removes no noise.`,
    ];
  }
  return [
    sizes[0] !== sizes[1] &&
      `A starts with ${sizes[0]} simulated people and B with ${sizes[1]}, so they are not the same people, and pairing removes less noise. --size sets both.`,
    weights[0] !== weights[1] &&
      `A simulated person stands for ${weights[0]} people in A and ${weights[1]} in B. Totals are weighted, so they also show any difference between the starting populations.`,
    years(a) !== years(b) &&
      `A runs from ${years(a)} and B from ${years(b)}. Only the years that both cover are compared.`,
  ].filter((warning) => warning !== false);
}

function oneSided(names: readonly ReadonlySet<string>[], kinds: IndicatorKinds): string[] {
  return ["A", "B"].flatMap((label, side) => {
    const lacked = [...names[1 - side]].filter((name) => !names[side].has(name));
    const [zero, unknown] = [true, false].map((rule) => lacked.filter((name) => isZeroIfAbsent(name, kinds) === rule));
    return [
      zero.length > 0 && `${label} does not simulate these, so they count as zero there: ${zero.join(", ")}.`,
      unknown.length > 0 && `${label} has no value for these, so they are not compared: ${unknown.join(", ")}.`,
    ].filter((note) => note !== false);
  });
}

function workOf(scenario: Scenario): string {
  return jobKey({ version: "", model: scenario.model, inputs: scenario.inputs, seed: 0, modules: hashesOf(scenario) });
}

/** Judges the indicators, the years lived and the tables' cells together. */
function judgeAll(
  overall: Sides,
  kinds: IndicatorKinds,
  cells: CellComparison,
): Pick<Comparison, "wholeRun" | "yearsLived" | "tables"> {
  const [lived, tables] = [cells.yearsLived(), cells.tables()];
  const verdictOf = verdicts(forBothSexes(overall.difference), [
    forBothSexes(lived),
    ...tables.map(({ rows }) => rows.flatMap(({ figures }) => figures.filter((figure) => figure !== undefined))),
  ]);
  return {
    wholeRun: judge(overall, kinds, verdictOf),
    yearsLived: lived.map((row) => ({ ...row, figure: "total", verdict: row.sex === "all" ? verdictOf(row) : null })),
    tables: tables.map((table) => ({
      ...table,
      rows: table.rows.map(({ labels, figures }) => ({
        labels,
        figures: figures.map((figure) => figure && { ...figure, verdict: verdictOf(figure) }),
      })),
    })),
  };
}

/** B minus A, replicate by replicate. Both take their seeds from A's. */
export async function compare(
  runner: Runner,
  a: Scenario,
  b: Scenario,
  { replicates, independent = false }: CompareOptions,
): Promise<Comparison> {
  function* trials(): Generator<Trial> {
    for (let replicate = 0; replicate < replicates; replicate++) {
      yield { scenario: a, seed: replicateSeed(a.seed, replicate) };
      yield { scenario: b, seed: replicateSeed(independent ? `${a.seed}/B` : a.seed, replicate) };
    }
  }
  const [byYear, overall] = [new SideSummaries(), new SideSummaries()];
  const cells = new CellComparison(a, b);
  const names = [new Set<string>(), new Set<string>()];
  const warnings = new Set<string>();
  let runs: JobResult[] = [];
  let kinds: IndicatorKinds = {};
  let done = 0;
  runner.plan(2 * replicates);
  for await (const result of runner.run(trials())) {
    const side = runs.push(result) - 1;
    kinds = { ...kinds, ...result.indicatorKinds };
    for (const name of indicatorNames(result)) names[side].add(name);
    // Each replicate words the same warning with its own figures.
    if (done++ < 2) for (const warning of result.warnings) warnings.add(`${"AB"[side]}: ${warning}`);
    if (side === 0) continue;
    const pairs = pairValues([runs[0], runs[1]], [a.inputs, b.inputs]);
    byYear.add(pairs);
    overall.add(wholeRun(pairs, kinds));
    cells.add(runs);
    runs = [];
  }
  for (const [side, lived] of cells.names.entries()) for (const name of lived) names[side].add(name);
  const judged = judgeAll(overall.rows(), kinds, cells);
  return {
    replicates,
    independent,
    byYear: byYear.rows(),
    ...judged,
    isSameWork: !independent && workOf(a) === workOf(b),
    notes: [...oneSided(names, kinds), ...cells.notes, ...partialNotes(judged.tables, replicates)],
    indicatorKinds: kinds,
    warnings: [...warnings],
  };
}
