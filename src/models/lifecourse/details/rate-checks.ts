import type { Axis } from "../../../engine/axis.js";
import { sumOf, total } from "../../../engine/collections.js";
import { FEMALE, HOME, MALE } from "../../../engine/dimensions.js";
import type { Hazard } from "../../../engine/hazard.js";
import { SEX_LABELS } from "../../../engine/indicators.js";
import type { EventKind } from "../../../engine/journal.js";
import { COUNTERS } from "../../../tables/counters.js";
import type { Value } from "../../../tables/results.js";
import { VITAL_RATES } from "../inputs.js";
import type { Details, EndedRun } from "./ended-run.js";

/** One kind of event that an input rate drives. `dimension` is -1 for deaths, births and emigration. */
interface Transition {
  readonly rate: string;
  readonly dimension: number;
  readonly from: number;
  readonly to: number;
}

const RETURN_ROW = { event: "migration", from: "abroad", to: "home" };

/** Person-years by state and age, and then by year. */
type Exposure = Float64Array[][];

function transitionsOf({ inputs, hazards, counts: { space } }: EndedRun): Transition[] {
  // Nothing says which rows a user's process makes of its own rates.
  return Object.keys(inputs.rates)
    .filter((rate) => VITAL_RATES.includes(rate) || space.indexOf(rate) >= 0)
    .flatMap((rate) => {
      const dimension = space.indexOf(rate);
      const moves = dimension < 0 ? [[0, 0]] : space.movesIn(dimension, hazards.of(rate));
      return moves.map(([from, to]) => ({ rate, dimension, from, to }));
    });
}

/** The first and last intervals of an axis that a stretch of time touches. */
function touched(axis: Axis, low: number, high: number): [number, number] {
  const last = axis.indexOf(high);
  return [axis.indexOf(low), axis.breaks[last] === high ? last - 1 : last];
}

/**
 * Events expected by age, at the lowest and the highest input rate that can hold in each cell of the tally. The two are
 * equal unless the rate depends on something that the tally lacks.
 */
function expectedOf(run: EndedRun, hazard: Hazard, to: number, state: number, exposure: Exposure): [number, number][] {
  const { inputs, counts } = run;
  const { ages, years, durations } = hazard;
  const located = counts.space.locate(hazard);
  const contexts = located.counters.reduce(
    (known, { top, stride }) => known.flatMap((one) => Array.from({ length: top + 1 }, (_, n) => one + n * stride)),
    [located.of(state)],
  );
  const tables = [...new Set(contexts.map((context) => hazard.scheduleOfContext[context]))].map((schedule) => {
    const { destinations, rates } = hazard.schedules[schedule];
    return rates[destinations.indexOf(to)] as Float64Array | undefined;
  });
  const periods = counts.calendar.censuses.map((from) =>
    touched(years, from, Math.min(inputs.end, Math.floor(from) + 1)),
  );
  return exposure[state].map((byYear, age) => {
    const [firstAge, lastAge] = touched(ages, age, age + 1);
    const sums: [number, number] = [0, 0];
    for (let year = 0; year < byYear.length; year++) {
      if (byYear[year] === 0) continue;
      let least = Infinity;
      let most = 0;
      for (let row = periods[year][0] * durations.length; row < (periods[year][1] + 1) * durations.length; row++) {
        for (let cell = row * ages.length + firstAge; cell <= row * ages.length + lastAge; cell++) {
          for (const rates of tables) {
            least = Math.min(least, rates?.[cell] ?? 0);
            most = Math.max(most, rates?.[cell] ?? 0);
          }
        }
      }
      sums[0] += byYear[year] * Math.min(least, most);
      sums[1] += byYear[year] * most;
    }
    return sums;
  });
}

/** What, besides the input rate, decides how many of these events there are. */
function otherCause({ inputs }: EndedRun, rate: string, from: number, to: number): string | null {
  if (inputs.alignments?.some((one) => one.rate === rate && one.from === from && one.to === to)) return "alignment";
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

/** For each input rate, by sex and age: person-years at risk, the events that came, and those that the rate implies. */
export const rateChecks: Details = (run) => {
  const { calendar, space, kinds } = run.counts;
  const exposure: Exposure = Array.from({ length: space.size }, () => []);
  const events: number[][] = Array.from({ length: 2 * kinds.length }, () => []);
  run.counts.visit({
    exposure(year, age, state, years) {
      while (exposure[state].length <= age) exposure[state].push(new Float64Array(calendar.censuses.length));
      exposure[state][age][year - calendar.firstYear] += years;
    },
    events(_year, age, sex, kind, count) {
      events[2 * kind + sex][age] = (events[2 * kind + sex][age] ?? 0) + count;
    },
  });

  const rows = transitionsOf(run).flatMap(({ rate, dimension, from, to }) => {
    const hazard = run.hazards.of(rate);
    const [left, entered] = [from, to].map((value) => space.dimensions[dimension]?.values[value] ?? "");
    const changedBy = otherCause(run, rate, from, to);
    // A move with a detail, such as the loss of a job at retirement, is forced and owes nothing to the rate.
    const row = rate === "return" ? RETURN_ROW : { event: rate, from: left, to: entered };
    const ownKinds = [...kinds.entries()].flatMap(([kind, words]) =>
      words.event === row.event &&
      words.from === row.from &&
      words.to === row.to &&
      (!words.detail || (changedBy && changedBy !== "alignment")) &&
      !isLossOfWife(words)
        ? [kind]
        : [],
    );
    const names = { rate, from: left || null, to: entered || null, changedBy, dependsOn: untallied(hazard) };
    return (rate === "birth" ? [FEMALE] : [FEMALE, MALE]).flatMap((sex): Record<string, Value>[] => {
      const byAge: { years: number; least: number; most: number }[] = [];
      for (let state = sex; state < space.size; state += 2) {
        if (dimension >= 0 && space.value(state, dimension) !== from) continue;
        if (rate === "return" && space.countryOf(state) === HOME) continue;
        for (const [age, [least, most]] of expectedOf(run, hazard, to, state, exposure).entries()) {
          byAge[age] ??= { years: 0, least: 0, most: 0 };
          byAge[age].years += total(exposure[state][age]);
          byAge[age].least += least;
          byAge[age].most += most;
        }
      }
      return byAge.flatMap((sums, age) => {
        const count = sumOf(ownKinds, (kind) => events[2 * kind + sex][age] ?? 0);
        return sums.years > 0 ? [{ ...names, sex: SEX_LABELS[sex], age, events: count, ...sums }] : [];
      });
    });
  });
  const columns = ["rate", "from", "to", "changedBy", "dependsOn", "sex", "age", "events", "years", "least", "most"];
  return { "rate-checks": { columns, rows } };
};
