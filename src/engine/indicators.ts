import type { Present } from "./agenda.js";
import { compilable } from "./compiler/compilable.js";

/** In place of a sex, for something that has none, such as a household. */
export const BOTH = 2;
export const SEX_LABELS = ["female", "male", "all"] as const;

export type IndicatorRow = {
  readonly year: number;
  readonly indicator: string;
  readonly sex: string;
  readonly value: number;
};

export interface IndicatorOptions {
  /** `total` is the weighted sum of what is added, and 0 in a year with nothing. `mean` has no row in such a year. */
  readonly as: "total" | "mean";
  /** A stock is added at a census; a flow at any time in its year. */
  readonly of: "stock" | "flow";
  readonly bySex?: boolean;
  /** Each case is counted once for each of two people, so the total for `all` is half of their sum. */
  readonly couples?: boolean;
}

/** The years of a run. Each is dated by its first moment under observation. */
export class Calendar {
  readonly firstYear: number;
  /** The start, and every 1 January up to and including the end. */
  readonly censuses: readonly number[];

  constructor(
    readonly start: number,
    readonly end: number,
  ) {
    this.firstYear = Math.floor(start);
    const length = Math.floor(end) - this.firstYear + 1;
    this.censuses = Array.from({ length }, (_, index) => Math.max(start, this.firstYear + index));
  }
}

/** What an indicator has counted, as plain data: by year, and then by sex. */
export interface IndicatorData {
  readonly sums: Float64Array;
  readonly cases: Float64Array;
}

/** One series of `indicators.csv`. */
export class Indicator {
  static readonly inlined = ["addAt"];
  private readonly sums: Float64Array;
  private readonly cases: Float64Array;

  constructor(
    readonly name: string,
    readonly options: IndicatorOptions,
    private readonly calendar: Calendar,
    private readonly present: Present,
  ) {
    this.sums = new Float64Array(3 * calendar.censuses.length);
    this.cases = new Float64Array(this.sums.length);
  }

  /** Adds a case in the present year. `sex` is 0 for female, 1 for male, or 2 for neither. */
  add(sex: number, value = 1): void {
    this.addAt(this.present.now, sex, value, 1);
  }

  /** Adds `cases` cases whose values sum to `sum`, in the year that holds `time`. */
  addAt(time: number, sex: number, sum: number, cases: number): void {
    const at = 3 * (Math.floor(time) - this.calendar.firstYear);
    if (at >= this.sums.length) return;
    this.sums[at + sex] += sum;
    this.cases[at + sex] += cases;
  }

  data(): IndicatorData {
    return { sums: this.sums.slice(), cases: this.cases.slice() };
  }

  /** Adds what the same indicator has counted in another community. A mean is then over the cases of both. */
  absorb({ sums, cases }: IndicatorData): void {
    for (let at = 0; at < this.sums.length; at++) {
      this.sums[at] += sums[at];
      this.cases[at] += cases[at];
    }
  }

  *rows(weight: number): Generator<IndicatorRow> {
    const { as, of, bySex, couples } = this.options;
    for (const [index, year] of this.calendar.censuses.entries()) {
      if (of === "flow" && year === this.calendar.end) return;
      for (let sex = bySex ? 0 : BOTH; sex <= BOTH; sex++) {
        const pick = (all: Float64Array): number =>
          sex === BOTH ? all[3 * index] + all[3 * index + 1] + all[3 * index + 2] : all[3 * index + sex];
        if (as === "mean" && pick(this.cases) === 0) continue;
        const total = pick(this.sums) * weight * (couples && sex === BOTH ? 0.5 : 1);
        const value = as === "mean" ? pick(this.sums) / pick(this.cases) : total;
        yield { year, indicator: this.name, sex: SEX_LABELS[sex], value };
      }
    }
  }
}

/** What an indicator's values are. A name means the same in every model. */
export interface IndicatorMeaning {
  /**
   * `events` and `flow` are totals over the year. `stock`, `stage` and `meanOfStock` are taken at a moment.
   * `meanOfFlow` is a rate or a mean over the year. `wholeRun` has one value, dated at the end. Where a run lacks
   * `events` or `stage`, there are none; where it lacks another kind, that is unknown.
   */
  readonly kind: "events" | "flow" | "stock" | "stage" | "meanOfStock" | "meanOfFlow" | "wholeRun";
  /** Gives it a chart in the report of replicates. */
  readonly chart?: { readonly title: string; readonly unit: string };
}

/** An indicator that has a chart in the report of replicates. */
export const charted = (kind: IndicatorMeaning["kind"], title: string, unit: string): IndicatorMeaning => ({
  kind,
  chart: { title, unit },
});

/** Several indicators of one kind. */
export const ofKind = (kind: IndicatorMeaning["kind"], ...names: string[]): Record<string, IndicatorMeaning> =>
  Object.fromEntries(names.map((name) => [name, { kind }]));

export function kindOf({ as, of }: IndicatorOptions): IndicatorMeaning["kind"] {
  if (as === "total") return of;
  return of === "stock" ? "meanOfStock" : "meanOfFlow";
}

compilable({ code: () => [Calendar, Indicator] });
