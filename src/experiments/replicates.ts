import { overTheRun } from "../models/indicator-meanings.js";
import type { PublishedFigure } from "../models/published.js";
import type { Scenario } from "../scenario/scenario.js";
import type { JobResult } from "./job.js";
import { replicateSeed, type Trial } from "./runner.js";
import { type Estimate, Moments, Summary } from "./summary.js";

/** Replicates 1 and on. Replicate 0 is left to the caller, who wants more of it than a job gives. */
export function* laterReplicates(scenario: Scenario, runs: number): Generator<Trial> {
  for (let replicate = 1; replicate < runs; replicate++) {
    yield { scenario, seed: replicateSeed(scenario.seed, replicate) };
  }
}

/** What a scenario's replicates say together. They are added in order, from replicate 0. */
export class Replicates {
  runs = 0;
  readonly summary = new Summary("percentiles");
  private readonly totals = new Map<string, Moments>();
  private readonly warned = new Map<string, { readonly text: string; readonly first: number; runs: number }>();

  add({ indicators, warnings, indicatorKinds }: JobResult): void {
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
    return [...this.warned.values()].map(({ text, first, runs }) =>
      this.runs === 1 ? text : `In ${runs} of ${this.runs} runs, here replicate ${first}: ${text}`,
    );
  }
}

function kindOf(warning: string): string {
  return warning.replace(/\d[\d,.]*/g, "#");
}
