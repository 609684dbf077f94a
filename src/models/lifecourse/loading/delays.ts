import { USUAL_MAX_RATE } from "../../../processes/formula-rates.js";
import { checkCycles, type Delay, splitDelays } from "../../../rates/delays.js";
import type { RateTable } from "../../../rates/rate-table.js";
import type { Source } from "../../../tables/read-source.js";
import type { FormulaReader } from "./formulas.js";
import type { LoadContext } from "./population.js";
import { lifecourseKeys } from "./schema.js";

/** Collects the rows with `after` from the dimensions' sources. */
export class DelayReader {
  readonly delays: Delay[] = [];

  constructor(
    private readonly given: Readonly<Record<string, unknown>>,
    private readonly context: LoadContext,
    private readonly formulas: FormulaReader,
  ) {}

  /** The source of the rates `name`, without its delays. */
  takeFrom(name: string, whole: Source): Source {
    const context = this.contextOf(name);
    if (context === undefined) return whole;
    const { source, delays } = splitDelays(whole, context);
    if (delays.length > 0 && name === "marital" && "marriageMarket" in this.given) {
      context.findings.errors.push({
        ...delays[0].after.place,
        cause: "with `marriageMarket`, `after` cannot move `marital`, since a wedding or a divorce takes two",
        fix: "Give rates by `duration`. A rate of 1e6 from some duration on acts at once.",
      });
    }
    const hiring = name === "employment" && delays.find(({ to }) => context.driven.values[to] === "E");
    if (hiring && "retirement" in this.given) {
      context.findings.errors.push({
        ...hiring.after.place,
        cause: "with `retirement`, `after` cannot lead to a job, since it would put the retired back to work",
        fix: "Give rates by `duration`, which retirement stops. A rate of 1e6 from some duration on acts at once.",
      });
    }
    this.delays.push(...delays);
    return source;
  }

  /** Checks a dimension's delays together with its rates. */
  check(name: string, table: RateTable): void {
    const context = this.contextOf(name);
    const maxRate = lifecourseKeys.maxRate.safeParse(this.given.maxRate).data ?? USUAL_MAX_RATE;
    const own = this.delays.filter(({ dimension }) => dimension === name);
    if (context) checkCycles(own, table, maxRate, context);
  }

  private contextOf(name: string): Parameters<typeof splitDelays>[1] | undefined {
    const { dimensions, reader } = this.context;
    const driven = dimensions.find((dimension) => dimension.name === name);
    return (
      driven && {
        driven,
        dimensions,
        findings: reader.findings,
        readFormula: (text, place) => this.formulas.number(text, place, { mayDraw: true, isAtSetMoments: true }),
      }
    );
  }
}
