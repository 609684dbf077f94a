import type { World } from "../../engine/world.js";
import type { ResultTable, Value } from "../../tables/results.js";
import type { Households } from "../households/households.js";
import type { Accounts } from "./accounts.js";

/** Quantiles of capital rest on an evenly spaced sample of at most this many households. */
const SAMPLE = 5000;
const QUANTILES = { p10: 0.1, p25: 0.25, p50: 0.5, p75: 0.75, p90: 0.9 };

/** Quantiles of households' capital at each census. Call the result after the run. */
export function watchCapital(
  world: World,
  households: Households,
  accounts: Accounts,
): () => Record<string, ResultTable> {
  const rows: Record<string, Value>[] = [];
  const sample = new Float64Array(SAMPLE);

  // The budget has settled every household by now, so reading its capital changes nothing.
  world.on.census.listen(() => {
    let open = 0;
    for (let household = 0; household < households.count; household++) if (households.size.get(household) > 0) open++;
    if (open === 0) return;
    const step = Math.ceil(open / SAMPLE);
    let taken = 0;
    for (let household = 0, seen = 0; household < households.count; household++) {
      if (households.size.get(household) > 0 && seen++ % step === 0) sample[taken++] = accounts.capitalOf(household);
    }
    const sorted = sample.subarray(0, taken).sort();
    const quantiles = Object.entries(QUANTILES).map(([name, share]) => [name, sorted[Math.ceil(share * taken) - 1]]);
    rows.push({ year: world.now, households: open, ...Object.fromEntries(quantiles) });
  });
  return () => ({ "household-capital": { columns: ["year", "households", ...Object.keys(QUANTILES)], rows } });
}
