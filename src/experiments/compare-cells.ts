// What a comparison makes of the scenarios' own tables, and of the years lived in each state.
import { isDeepStrictEqual } from "node:util";
import type { MemorySetting } from "../models/memory.js";
import type { TableOutline } from "../models/user-tables.js";
import type { Scenario } from "../scenario/scenario.js";
import { bracketed } from "./cell-names.js";
import { difference } from "./compare-runs.js";
import type { JobResult } from "./job.js";
import { type Estimate, Moments } from "./summary.js";
import { type CellTable, type Gatherer, TableSummary } from "./table-summary.js";
import type { Label, TableValues } from "./table-values.js";

/** B minus A. Both sides' means rest on the same replicates as the difference. */
export type Difference = Estimate & {
  readonly a: number;
  readonly b: number;
  /** Roughly, how far one simulated event moves the figure. */
  readonly step: number;
};

/** A Poisson count times a step has a variance of that step times its mean. No step is larger than the spread. */
const stepOf = ({ mean, sd }: Estimate): number => (sd ? Math.min(sd, (sd * sd) / Math.abs(mean)) : 0);

class Differences implements Gatherer<Difference> {
  private readonly a = new Moments();
  private readonly b = new Moments();
  private readonly gap = new Moments();

  add([a, b]: readonly number[]): void {
    this.a.add(a);
    this.b.add(b);
    this.gap.add(difference({ a, b }));
  }

  figure(): Difference | undefined {
    const gap = this.gap.figure();
    const [a, b] = [this.a.estimate(), this.b.estimate()];
    return gap && { ...gap, a: a.mean, b: b.mean, step: Math.max(stepOf(a), stepOf(b)) };
  }
}

type Declared = Readonly<Record<string, unknown>> & { readonly measures?: Readonly<Record<string, unknown>> };

