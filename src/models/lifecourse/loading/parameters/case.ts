import { ALWAYS, type Span } from "../../../../engine/time.js";
import { FROM_ZERO, reading, type Segment, segments } from "../../../../rates/bounds.js";
import { resolveBounds } from "../../../../tables/bounds.js";
import { brief } from "../../../../tables/cells.js";
import { mention } from "../../../../tables/table.js";
import type { ParameterContext, ParameterRow } from "./rows.js";

/** A parameter's values from the year `low` until the next period. Each step holds from its age until the next. */
export interface Period {
  readonly low: number;
  readonly steps: readonly { readonly low: number; readonly value: number }[];
}

/** Lays one kind of person's rows out by year and age, and reports those that overlap and what they leave out. */
export class CaseResolver {
  /** `label` gives the case in words, which are empty if the table has only one. */
  constructor(
    private readonly name: string,
    private readonly label: () => string,
    private readonly context: ParameterContext,
  ) {}

  /** As with rates, the first period also holds before it, and the last after it. */
  periods(rows: readonly ParameterRow[]): Period[] {
    const pieces = this.split(rows, "year");
    for (const [at, { items, low, high }] of pieces.entries()) {
      if (items.length === 0) this.refuseGap(pieces[at + 1].items[0], `from ${brief(low)} to ${brief(high)}`, "years");
    }
    const { run, reader } = this.context;
    const [first, last] = [pieces[0].low, pieces[pieces.length - 1].high];
    const note = (cause: string): unknown => reader.findings.notes.push({ file: rows[0].place.file, cause });
    if (run.low < first) note(`${this.name} begins in ${brief(first)}; its first values hold before then`);
    if (run.high > last) note(`${this.name} ends in ${brief(last)}; its last values hold after then`);
    return pieces.filter(({ items }) => items.length > 0).map(({ low, items }) => ({ low, steps: this.steps(items) }));
  }

  private steps(rows: readonly ParameterRow[]): Period["steps"] {
    const { maxAge, reader } = this.context;
    const period = rows.find((row) => row.year)?.year;
    const refuseGap = (row: ParameterRow, low: number, high: number): void => {
      const ages = high < Infinity ? `from age ${brief(low)} to ${brief(high)}` : `from age ${brief(low)} on`;
      if (low < Math.min(high, maxAge)) this.refuseGap(row, ages + (period ? ` in ${period.text}` : ""), "ages");
    };
    const pieces = this.split(rows, "age").filter(({ items }) => items.length > 0);
    for (const [at, { items, low }] of pieces.entries()) {
      refuseGap(items[0], pieces[at - 1]?.high ?? 0, low);
      for (const { place } of items.slice(1)) {
        reader.findings.errors.push({
          ...place,
          cause: `this row overlaps ${mention(items[0].place, place)}: both give ${this.name} for one case`,
          fix: "Remove one, or narrow it. An empty cell means any, and 20-24 is five whole years.",
        });
      }
    }
    const last = pieces[pieces.length - 1];
    refuseGap(last.items[0], last.high, Infinity);
    return pieces.map(({ low, items }) => ({ low, value: items[0].value }));
  }

  /** Cuts rows along a clock. A row that leaves it empty covers every age, or every period that the others list. */
  private split(rows: readonly ParameterRow[], clock: "age" | "year"): Segment<ParameterRow>[] {
    const bounds = rows.flatMap((row) => row[clock] ?? []);
    const whole = clock === "age" ? FROM_ZERO : ALWAYS;
    if (bounds.length === 0) return [{ ...whole, items: [...rows] }];
    const { spans, unsettled } = resolveBounds(bounds);
    for (const { text } of unsettled) {
      const cause = reading(clock, text, spans.get(text) as Span);
      this.context.reader.findings.notes.push({ file: rows[0].place.file, cause });
    }
    const listed = [...spans.values()].reduce((a, b) => ({
      low: Math.min(a.low, b.low),
      high: Math.max(a.high, b.high),
    }));
    return segments(rows, (row) => spans.get(row[clock]?.text ?? "") ?? (clock === "age" ? whole : listed));
  }

  private refuseGap({ place }: ParameterRow, extent: string, clocks: string): void {
    const label = this.label();
    this.context.reader.findings.errors.push({
      ...place,
      cause: `${this.name} has no value ${extent}${label && ` for "${label}"`}`,
      fix: `Add a row for those ${clocks}, with the value 0 if that is meant.${clocks === "ages" ? " Write an open group as 85+." : ""}`,
    });
  }
}
