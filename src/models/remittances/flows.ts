import type { ResultTable } from "../../tables/results.js";
import { type Estimate, FamilySums } from "./jackknife.js";
import type { Settings } from "./schema.js";

/** One family in this many makes up the sample that stands for a few runs. */
const SAMPLE = 10;

/** Gross over net migration, which has the sign of the net flow. Null where that is zero. */
export function grossOverNet(departures: number, returns: number): number | null {
  return departures === returns ? null : (departures + returns) / (departures - returns);
}

/** Rehm and Naqvi (2013), Fig. 2: moves between Ecuador and New York. */
export class BorderFlows {
  /** For each step: departures and returns, and then those of the sample. */
  private readonly counts: Int32Array;
  private readonly pooled: FamilySums;

  constructor(
    private readonly settings: Settings,
    families: number,
  ) {
    this.counts = new Int32Array(4 * (settings.steps + 1));
    this.pooled = new FamilySums(families, 2);
  }

  add(step: number, family: number, isDeparture: boolean): void {
    const way = isDeparture ? 0 : 1;
    this.counts[4 * step + way]++;
    if (family % SAMPLE === 0) this.counts[4 * step + 2 + way]++;
    if (step >= this.settings.flowsFrom) this.pooled.of(family)[way]++;
  }

  /** Of all moves from `flowsFrom` on. */
  pooledRatio(): Estimate {
    return this.pooled.estimate(([departures, returns]) => grossOverNet(departures, returns) ?? Number.NaN);
  }

  table(weight: number): ResultTable {
    const { steps, flowsFrom } = this.settings;
    const rows = Array.from({ length: Math.max(0, steps - flowsFrom + 1) }, (_, index) => {
      const step = flowsFrom + index;
      const [out, back, sampleOut, sampleBack] = this.counts.subarray(4 * step);
      return {
        step,
        departures: weight * out,
        returns: weight * back,
        gross: weight * (out + back),
        net: weight * (out - back),
        ratio: grossOverNet(out, back),
        ratioInTenth: grossOverNet(sampleOut, sampleBack),
      };
    });
    return { columns: ["step", "departures", "returns", "gross", "net", "ratio", "ratioInTenth"], rows };
  }
}
