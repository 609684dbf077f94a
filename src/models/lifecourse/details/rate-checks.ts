import { FEMALE, HOME, MALE } from "../../../engine/dimensions.js";
import type { Hazard } from "../../../engine/hazard.js";
import { SEX_LABELS } from "../../../engine/indicators.js";
import type { EventKind } from "../../../engine/journal.js";
import { hasFormulas } from "../../../rates/formula-cells.js";
import { COUNTERS } from "../../../tables/counters.js";
import type { Value } from "../../../tables/results.js";
import { VITAL_RATES } from "../inputs.js";
import type { Details, EndedRun } from "./ended-run.js";
import { ExpectedEvents } from "./expected-events.js";

/** A rate with more moves than this is checked as a whole, and in its commonest moves alone. */
const MAX_MOVES = 30;
const COMMONEST_MOVES = 5;

const RETURN_ROW = { event: "migration", from: "abroad", to: "home" };
const COLUMNS = "rate from to moves changedBy dependsOn sex age events years least most".split(" ");

type Move = readonly [from: number, to: number];

/** What, besides the input rate, decides how many of these events there are. Without `move`, it is of any move. */
function otherCause({ inputs }: EndedRun, rate: string, move?: Move): string | null {
  const isAligned = inputs.alignments?.some(
    (one) => one.rate === rate && (!move || (one.from === move[0] && one.to === move[1])),
  );
  if (isAligned) return "alignment";
  if (rate === "marital" && inputs.marriageMarket) return "the marriage market and spouses' lives";
  return rate === "emigration" && inputs.netMigration?.departures.length ? "net migration" : null;
}

/** A man who loses one of several wives has a row from M to M, as one who takes another does. */
function isLossOfWife({ from, to, detail }: EventKind): boolean {
  return from === to && (detail === "divorce" || detail === "widowhood");
}

function untallied({ covariates, durations }: Hazard): string {
  const counters = covariates.map(({ name }) => name).filter((name) => COUNTERS.some((counter) => counter === name));
  return [...(durations.length > 1 ? ["duration"] : []), ...counters].join(" and ") || "the part of the year";
}

/** The check of one input rate. */
class RateCheck {
  readonly expected: ExpectedEvents;
  /** The `event` of its rows in `events`. */
  readonly event: string;
  private readonly hazard: Hazard;
  /** It is -1 for deaths, births, emigration and returns. */
  private readonly dimension: number;
  /** The events that came, by twice the kind plus sex, and then by age. */
  private readonly events = new Map<number, Map<number, number>>();

  constructor(
    private readonly run: EndedRun,
    readonly rate: string,
  ) {
    this.hazard = run.hazards.of(rate);
    this.dimension = run.counts.space.indexOf(rate);
    this.event = rate === "return" ? RETURN_ROW.event : rate;
    this.expected = new ExpectedEvents(run, this.hazard, this.dimension);
  }

  addEvents(age: number, sex: number, kind: number, count: number): void {
    const byAge = this.events.get(2 * kind + sex) ?? new Map<number, number>();
    this.events.set(2 * kind + sex, byAge.set(age, (byAge.get(age) ?? 0) + count));
  }

  rows(): Record<string, Value>[] {
    const { run, dimension, hazard } = this;
    if (run.inputs.rates[this.rate].causes) return this.rowsOf(undefined, 1);
    const moves: Move[] = dimension < 0 ? [[0, 0]] : run.counts.space.movesIn(dimension, hazard);
    if (moves.length <= MAX_MOVES) return moves.flatMap((move) => this.rowsOf(move, 1));
    const commonest = this.expected.commonest(COMMONEST_MOVES);
    return [...this.rowsOf(undefined, moves.length), ...commonest.flatMap((move) => this.rowsOf(move, 1))];
  }

  /** Without `move`, the rows are of all the rate's moves together, which are `moves` in number. */
  private rowsOf(move: Move | undefined, moves: number): Record<string, Value>[] {
    const { run, rate } = this;
    const values = run.counts.space.dimensions[this.dimension]?.values ?? [];
    const [from, to] = (move ?? []).map((value) => values[value] ?? "");
    const words = rate === "return" ? RETURN_ROW : { from, to };
    const changedBy = otherCause(run, rate, move);
    const { causes = [] } = run.inputs.rates[rate];
    // A move with a detail, such as the loss of a job at retirement, is forced and owes nothing to the rate.
    const isOwn = (kind: EventKind): boolean =>
      (!move || (kind.from === words.from && kind.to === words.to)) &&
      (!kind.detail || causes.includes(kind.detail) || (changedBy !== null && changedBy !== "alignment")) &&
      !isLossOfWife(kind);
    const names = { rate, from: from || null, to: to || null, moves, changedBy, dependsOn: untallied(this.hazard) };
    return (rate === "birth" ? [FEMALE] : [FEMALE, MALE]).flatMap((sex) => {
      const events = this.eventsByAge(sex, isOwn);
      return this.expected
        .byAge(sex, move)
        .flatMap((sums, age) => ({ ...names, sex: SEX_LABELS[sex], age, events: events[age] ?? 0, ...sums }));
    });
  }

  private eventsByAge(sex: number, isOwn: (kind: EventKind) => boolean): number[] {
    const sums: number[] = [];
    for (const [slot, byAge] of this.events) {
      if ((slot & 1) !== sex || !isOwn(this.run.counts.kinds[slot >> 1])) continue;
      for (const [age, count] of byAge) sums[age] = (sums[age] ?? 0) + count;
    }
    return sums;
  }
}

/** For each input rate, by sex and age: person-years at risk, the events that came, and those that the rate implies. */
export const rateChecks: Details = (run) => {
  const { space, kinds } = run.counts;
  // Nothing says which rows a user's process makes of its own rates.
  const checks = Object.keys(run.inputs.rates)
    .filter((rate) => VITAL_RATES.includes(rate) || space.indexOf(rate) >= 0)
    // The tally does not hold what formulas read.
    .filter((rate) => !hasFormulas(run.inputs.rates[rate]))
    .map((rate) => new RateCheck(run, rate));
  const checkOfEvent = new Map(checks.map((check) => [check.event, check]));
  run.counts.visit({
    exposure(year, age, state, years) {
      for (const { rate, expected } of checks) {
        if (rate !== "return" || space.countryOf(state) !== HOME) expected.add(year, age, state, years);
      }
    },
    events: (_year, age, sex, kind, count) => checkOfEvent.get(kinds[kind].event)?.addEvents(age, sex, kind, count),
  });
  return { "rate-checks": { columns: COLUMNS, rows: checks.flatMap((check) => check.rows()) } };
};
