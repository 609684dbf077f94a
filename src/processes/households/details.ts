import { sumOf } from "../../engine/collections.js";
import type { World } from "../../engine/world.js";
import type { ResultTable, Value } from "../../tables/results.js";
import type { Households } from "./households.js";

type Row = Record<string, Value>;

/**
 * Households at each census, as simulated counts: `atHome` have someone at home, and `squares` sums their squared
 * sizes. Sizes are listed for the first and last census that has anyone. Call the result after the run.
 */
export function watchHouseholds(world: World, households: Households): () => Record<string, ResultTable> {
  const censuses: Row[] = [];
  const sizes: Row[][] = [];
  world.on.census.listen(() => {
    const bySize: number[] = [];
    let atHome = 0;
    for (let household = 0; household < households.count; household++) {
      const size = households.size.get(household);
      if (size === 0) continue;
      while (bySize.length <= size) bySize.push(0);
      bySize[size]++;
      if (households.membersAbroad.get(household) < size) atHome++;
    }
    if (bySize.length === 0) return;
    const year = world.now;
    const moment = (power: number): number => sumOf(bySize, (count, size) => count * size ** power);
    censuses.push({ year, households: moment(0), atHome, members: moment(1), squares: moment(2) });
    sizes[Math.min(1, sizes.length)] = bySize.flatMap((count, size) => (count > 0 ? [{ year, size, count }] : []));
  });
  return () => ({
    "households-by-year": { columns: ["year", "households", "atHome", "members", "squares"], rows: censuses },
    "household-sizes": { columns: ["year", "size", "count"], rows: sizes.flat() },
  });
}
