import type { ResultTable } from "../../tables/results.js";
import { REGIONS } from "./inputs.js";
import type { People } from "./people.js";

/** Amounts span several powers of ten, so each power is cut into this many bins. */
const BINS_A_POWER = 10;

/**
 * Rehm and Naqvi (2013), Figs. 4–6: people by amount, from `low` up to but not including `high`. Those with nothing, or
 * with a debt, have a row with no `low` and a `high` of 0.
 */
export function distributions(people: People, weight: number): ResultTable {
  const edge = (bin: number): number => 10 ** (bin / BINS_A_POWER);
  const rows = (["wealth", "sent", "received"] as const).flatMap((measure) => {
    const counts = REGIONS.map(() => new Map<number, number>());
    for (let person = 0; person < people.size; person++) {
      const own = counts[people.region[person]];
      const bin = Math.floor(BINS_A_POWER * Math.log10(Math.max(0, people[measure][person])));
      own.set(bin, (own.get(bin) ?? 0) + 1);
    }
    return REGIONS.flatMap((region, at) =>
      [...counts[at]]
        .sort(([a], [b]) => a - b)
        .map(([bin, count]) => {
          const low = Number.isFinite(bin) ? edge(bin) : null;
          return { measure, region, low, high: edge(bin + 1), count, people: weight * count };
        }),
    );
  });
  return { columns: ["measure", "region", "low", "high", "count", "people"], rows };
}
