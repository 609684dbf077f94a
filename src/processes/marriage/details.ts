import { FEMALE, MALE } from "../../engine/dimensions.js";
import { SEX_LABELS } from "../../engine/indicators.js";
import type { World } from "../../engine/world.js";
import type { ResultTable } from "../../tables/results.js";
import { Histogram } from "./histogram.js";
import type { Market } from "./market.js";

/** Two ages share one bin, as the wife's times this plus the husband's. */
const AGES = 2 ** 15;

/** Spouses' ages and delays at the market's weddings, as counts of simulated people. Call the result after the run. */
export function watchWeddings(world: World, market: Market): () => Record<string, ResultTable> {
  const { people, calendar } = world;
  const [ages, gaps] = [new Histogram(), new Histogram()];
  const delays = [new Histogram(), new Histogram()];
  const byYear = calendar.censuses.map((year) =>
    [FEMALE, MALE].map((sex) => ({ year, sex: SEX_LABELS[sex], count: 0, sum: 0, squares: 0 })),
  );
  market.wedded.listen((person, spouse, drawn) => {
    const sex = people.sex(person);
    const delay = world.now - drawn;
    const sums = byYear[Math.floor(world.now) - calendar.firstYear][sex];
    sums.count++;
    sums.sum += delay;
    sums.squares += delay * delay;
    delays[sex].add(Math.round(12 * delay));
    if (sex !== FEMALE) return;
    ages.add(AGES * Math.floor(world.age(person)) + Math.floor(world.age(spouse)));
    gaps.add(Math.round(people.born.get(person) - people.born.get(spouse)));
  });
  return () => ({
    "wedding-ages": {
      columns: ["wife", "husband", "count"],
      rows: ages.bins().map(([bin, count]) => ({ wife: Math.floor(bin / AGES), husband: bin % AGES, count })),
    },
    "wedding-gaps": { columns: ["gap", "count"], rows: gaps.bins().map(([gap, count]) => ({ gap, count })) },
    "wedding-delays": {
      columns: ["sex", "months", "count"],
      rows: delays.flatMap((one, sex) =>
        one.bins().map(([months, count]) => ({ sex: SEX_LABELS[sex], months, count })),
      ),
    },
    "wedding-delays-by-year": { columns: ["year", "sex", "count", "sum", "squares"], rows: byYear.flat() },
  });
}
