import { total } from "../../../engine/collections.js";
import { FEMALE, HOME, MALE, sexOf } from "../../../engine/dimensions.js";
import { BOTH, Indicator, type IndicatorRow, SEX_LABELS } from "../../../engine/indicators.js";
import type { Summary } from "./summary.js";

/** Five-year age groups, from 0–4 to 50–54. */
const GROUPS = 11;
const GROUPS_OF_CHILDREN = 3;

function stockBySex({ counts: { calendar } }: Summary, name: string, as: "total" | "mean"): Indicator {
  return new Indicator(name, { as, of: "stock", bySex: true }, calendar, { now: calendar.start });
}

/** A dimension's position, and that of one of its values. The second is -1 if the scenario has no such value. */
function positionsOf({ counts: { space } }: Summary, name: string, value: string): [number, number] {
  const dimension = space.indexOf(name);
  return [dimension, space.dimensions[dimension]?.values.indexOf(value) ?? -1];
}

/** `population` and `residents`, at each census. */
export function headcounts(summary: Summary): Indicator[] {
  const { calendar, space } = summary.counts;
  const { length, census, state, count } = summary.stocks;
  const [population, residents] = ["population", "residents"].map((name) => stockBySex(summary, name, "total"));
  for (let at = 0; at < length; at++) {
    const year = calendar.censuses[census[at]];
    population.addAt(year, sexOf(state[at]), count[at], count[at]);
    if (space.countryOf(state[at]) === HOME) residents.addAt(year, sexOf(state[at]), count[at], count[at]);
  }
  return [population, residents];
}

/** Hajnal (1953): the years lived single before 50 by those who marry by then. It needs every group from 15 on. */
function hajnal(single: readonly number[], all: readonly number[]): number | undefined {
  if (all.slice(GROUPS_OF_CHILDREN).includes(0)) return undefined;
  const shares = all.map((count, group) => (count === 0 ? 1 : single[group] / count));
  const never = (shares[GROUPS - 2] + shares[GROUPS - 1]) / 2;
  const yearsSingle = 5 * total(shares.slice(0, -1));
  return never < 1 ? (yearsSingle - 50 * never) / (1 - never) : undefined;
}

/** Residents' singulate mean age at marriage, at each census. */
export function singulateMeanAges(summary: Summary): IndicatorRow[] {
  const { calendar, space } = summary.counts;
  const { length, census, age, state, count } = summary.stocks;
  const [marital, neverMarried] = positionsOf(summary, "marital", "NM");
  if (neverMarried < 0) return [];
  /** By census, then age group, then sex. */
  const single = new Float64Array(2 * GROUPS * calendar.censuses.length);
  const all = new Float64Array(single.length);
  for (let at = 0; at < length; at++) {
    if (age[at] >= 5 * GROUPS || space.countryOf(state[at]) !== HOME) continue;
    const cell = 2 * (census[at] * GROUPS + Math.floor(age[at] / 5)) + sexOf(state[at]);
    all[cell] += count[at];
    if (space.value(state[at], marital) === neverMarried) single[cell] += count[at];
  }
  function byGroup(sums: Float64Array, index: number, sex: number): number[] {
    const groups: number[] = [];
    for (let cell = 2 * index * GROUPS; groups.length < GROUPS; cell += 2) {
      groups.push(sex === BOTH ? sums[cell] + sums[cell + 1] : sums[cell + sex]);
    }
    return groups;
  }
  return calendar.censuses.flatMap((year, index) =>
    [FEMALE, MALE, BOTH].flatMap((sex) => {
      const value = hajnal(byGroup(single, index, sex), byGroup(all, index, sex));
      return value === undefined ? [] : [{ year, indicator: "singulateMeanAge", sex: SEX_LABELS[sex], value }];
    }),
  );
}

/** The share of residents aged 15 to 64 who have a job, at each census. */
export function employedShares(summary: Summary): IndicatorRow[] {
  const { calendar, space } = summary.counts;
  const { length, census, age, state, count } = summary.stocks;
  const [employment, employed] = positionsOf(summary, "employment", "E");
  if (employed < 0) return [];
  const share = stockBySex(summary, "employedShare", "mean");
  for (let at = 0; at < length; at++) {
    if (age[at] < 15 || age[at] >= 65 || space.countryOf(state[at]) !== HOME) continue;
    const working = space.value(state[at], employment) === employed ? count[at] : 0;
    share.addAt(calendar.censuses[census[at]], sexOf(state[at]), working, count[at]);
  }
  return [...share.rows(1)];
}
