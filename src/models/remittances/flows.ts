import type { ResultTable } from "../../tables/results.js";
import { ClusterSums, type Estimate } from "../jackknife.js";
import type { Settings } from "./schema.js";

/** One family in this many makes up the sample that stands for a few runs. */
const SAMPLE = 10;
/** Neighbouring steps are alike, so the standard error is from blocks of them. */
const BLOCKS = 20;

/** Gross over net migration, which has the sign of the net flow. Null where that is zero. */
export function grossOverNet(departures: number, returns: number): number | null {
  return departures === returns ? null : (departures + returns) / (departures - returns);
}

/** Rehm and Naqvi (2013), Fig. 2: moves between Ecuador and New York. */
export class BorderFlows {
  /** Four counts a step: everyone's departures and returns, and then those of the sampled families. */
  private readonly counts: Int32Array;

  constructor(private readonly settings: Settings) {
    this.counts = new Int32Array(4 * (settings.steps + 1));
  }

  add(step: number, family: number, isDeparture: boolean): void {
    const way = isDeparture ? 0 : 1;
    this.counts[4 * step + way]++;
    if (family % SAMPLE === 0) this.counts[4 * step + 2 + way]++;
  }

  /**
   * All moves from `flowsFrom` on, over the sum of each step's net flow without its sign. Signed net flows cancel once
   * the stock has settled, which would leave a ratio of any size or sign.
   */
  overallRatio(): Estimate {
    const { steps, flowsFrom } = this.settings;
    const length = steps - flowsFrom + 1;
    if (length < 1) return { value: null, se: null };
    const blocks = Math.min(BLOCKS, length);
    const sums = new ClusterSums(blocks, 2);
    for (let index = 0; index < length; index++) {
      const [out, back] = this.counts.subarray(4 * (flowsFrom + index));
      const block = sums.of(Math.floor((index * blocks) / length));
      block[0] += out + back;
      block[1] += Math.abs(out - back);
    }
    return sums.estimate(([gross, net]) => gross / net);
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
