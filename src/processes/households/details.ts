import type { World } from "../../engine/world.js";
import type { ResultTable, Value } from "../../tables/results.js";
import type { Accounts } from "../budget/accounts.js";
import type { Households } from "./households.js";

/** Quantiles of capital rest on an evenly spaced sample of at most this many households. */
const SAMPLE = 5000;
const QUANTILES = { p10: 0.1, p25: 0.25, p50: 0.5, p75: 0.75, p90: 0.9 };

type Row = Record<string, Value>;

/**
 * Households at each census, as simulated counts: `atHome` have someone at home, and `squares` sums their squared
 * sizes. Sizes are listed for the first and last census that has anyone. Call the result after the run.
 */
export function watchHouseholds(
  world: World,
  households: Households,
  accounts: Accounts | undefined,
): () => Record<string, ResultTable> {
  const censuses: Row[] = [];
  const capital: Row[] = [];
  const sizes: Row[][] = [];
  const sample = new Float64Array(SAMPLE);

  // The budget has settled every household by now, so reading its capital changes nothing.
  function quantiles(accounts: Accounts, open: number): Row {
    const step = Math.ceil(open / SAMPLE);
    let taken = 0;
    for (let household = 0, seen = 0; household < households.count; household++) {
      if (households.size.get(household) > 0 && seen++ % step === 0) sample[taken++] = accounts.capitalOf(household);
    }
    const sorted = sample.subarray(0, taken).sort();
    return Object.fromEntries(
      Object.entries(QUANTILES).map(([name, share]) => [name, sorted[Math.ceil(share * taken) - 1]]),
    );
  }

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
    const moment = (power: number): number => bySize.reduce((sum, count, size) => sum + count * size ** power, 0);
    censuses.push({ year, households: moment(0), atHome, members: moment(1), squares: moment(2) });
    sizes[Math.min(1, sizes.length)] = bySize.flatMap((count, size) => (count > 0 ? [{ year, size, count }] : []));
    if (accounts) capital.push({ year, households: moment(0), ...quantiles(accounts, moment(0)) });
  });
  return () => ({
    "households-by-year": { columns: ["year", "households", "atHome", "members", "squares"], rows: censuses },
    "household-sizes": { columns: ["year", "size", "count"], rows: sizes.flat() },
    "household-capital": { columns: ["year", "households", ...Object.keys(QUANTILES)], rows: capital },
  });
}
