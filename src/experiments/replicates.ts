import { overTheRun } from "../models/indicator-meanings.js";
import type { MemorySetting } from "../models/memory.js";
import type { PublishedFigure } from "../models/published.js";
import type { Scenario } from "../scenario/scenario.js";
import type { JobResult } from "./job.js";
import { longTable } from "./long-tables.js";
import { replicateSeed, type Trial } from "./runner.js";
import { type Estimate, Moments, Summary } from "./summary.js";
import { type CellTable, type Gatherer, partialNotes, TableSummary } from "./table-summary.js";

/** Replicates 1 and on. Replicate 0 is left to the caller, who wants more of it than a job gives. */
export function* laterReplicates(scenario: Scenario, runs: number): Generator<Trial> {
  for (let replicate = 1; replicate < runs; replicate++) {
    yield { scenario, seed: replicateSeed(scenario.seed, replicate) };
  }
}

class Means implements Gatherer<Estimate> {
  private readonly moments = new Moments();

  add([value]: readonly number[]): void {
    this.moments.add(value);
  }

  figure(): Estimate | undefined {
    return this.moments.figure();
  }
}

/** The content of a declared table's file, with replicates. */
export function estimatesTable(table: CellTable<Estimate>): ReturnType<typeof longTable> {
  return longTable(table, ["mean", "se", "low", "high", "runs"]);
}

/** What a scenario's replicates say together. They are added in order, from replicate 0. */
export class Replicates {
  runs = 0;
  readonly summary = new Summary("percentiles");
  private readonly totals = new Map<string, Moments>();
  private readonly warned = new Map<string, { readonly text: string; readonly first: number; runs: number }>();
  private readonly declared: TableSummary<Estimate>[] = [];
  private finished: CellTable<Estimate>[] | undefined;

  constructor(private readonly memory: MemorySetting = {}) {}

  add({ indicators, warnings, indicatorKinds, tables = [] }: JobResult): void {
    this.finished = undefined;
    for (const [at, table] of tables.entries()) {
      this.declared[at] ??= new TableSummary(table, () => new Means(), this.memory);
      this.declared[at].add([table]);
    }
    this.summary.add(indicators);
    // A run's years are correlated, so a total's error cannot be had from the years' errors.
    const totals = new Map<string, number>();
    for (const { indicator, sex, value } of indicators) {
      if (sex === "all") totals.set(indicator, (totals.get(indicator) ?? 0) + value);
    }
    for (const [indicator, total] of totals) {
      if (overTheRun(indicator, indicatorKinds) !== "total") continue;
      if (!this.totals.has(indicator)) this.totals.set(indicator, new Moments([]));
      this.totals.get(indicator)?.add(total);
    }
    // Warnings that differ only in their figures are one kind.
    for (const kind of new Set(warnings.map(kindOf))) {
      const known = this.warned.get(kind);
      if (known) known.runs++;
      else {
        const text = warnings.filter((warning) => kindOf(warning) === kind).join("\n");
        this.warned.set(kind, { text, first: this.runs, runs: 1 });
      }
    }
    this.runs++;
  }

  /** The tables that the scenario declares. */
  tables(): CellTable<Estimate>[] {
    this.finished ??= this.declared.map((summary) => summary.table());
    return this.finished;
  }

  /** A flow of both sexes, summed over the whole run. */
  total(indicator: string): Estimate | undefined {
    return this.totals.get(indicator)?.estimate();
  }

  /** The figures, with the mean and its standard error for each that the runs give as an indicator. */
  averaged(figures: readonly PublishedFigure[]): PublishedFigure[] {
    const last = new Map(this.summary.rows().flatMap((row) => (row.sex === "all" ? [[row.indicator, row]] : [])));
    return figures.map((figure) => {
      const all = figure.indicator === undefined ? undefined : last.get(figure.indicator);
      return all && all.runs > 1 ? { ...figure, simulated: all.mean, se: all.se } : figure;
    });
  }

  get warnings(): string[] {
    const ofRuns = [...this.warned.values()].map(({ text, first, runs }) =>
      this.runs === 1 ? text : `In ${runs} of ${this.runs} runs, here replicate ${first}: ${text}`,
    );
    return [...ofRuns, ...partialNotes(this.tables(), this.runs)];
  }
}

function kindOf(warning: string): string {
  return warning.replace(/\d[\d,.]*/g, "#");
}
