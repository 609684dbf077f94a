import { FEMALE, MALE, sexOf } from "../../../engine/dimensions.js";
import { BOTH, SEX_LABELS } from "../../../engine/indicators.js";
import type { ResultTable, Value } from "../../../tables/results.js";
import type { Counts } from "./counts.js";

/** Sums over the whole run. `people` are all who were ever observed. Sex is female, male, then both. */
function totalsOf(counts: Counts): { people: number[]; yearsByState: Float64Array; eventsByKind: number[][] } {
  const { calendar, space, kinds } = counts;
  const people = [0, 0, 0];
  const yearsByState = new Float64Array(space.size);
  const eventsByKind = kinds.map(() => [0, 0, 0]);
  const isEntry = kinds.map(({ event, from, isSilent }) =>
    isSilent ? event === "newborn" : event === "immigration" && !from,
  );
  function add(bySex: number[], sex: number, count: number): void {
    bySex[sex] += count;
    bySex[BOTH] += count;
  }
  counts.visit({
    stock(year, _age, state, count) {
      if (year === calendar.start) add(people, sexOf(state), count);
    },
    exposure(_year, _age, state, years) {
      yearsByState[state] += years;
    },
    events(_year, _age, sex, kind, count) {
      add(eventsByKind[kind], sex, count);
      if (isEntry[kind]) add(people, sex, count);
    },
  });
  return { people, yearsByState, eventsByKind };
}

/** The people ever observed, and the rows that `events` would have. */
export function peopleAndEvents(counts: Counts): { people: number; events: number } {
  const { people, eventsByKind } = totalsOf(counts);
  const events = eventsByKind.reduce((sum, bySex, kind) => (counts.kinds[kind].isSilent ? sum : sum + bySex[BOTH]), 0);
  return { people: people[BOTH], events };
}

/** Years lived in each state and events of each kind, over the whole run. */
export function lifetimeTables(counts: Counts): Record<"years-lived" | "transitions", ResultTable> {
  const { space, kinds, weight } = counts;
  const { people, yearsByState, eventsByKind } = totalsOf(counts);
  const sexes = [FEMALE, MALE, BOTH].filter((sex) => people[sex] > 0);
  const scaled = (amount: number, sex: number): Record<string, Value> => ({
    weighted: amount * weight,
    perPerson: amount / people[sex],
  });

  const each = space.dimensions.map((_, dimension) => dimension).slice(1);
  const breakdowns = [[], ...each.map((dimension) => [dimension]), ...(each.length > 1 ? [each] : [])];
  const lived = sexes.flatMap((sex) =>
    breakdowns.flatMap((dimensions) => {
      const sums = new Map<string, number>();
      for (const [state, years] of yearsByState.entries()) {
        if (sex !== BOTH && sexOf(state) !== sex) continue;
        const label = dimensions.map((one) => space.dimensions[one].values[space.value(state, one)]).join("/");
        sums.set(label, (sums.get(label) ?? 0) + years);
      }
      const dimension = dimensions.map((one) => space.dimensions[one].name).join("/") || null;
      return [...sums].map(([state, years]) => ({
        sex: SEX_LABELS[sex],
        dimension,
        state: state || null,
        years,
        ...scaled(years, sex),
      }));
    }),
  );
  const transitions = sexes.flatMap((sex) =>
    kinds.flatMap(({ event, from, to, detail, isSilent }, kind) => {
      const count = eventsByKind[kind][sex];
      const words = { event, from: from || null, to: to || null, detail: detail || null };
      return isSilent ? [] : [{ sex: SEX_LABELS[sex], ...words, count, ...scaled(count, sex) }];
    }),
  );
  return {
    "years-lived": { columns: ["sex", "dimension", "state", "years", "weighted", "perPerson"], rows: lived },
    transitions: {
      columns: ["sex", "event", "from", "to", "detail", "count", "weighted", "perPerson"],
      rows: transitions,
    },
  };
}
