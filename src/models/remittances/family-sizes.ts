import { sumOf } from "../../engine/collections.js";
import type { ResultTable } from "../../tables/results.js";
import { ClusterSums, type Estimate } from "../jackknife.js";
import { NEW_YORK, REGIONS } from "./inputs.js";
import type { People } from "./people.js";

// A size's sums are its people by region, and then their wealth by region.
const WEALTH = 3;
const peopleIn = (sums: Float64Array): number => sums[0] + sums[1] + sums[2];
const wealthIn = (sums: Float64Array): number => sums[3] + sums[4] + sums[5];
/** Sizes with a smaller share of all families are too noisy to mark a turning point. */
const RARE = 0.01;

export interface SizeClass {
  readonly size: number;
  readonly families: number;
  /** By region, the share of these families' members, and of their wealth. */
  readonly living: readonly Estimate[];
  readonly held: readonly Estimate[];
  readonly meanWealth: Estimate;
}

/** Rehm and Naqvi (2013), §4.3 and Figs. 7–9, in order of size. */
export function bySize({ families, firstOf, region, wealth }: People): SizeClass[] {
  const counts: number[] = [];
  const sizeOf = (family: number): number => firstOf[family + 1] - firstOf[family];
  for (let family = 0; family < families; family++) counts[sizeOf(family)] = (counts[sizeOf(family)] ?? 0) + 1;
  const sums = counts.map((count) => new ClusterSums(count, 6));
  const seen = counts.map(() => 0);
  for (let family = 0; family < families; family++) {
    const own = sums[sizeOf(family)].of(seen[sizeOf(family)]++);
    for (let person = firstOf[family]; person < firstOf[family + 1]; person++) {
      own[region[person]]++;
      own[WEALTH + region[person]] += wealth[person];
    }
  }
  return sums.flatMap((own, size) => ({
    size,
    families: counts[size],
    living: REGIONS.map((_, at) => own.estimate((all) => all[at] / peopleIn(all))),
    held: REGIONS.map((_, at) => own.estimate((all) => all[WEALTH + at] / wealthIn(all))),
    meanWealth: own.estimate((all) => wealthIn(all) / peopleIn(all)),
  }));
}

function common(classes: readonly SizeClass[]): SizeClass[] {
  const all = sumOf(classes, ({ families }) => families);
  return classes.filter(({ families }) => families >= RARE * all);
}

/** The size after which a measure first passes a tenth of its whole rise over the common sizes. */
function takeOff(classes: readonly SizeClass[], measure: (one: SizeClass) => Estimate): number | null {
  const sizes = common(classes);
  const values = sizes.map((one) => measure(one).value ?? 0);
  const rise = Math.max(...values) - values[0];
  return rise > 0 ? sizes[values.findIndex((value) => value > values[0] + rise / 10) - 1].size : null;
}

export const newYorkTakeOff = (classes: readonly SizeClass[]): number | null =>
  takeOff(classes, ({ living }) => living[NEW_YORK]);

export const wealthTakeOff = (classes: readonly SizeClass[]): number | null =>
  takeOff(classes, ({ meanWealth }) => meanWealth);

export function sizeTable(classes: readonly SizeClass[], weight: number): ResultTable {
  const rows = classes.flatMap(({ size, families, living, held, meanWealth }) => [
    { size, measure: "families", region: "all", value: weight * families, se: null },
    ...REGIONS.map((region, at) => ({ size, measure: "peopleShare", region, ...living[at] })),
    ...REGIONS.map((region, at) => ({ size, measure: "wealthShare", region, ...held[at] })),
    { size, measure: "meanWealth", region: "all", ...meanWealth },
  ]);
  return { columns: ["size", "measure", "region", "value", "se"], rows };
}
