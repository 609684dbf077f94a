import { FEMALE, MALE, sexOf } from "../../../engine/dimensions.js";
import { BOTH, SEX_LABELS } from "../../../engine/indicators.js";
import type { EventKind } from "../../../engine/journal.js";
import type { StateSpace } from "../../../engine/states.js";
import type { ResultTable } from "../../../tables/results.js";
import type { UserTable } from "../../user-tables.js";
import { isFullyListed } from "./listed-states.js";
import type { Summary } from "./summary.js";

type Row = ResultTable["rows"][number];

const isEntry = ({ event, from, isSilent }: EventKind): boolean =>
  isSilent ? event === "newborn" : event === "immigration" && !from;

/** The events of a kind over the whole run. `sex` may be BOTH. */
function eventsOf({ eventTotals }: Summary, kind: number, sex: number): number {
  return sex === BOTH ? eventTotals[2 * kind] + eventTotals[2 * kind + 1] : eventTotals[2 * kind + sex];
}

/** The events of the kinds that pass a test, over the whole run. */
export function countEvents(summary: Summary, isCounted: (kind: EventKind) => boolean, sex = BOTH): number {
  return summary.counts.kinds.reduce(
    (sum, words, kind) => (isCounted(words) ? sum + eventsOf(summary, kind, sex) : sum),
    0,
  );
}

/** All who were ever observed: women, men, and both. */
function peopleObserved(summary: Summary): number[] {
  const { length, census, state, count } = summary.stocks;
  const people = [FEMALE, MALE].map((sex) => countEvents(summary, isEntry, sex));
  for (let at = 0; at < length; at++) if (census[at] === 0) people[sexOf(state[at])] += count[at];
  return [...people, people[FEMALE] + people[MALE]];
}

/** The people ever observed, and the rows that `events` would have. */
export function peopleAndEvents(summary: Summary): { people: number; events: number } {
  return { people: peopleObserved(summary)[BOTH], events: countEvents(summary, ({ isSilent }) => !isSilent) };
}

/** Person-years by the values of some dimensions, in the order of the states. Combinations that read alike share a sum. */
function yearsByLabel(
  space: StateSpace,
  lived: readonly (readonly [state: number, years: number])[],
  dimensions: readonly number[],
): Map<string, number> {
  // A combination is known by the first state that has it.
  const sums = new Map<number, number>();
  for (const [state, years] of lived) {
    let first = 0;
    for (const dimension of dimensions) first += space.value(state, dimension) * space.strides[dimension];
    sums.set(first, (sums.get(first) ?? 0) + years);
  }
  const labelled = new Map<string, number>();
  for (const first of Int32Array.from(sums.keys()).sort()) {
    const label = dimensions.map((one) => space.dimensions[one].values[space.value(first, one)]).join("/");
    labelled.set(label, (labelled.get(label) ?? 0) + (sums.get(first) as number));
  }
  return labelled;
}

function yearsLived(summary: Summary, people: readonly number[], sexes: readonly number[]): ResultTable {
  const { space, weight } = summary.counts;
  const each = space.dimensions.map((_, dimension) => dimension).slice(1);
  const breakdowns = [[], ...each.map((dimension) => [dimension]), ...(each.length > 1 ? [each] : [])];
  const byState = summary.yearsByState(isFullyListed(space));
  const rows: Row[] = [];
  for (const sex of sexes) {
    const lived = byState.filter(([state]) => sex === BOTH || sexOf(state) === sex);
    for (const dimensions of breakdowns) {
      const dimension = dimensions.map((one) => space.dimensions[one].name).join("/") || null;
      for (const [state, years] of yearsByLabel(space, lived, dimensions)) {
        const [weighted, perPerson] = [years * weight, years / people[sex]];
        rows.push({ sex: SEX_LABELS[sex], dimension, state: state || null, years, weighted, perPerson });
      }
    }
  }
  return { columns: ["sex", "dimension", "state", "years", "weighted", "perPerson"], rows };
}

function transitions(summary: Summary, people: readonly number[], sexes: readonly number[]): ResultTable {
  const { space, kinds, weight } = summary.counts;
  const keepsZeros = isFullyListed(space);
  const rows: Row[] = [];
  for (const sex of sexes) {
    for (let kind = 0; kind < kinds.length; kind++) {
      const { event, from, to, detail, isSilent } = kinds[kind];
      const count = eventsOf(summary, kind, sex);
      if (isSilent || (count === 0 && !keepsZeros)) continue;
      rows.push({
        sex: SEX_LABELS[sex],
        event,
        from: from || null,
        to: to || null,
        detail: detail || null,
        count,
        weighted: count * weight,
        perPerson: count / people[sex],
      });
    }
  }
  return { columns: ["sex", "event", "from", "to", "detail", "count", "weighted", "perPerson"], rows };
}

/** Weighted years lived, in all and in each state that anyone was in. Dimensions are not crossed, so the rows are few. */
export function yearsInStates(summary: Summary): UserTable {
  const { space, weight } = summary.counts;
  const byState = summary.yearsByState(false);
  const rows = [FEMALE, MALE, BOTH].flatMap((sex) => {
    const lived = byState.filter(([state]) => sex === BOTH || sexOf(state) === sex);
    return space.dimensions.flatMap(({ name }, dimension) =>
      [...yearsByLabel(space, lived, dimension === 0 ? [] : [dimension])].map(([state, years]) => ({
        sex: SEX_LABELS[sex],
        dimension: dimension === 0 ? null : name,
        state: state || null,
        years: years * weight,
      })),
    );
  });
  const by = ["sex", "dimension", "state"];
  return {
    name: "yearsLived",
    by: by.map((name) => ({ name, isNumber: false })),
    measures: [{ name: "years", empty: 0 }],
    columns: [...by, "years"],
    rows,
  };
}

/** Years lived in each state and events of each kind, over the whole run. */
export function lifetimeTables(summary: Summary): Record<"years-lived" | "transitions", ResultTable> {
  const people = peopleObserved(summary);
  const sexes = [FEMALE, MALE, BOTH].filter((sex) => people[sex] > 0);
  return { "years-lived": yearsLived(summary, people, sexes), transitions: transitions(summary, people, sexes) };
}