/** Spaces in a formula mean nothing, unless they are quoted or part two words. */
function withoutSpaces(declared: unknown): unknown {
  const tidy = (text: string): string =>
    (text.match(/"[^"]*"|'[^']*'|[\w.]+|\S/g) ?? []).map((word) => word.replace(/^'(.*)'$/s, '"$1"')).join(" ");
  return JSON.parse(JSON.stringify(declared), (_, value) => (typeof value === "string" ? tidy(value) : value));
}

/** The scenario's tables as it words them. Compiled formulas would not do: they hold the parameters' values. */
function declaredIn({ settings, inputs }: Scenario): Map<string, Declared> {
  const worded = (settings.tables ?? {}) as Readonly<Record<string, Declared>>;
  const declared = ({ name, by, totals = false }: TableOutline): Declared =>
    // One name can be a dimension on one side, and a number on the other.
    withoutSpaces({
      ...worded[name],
      by: [worded[name].by ?? [], by.map(({ isNumber }) => isNumber)],
      totals,
    }) as Declared;
  return new Map((inputs.tables ?? []).map((table) => [table.name, declared(table)]));
}

/** For each table, the measures that mean the same on both sides, and a sentence on all that does not. */
function sharedMeasures(a: Scenario, b: Scenario): { shared: Map<string, string[]>; notes: string[] } {
  const sides = [declaredIn(a), declaredIn(b)];
  const shared = new Map<string, string[]>();
  const notes: string[] = [];
  for (const name of new Set(sides.flatMap((side) => [...side.keys()]))) {
    const [one, other] = sides.map((side) => side.get(name));
    if (!one || !other) {
      notes.push(`Only ${one ? "A" : "B"} has the table ${name}, so it is not compared.`);
      continue;
    }
    const unlike = Object.keys({ ...one, ...other }).filter(
      (key) => key !== "measures" && !isDeepStrictEqual(one[key], other[key]),
    );
    if (unlike.length > 0) {
      const keys = unlike.map((key) => `\`${key}\``).join(" and ");
      notes.push(`A and B differ in ${keys} of the table ${name}, so it is not compared.`);
      continue;
    }
    const measures = Object.keys({ ...one.measures, ...other.measures });
    const alike = measures.filter((measure) => isDeepStrictEqual(one.measures?.[measure], other.measures?.[measure]));
    const left = measures.filter((measure) => !alike.includes(measure)).map((measure) => `${name}.${measure}`);
    if (left.length > 0) {
      notes.push(
        `A and B do not declare these alike, so they are not compared: ${left.join(", ")}. To compare two values in one formula, make that a parameter.`,
      );
    }
    if (alike.length > 0) shared.set(name, alike);
  }
  return { shared, notes };
}

/** The name of the years lived in one state of a dimension, or with no dimension, in any. */
function yearsName(dimension: Label, state: Label): string {
  return `yearsLived${dimension === null ? "" : bracketed([[String(dimension), state]])}`;
}

/** Gathers the pairs of runs of a comparison. */
export class CellComparison {
  private readonly shared: ReadonlyMap<string, readonly string[]>;
  private readonly firstNotes: readonly string[];
  private readonly memory: MemorySetting;
  private readonly isSameSpan: boolean;
  private readonly summaries = new Map<string, TableSummary<Difference>>();
  private lived: TableSummary<Difference> | undefined;
  /** For each side, the dimensions in whose states years were lived. */
  private readonly dimensions = [new Set<Label>(), new Set<Label>()];

  constructor(a: Scenario, b: Scenario) {
    const { shared, notes } = sharedMeasures(a, b);
    this.memory = a.inputs;
    this.shared = shared;
    this.firstNotes = notes;
    this.isSameSpan = a.inputs.start === b.inputs.start && a.inputs.end === b.inputs.end;
  }

  add(runs: readonly JobResult[]): void {
    for (const [side, { yearsLived }] of runs.entries()) {
      for (const dimension of yearsLived?.by[1].labels ?? []) this.dimensions[side].add(dimension);
    }
    if (!this.isSameSpan) return;
    const summaryOf = (first: TableValues): TableSummary<Difference> =>
      new TableSummary(first, () => new Differences(), this.memory);
    for (const [name, alike] of this.shared) {
      const sides = runs.flatMap(({ tables = [] }) => tables.filter((table) => table.name === name));
      const measures = sides[0].measures.filter((measure) => alike.includes(measure.name));
      if (!this.summaries.has(name)) this.summaries.set(name, summaryOf({ ...sides[0], measures }));
      this.summaries.get(name)?.add(sides);
    }
    const sides = runs.flatMap(({ yearsLived }) => yearsLived ?? []);
    if (sides.length < runs.length) return;
    this.lived ??= summaryOf(sides[0]);
    this.lived.add(sides);
  }

  tables(): CellTable<Difference>[] {
    return [...this.summaries.values()].map((summary) => summary.table());
  }

  /** Weighted person-years. A state that only one side has counts as zero on the other, but a dimension cannot. */
  yearsLived(): (Difference & { readonly indicator: string; readonly sex: string })[] {
    return (this.lived?.table().rows ?? []).flatMap(({ labels: [sex, dimension, state], figures: [figure] }) =>
      figure && this.dimensions.every((side) => side.has(dimension))
        ? { ...figure, indicator: yearsName(dimension, state), sex: String(sex) }
        : [],
    );
  }

  /** For each side, names for the years lived in the dimensions that it has. */
  get names(): string[][] {
    return this.dimensions.map((side) => [...side].map((dimension) => yearsName(dimension, "…")));
  }

  /** What was not compared, and why. */
  get notes(): string[] {
    const isAnyLost = !this.isSameSpan && (this.shared.size > 0 || this.dimensions.every(({ size }) => size > 0));
    const span = "Years lived and declared tables are sums over each side's own years, so they are not compared.";
    return [...this.firstNotes, ...(isAnyLost ? [`${span} Give both the same \`start\` and \`end\`.`] : [])];
  }
}
