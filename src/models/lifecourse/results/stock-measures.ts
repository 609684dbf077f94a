import { total } from "../../../engine/collections.js";
import { FEMALE, HOME, MALE, sexOf } from "../../../engine/dimensions.js";
import { BOTH, Indicator, type IndicatorRow, SEX_LABELS } from "../../../engine/indicators.js";
import type { Counts } from "./counts.js";

/** Five-year age groups, from 0–4 to 50–54. */
const GROUPS = 11;
const GROUPS_OF_CHILDREN = 3;

/** Whether a state has this value of this dimension. Undefined if the scenario has no such value. */
function having({ space }: Counts, name: string, value: string): ((state: number) => boolean) | undefined {
  const dimension = space.indexOf(name);
  const position = space.dimensions[dimension]?.values.indexOf(value) ?? -1;
  return position < 0 ? undefined : (state) => space.value(state, dimension) === position;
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
export function singulateMeanAges(counts: Counts): IndicatorRow[] {
  const { calendar, space } = counts;
  const isSingle = having(counts, "marital", "NM");
  if (!isSingle) return [];
  /** By year, then sex, then age group. */
  const byGroup = (): number[][][] => calendar.censuses.map(() => SEX_LABELS.map(() => Array(GROUPS).fill(0)));
  const [single, all] = [byGroup(), byGroup()];
  counts.visit({
    stock(year, age, state, count) {
      const [index, group] = [Math.floor(year) - calendar.firstYear, Math.floor(age / 5)];
      if (group >= GROUPS || space.countryOf(state) !== HOME) return;
      for (const sex of [sexOf(state), BOTH]) {
        all[index][sex][group] += count;
        if (isSingle(state)) single[index][sex][group] += count;
      }
    },
  });
  return calendar.censuses.flatMap((year, index) =>
    [FEMALE, MALE, BOTH].flatMap((sex) => {
      const value = hajnal(single[index][sex], all[index][sex]);
      return value === undefined ? [] : [{ year, indicator: "singulateMeanAge", sex: SEX_LABELS[sex], value }];
    }),
  );
}

/** The share of residents aged 15 to 64 who have a job, at each census. */
export function employedShares(counts: Counts): IndicatorRow[] {
  const { calendar, space } = counts;
  const hasJob = having(counts, "employment", "E");
  if (!hasJob) return [];
  const share = new Indicator("employedShare", { as: "mean", of: "stock", bySex: true }, calendar, {
    now: calendar.start,
  });
  counts.visit({
    stock(year, age, state, count) {
      if (age >= 15 && age < 65 && space.countryOf(state) === HOME)
        share.addAt(year, sexOf(state), hasJob(state) ? count : 0, count);
    },
  });
  return [...share.rows(1)];
}
